import type { Address, BitMedium, WordMedium } from "@pcd-sdk/core";
import type { WireType } from "../model/box.ts";
import type { PageSymbol } from "./symbols.ts";

/** An output of a box on a page that is being built. */
export interface BoxOutput<Type extends WireType = WireType> {
  readonly kind: "output";
  readonly carries: Type;
}

/** A binary signal that reaches its pin or connector inverted. */
export interface InvertedSignal {
  readonly kind: "not";
  readonly signal: Signal<"binary">;
}

/** The addresses and plain values that fit each type of pin. */
export interface PlainSignals {
  readonly binary: Address<BitMedium> | boolean | InvertedSignal;
  readonly integer: Address<WordMedium> | number;
  readonly float: number;
}

/** What can be wired to an input of this type: an output of a box, a symbol, an address or a value. */
export type Signal<Type extends WireType> = BoxOutput<Type> | PageSymbol<Type> | PlainSignals[Type];

/** What a page can write to. */
export type WriteTarget = PageSymbol<WireType, true> | Address<"O" | "F" | WordMedium>;

/** The type of wire that a target takes. */
export type TargetType<Target> =
  Target extends PageSymbol<infer Type extends WireType>
    ? Type
    : Target extends Address<BitMedium>
      ? "binary"
      : "integer";

/** Inverts a binary signal where it is wired, as the small circle on a pin does. */
export function not(signal: Signal<"binary">): InvertedSignal {
  return { kind: "not", signal };
}

/** A signal without its inversions, and whether their number was odd. */
export function unwrapSignal(signal: unknown): { readonly plain: unknown; readonly inverted: boolean } {
  if (!hasKind(signal, "not")) return { plain: signal, inverted: false };
  const { plain, inverted } = unwrapSignal((signal as InvertedSignal).signal);
  return { plain, inverted: !inverted };
}

export function hasKind(value: unknown, kind: string): boolean {
  return typeof value === "object" && value !== null && "kind" in value && value.kind === kind;
}
