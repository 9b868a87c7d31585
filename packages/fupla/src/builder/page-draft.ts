import { checkDefinition } from "../fboxes/define.ts";
import type { FBoxDefinition } from "../fboxes/definition.ts";
import { findFBox } from "../fboxes/library.ts";
import { describePin } from "../fboxes/notation.ts";
import type { FuplaBox, WireType } from "../model/box.ts";
import type { FuplaConnector, FuplaNetEnd, FuplaPage, FuplaPinEnd } from "../model/page.ts";
import { invalidPage, requireKnownKeys, requireLine } from "./invalid-page.ts";
import { CHARACTERS_PER_UNIT, makeBox } from "./make-box.ts";
import type { BoxOptions, PageBuilder } from "./page-builder.ts";
import { type BoxOutput, hasKind, unwrapSignal } from "./signals.ts";
import type { SymbolRegistry } from "./symbol-registry.ts";
import { literalSymbol, type PageSymbol, toSymbol } from "./symbols.ts";

/** The most boxes on a page built in code. */
export const MAX_BOXES_PER_PAGE: number = 200;

type Net = { readonly type: WireType; readonly ends: FuplaNetEnd[] };
type Inputs = Readonly<Record<string, unknown>>;
/** A signal that has been checked against what it feeds. */
type Feed = { readonly from: Net | PageSymbol; readonly inverted: boolean };

const MOVE_MACROS: Readonly<Record<WireType, string>> = { binary: "_BMOVE2", integer: "_IMOVE2", float: "_FMOVE2" };

function stretchCount(box: FBoxDefinition, inputs: Inputs, asked: number | undefined): number | undefined {
  const lists = Object.entries(box.inputs).filter(([, notation]) => describePin(notation).stretched);
  const lengths = lists.map(([key]) => {
    const list = inputs[key];
    if (!Array.isArray(list)) throw invalidPage(`The input ${key} of ${box.title} takes a list of signals`);
    return list.length;
  });
  const count = asked ?? lengths[0] ?? box.stretch?.min;
  if (count === undefined) return undefined;
  if (!box.stretch) throw invalidPage(`${box.title} cannot be stretched`);
  if (lengths.some((length) => length !== count))
    throw invalidPage(`Each stretched input of ${box.title} needs ${count} signals`);
  const { min, max } = box.stretch;
  if (Number.isInteger(count) && count >= min && count <= max) return count;
  throw invalidPage(`${box.title} stretches from ${min} to ${max} pins, not to ${count}`);
}

/** Collects the boxes, connectors and nets of one page. Nothing has a place yet. */
export class PageDraft {
  readonly #boxes: FuplaBox[] = [];
  readonly #connectors: FuplaConnector[] = [];
  readonly #nets: Net[] = [];
  readonly #notes: string[] = [];
  readonly #outputs = new Map<unknown, Net>();
  readonly #symbols: SymbolRegistry;
  readonly #firstBoxId: number;
  #isFinished = false;

  /** The face that the caller's code sees. Its types are checked here again, for JavaScript. */
  readonly builder: PageBuilder = {
    add: ((box: FBoxDefinition, inputs: Inputs, options?: BoxOptions) =>
      this.#add(box, inputs, options)) as PageBuilder["add"],
    write: (target, signal) => this.#write(target, signal),
    note: (text) => {
      this.#requireOpen();
      this.#notes.push(requireLine(text, "A note"));
      return this.builder;
    },
  };

  constructor(symbols: SymbolRegistry, firstBoxId: number) {
    this.#symbols = symbols;
    this.#firstBoxId = firstBoxId;
  }

  finish(): Pick<FuplaPage, "boxes" | "connectors" | "nets" | "notes" | "wires"> {
    this.#isFinished = true;
    const notes = this.#notes.map((text) => ({ x: 0, y: 0, text }));
    return { boxes: this.#boxes, connectors: this.#connectors, nets: this.#nets, notes, wires: [] };
  }

  #requireOpen(): void {
    if (this.#isFinished)
      throw invalidPage("The page is finished: add to it only inside its function, and without await");
  }

  #add(definition: FBoxDefinition, inputs: Inputs, options: BoxOptions = {}): Record<string, BoxOutput | BoxOutput[]> {
    this.#requireOpen();
    checkDefinition(definition);
    if (this.#boxes.length >= MAX_BOXES_PER_PAGE) throw invalidPage(`A page holds at most ${MAX_BOXES_PER_PAGE} boxes`);
    requireKnownKeys(inputs, Object.keys(definition.inputs), `The inputs of ${definition.title}`);
    const count = stretchCount(definition, inputs, options?.stretch);
    const feeds = Object.entries(definition.inputs).flatMap(([key, notation], pin) => {
      const { type, stretched } = describePin(notation);
      const signals = stretched ? Array.from(inputs[key] as unknown[]) : [inputs[key]];
      return signals.map((signal, slot) => ({
        pin,
        slot,
        type,
        ...this.#feed(signal, type, `The input ${key} of ${definition.title}`),
      }));
    });
    const box = makeBox(definition, this.#firstBoxId + this.#boxes.length, count, options, this.#symbols);
    this.#boxes.push(box);
    for (const { pin, slot, type, from, inverted } of feeds) {
      this.#netFrom(from, type).ends.push({ kind: "pin", box: box.id, side: "input", pin, slot, inverted });
    }
    return this.#addOutputs(definition, box);
  }

  #addOutputs(definition: FBoxDefinition, box: FuplaBox): Record<string, BoxOutput | BoxOutput[]> {
    const outputs = Object.entries(definition.outputs).map(([key, notation], pin) => {
      const { type, stretched } = describePin(notation);
      const output = (slot: number): BoxOutput => {
        const end: FuplaPinEnd = { kind: "pin", box: box.id, side: "output", pin, slot, inverted: false };
        const handle: BoxOutput = { kind: "output", carries: type };
        this.#outputs.set(handle, this.#addNet(type, end));
        return handle;
      };
      return [key, stretched ? Array.from({ length: box.stretch?.count ?? 1 }, (_, slot) => output(slot)) : output(0)];
    });
    return Object.fromEntries(outputs);
  }

  #write(target: unknown, signal: unknown): PageBuilder {
    this.#requireOpen();
    const symbol = toSymbol(target, "write");
    const { carries, writable } = symbol;
    if (!writable || carries === "none") throw invalidPage(`${labelOf(symbol)} cannot be written`);
    const { from, inverted } = this.#feed(signal, carries, labelOf(symbol));
    // In PG5's pages a wire always meets a box, so a plain copy goes through a Move.
    if (!("ends" in from)) return this.#write(target, this.#move(signal, carries));
    from.ends.push({ kind: "connector", connector: this.#addConnector(symbol, "write"), inverted });
    return this.builder;
  }

  #move(signal: unknown, type: WireType): BoxOutput | undefined {
    const move = findFBox(MOVE_MACROS[type]);
    return move && Object.values(this.#add(move, { in: [signal] })).flat()[0];
  }

  #feed(signal: unknown, type: WireType, what: string): Feed {
    const { plain, inverted } = unwrapSignal(signal);
    if (plain === undefined) throw invalidPage(`${what} is not wired`);
    if (hasKind(signal, "not") && type !== "binary")
      throw invalidPage(`${what} is ${type}, and only binary can be inverted`);
    const net = this.#outputs.get(plain);
    if (!net && hasKind(plain, "output"))
      throw invalidPage(`${what} is wired to a box of another page. Pass the value in a symbol`);
    const isValue = typeof plain === "number" || typeof plain === "boolean";
    const from = net ?? (isValue ? literalSymbol(plain, type) : toSymbol(plain, what));
    const carried = "ends" in from ? from.type : from.carries;
    if (carried !== type) throw invalidPage(`${what} is ${type}, but what is wired to it is ${carried}`);
    return { from, inverted };
  }

  /** Each use of a symbol gets a connector of its own, beside its pin. */
  #netFrom(from: Net | PageSymbol, type: WireType): Net {
    if ("ends" in from) return from;
    return this.#addNet(type, { kind: "connector", connector: this.#addConnector(from, "read"), inverted: false });
  }

  #addNet(type: WireType, source: FuplaNetEnd): Net {
    const net = { type, ends: [source] };
    this.#nets.push(net);
    return net;
  }

  #addConnector(symbol: PageSymbol, direction: FuplaConnector["direction"]): number {
    const id = this.#connectors.length;
    const width = connectorWidth(labelOf(symbol));
    this.#connectors.push({ id, x: 0, y: 0, direction, symbolId: this.#symbols.use(symbol.row), width });
    return id;
  }
}

function labelOf({ row }: PageSymbol): string {
  return row.name || `${row.type} ${row.expression}`.trim();
}

function connectorWidth(label: string): number {
  return 2 + Math.ceil(label.length / CHARACTERS_PER_UNIT);
}
