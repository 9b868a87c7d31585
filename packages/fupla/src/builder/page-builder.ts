import type { Address } from "@pcd-sdk/core";
import type { FBoxDefinition, IfStretched, PinNotations, PinSignal } from "../fboxes/definition.ts";
import type { BoxOutput, Signal, TargetType, WriteTarget } from "./signals.ts";
import type { PageSymbol } from "./symbols.ts";

/** A signal for each input of a box, and a list of them for a stretched one. */
export type BoxInputs<Pins extends PinNotations> = {
  readonly [Key in keyof Pins]: IfStretched<
    Pins[Key],
    readonly Signal<PinSignal<Pins[Key]>>[],
    Signal<PinSignal<Pins[Key]>>
  >;
};

/** `Count` items, or at least one if the count is not a literal. */
export type Repeated<Item, Count extends number, Items extends readonly Item[] = []> = number extends Count
  ? readonly [Item, ...Item[]]
  : Items["length"] extends Count
    ? Items
    : Repeated<Item, Count, readonly [...Items, Item]>;

/** The outputs of a box, with a list for a stretched one. */
export type BoxOutputs<Pins extends PinNotations, Count extends number = number> = {
  readonly [Key in keyof Pins]: IfStretched<
    Pins[Key],
    Repeated<BoxOutput<PinSignal<Pins[Key]>>, Count>,
    BoxOutput<PinSignal<Pins[Key]>>
  >;
};

/** A value for each key. For a box without keys, nothing fits. */
export type ByKey<Key extends PropertyKey, Value> = [Key] extends [never]
  ? Readonly<Record<string, never>>
  : Readonly<Record<Key, Value>>;

/** Options of a box on a page. */
export interface BoxOptions<Box extends FBoxDefinition = FBoxDefinition, Count extends number = number> {
  /** The fields on the face of the box. A box that has any needs them all. */
  readonly constants?: ByKey<keyof Box["constants"], PageSymbol | Address | number>;
  /**
   * Adjust parameters that differ from their defaults, as whole numbers: 2.5 of a value in tenths is 25. An IP address
   * may be a text such as `"192.168.1.20"`.
   */
  readonly adjust?: Partial<ByKey<keyof Box["adjust"], number | `${number}.${number}.${number}.${number}`>>;
  /** Text parameters that differ from their defaults. */
  readonly texts?: Partial<ByKey<keyof NonNullable<Box["texts"]>, string>>;
  /** Symbols for the static variables of the box, through which other code can reach them. */
  readonly statics?: Partial<ByKey<keyof Box["statics"], PageSymbol>>;
  /** How often the stretched pins occur. Default: as often as the inputs say, or else the least that the box allows. */
  readonly stretch?: Count;
  readonly name?: string;
  /** The `name` of the box that this one refers to. */
  readonly reference?: string;
}

/** The options of a box, which are required if it has constants. */
export type BoxArguments<Box extends FBoxDefinition, Count extends number> = [keyof Box["constants"]] extends [never]
  ? [options?: BoxOptions<Box, Count>]
  : [options: BoxOptions<Box, Count> & Required<Pick<BoxOptions<Box>, "constants">>];

/** Puts boxes and connectors on a page. Their places and wires follow from what is connected. */
export interface PageBuilder {
  /** Adds a box with all its inputs wired, and returns its outputs. */
  add<Box extends FBoxDefinition, Count extends number = number>(
    box: Box,
    inputs: NoInfer<BoxInputs<Box["inputs"]>>,
    ...options: BoxArguments<NoInfer<Box>, Count>
  ): BoxOutputs<Box["outputs"], Count>;
  /** Writes a signal to a symbol or an address. */
  write<Target extends WriteTarget>(target: Target, signal: NoInfer<Signal<TargetType<Target>>>): PageBuilder;
  /** Adds a line of text at the top of the page. */
  note(text: string): PageBuilder;
}
