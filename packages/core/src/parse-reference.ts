// The written form of a reference. `..` makes a range, brackets index an array, and a dot leads inside a DB, text or word.
import { isMedium, parseAddress } from "./address.ts";
import { pickTagKeys } from "./check-tag.ts";
import { PcdError } from "./error.ts";
import { suggest } from "./suggest.ts";
import type { SymbolLookup } from "./symbol-lookup.ts";
import { type AnyTag, type DataBlockTag, type Tag, type TextTag, tagWidth } from "./tag.ts";

/** A place as it was written. Its tag has not been checked. */
export interface Parsed {
  readonly tag: AnyTag;
  readonly range?: {
    /** A double takes two of the `words`, but is one of an array's `values`. */
    readonly of: "words" | "values" | "bits";
    readonly length: number;
    /** The name of the value at this distance from the start. */
    nameAt(offset: number): string | undefined;
  };
}

type Symbols = SymbolLookup<AnyTag> | undefined;

const TO = String.raw`\s*(?:\.\.|-)\s*`;
const ADDRESS_RANGE = new RegExp(String.raw`^(DB|TEXT|[IOFRTC])\s*(\d+)(?:${TO}(?:\1\s*)?(\d+))?$`, "i");
const INDEX = new RegExp(String.raw`(?:\[(\d+)(?:${TO}(\d+))?\]|\+ ?(\d+))$`);
const INSIDE = new RegExp(String.raw`(?<!\.)\.(?:(\d+)(?:${TO}(\d+))?|(U?)([LH]))$`, "i");
/** The most dots that lead inside something, as in `DB 4000.2.7`. */
const MAX_DEPTH = 2;

export function parseReference(text: string, symbols: Symbols): Parsed {
  const parsed = find(text, symbols, MAX_DEPTH);
  if (!parsed) throw unknownSymbol(text.replace(INDEX, "").trimEnd(), symbols);
  const { type } = parsed.tag;
  if (!isWholeBlock(parsed.tag)) return parsed;
  const advice = type === "DB" ? `an element, as in ${text}.0` : `its characters, as in ${text}.0..19`;
  throw new PcdError("core/not-a-medium", `${text} is a ${type}, not an I, O, F, R, T or C. Name ${advice}`);
}

/** A symbol wins over a bit, a half or a block that is spelt like it, but not over a plain address. */
function find(text: string, symbols: Symbols, depth: number): Parsed | undefined {
  const address = parseAddress(text);
  if (address) return { tag: address };
  const found = findSymbol(text, symbols) ?? findNumbered(text);
  const inside = found || depth === 0 ? null : INSIDE.exec(text);
  if (!inside) return found;
  const outer = find(text.slice(0, inside.index), symbols, depth - 1);
  if (outer?.range) throw invalid(text, "goes on after a range");
  return outer && enter(outer.tag, inside, text);
}

/** Reads `R 5`, `R 0..9`, `R0-R9` and `DB 4000-4002`, and checks no number. */
export function parseRange(text: string): { type: AnyTag["type"]; first: number; last: number } | undefined {
  const [, type, first, last = first] = ADDRESS_RANGE.exec(text) ?? [];
  return type ? { type: type.toUpperCase() as AnyTag["type"], first: Number(first), last: Number(last) } : undefined;
}

/** A range of a medium, or one whole text or DB. */
function findNumbered(text: string): Parsed | undefined {
  const { type, first = 0, last } = parseRange(text) ?? {};
  const tag = { type, address: first } as AnyTag;
  if (isMedium(type))
    return { tag, range: { of: "words", length: lengthOf(text, first, last), nameAt: () => undefined } };
  return first === last ? { tag } : undefined;
}

function findSymbol(text: string, symbols: Symbols): Parsed | undefined {
  const element = INDEX.exec(text);
  const name = element ? text.slice(0, element.index).trimEnd() : text;
  const symbol = symbols?.get(name);
  if (!symbol) return undefined;
  if (!isMedium(symbol.type) && symbol.type !== "DB" && symbol.type !== "TEXT") {
    throw new PcdError("core/not-a-medium", `${name} is a ${symbol.type ?? "constant"}, not an I, O, F, R, T or C`);
  }
  if (symbol.address === undefined) {
    throw new PcdError("core/not-a-medium", `${name} has no address yet: take the symbols from a build or its map`);
  }
  const { count: _count, ...first } = { name, ...pickTagKeys(symbol, name) } as Tag;
  const { count = 1 } = symbol as Tag;
  if (!element) return { tag: count > 1 && isMediumOrElement(first) ? { ...first, count } : first };
  const index = Number(element[1] ?? element[3]);
  const length = lengthOf(text, index, element[2]);
  if (index + length > count) throw invalid(text, `is outside ${name}, which has ${count} element(s)`);
  const nameAt = (offset: number): string => `${first.name}[${index + offset}]`;
  const moved = isMediumOrElement(first) ? advance(first, index) : { ...first, address: first.address + index };
  return { tag: { ...moved, name: nameAt(0) }, range: element[2] ? { of: "values", length, nameAt } : undefined };
}

function enter(outer: AnyTag, [, first, last, unsigned, half]: RegExpExecArray, text: string): Parsed {
  const start = Number(first);
  const length = first === undefined ? 1 : lengthOf(text, start, last);
  const named = (part: string): string | undefined => outer.name && `${outer.name}.${part}`;
  const nameAt = (offset: number): string | undefined => named(`${start + offset}`);
  const withName = <T extends AnyTag>(tag: T, name: string | undefined): T => (name ? { ...tag, name } : tag);
  if (isWholeBlock(outer) && first !== undefined) {
    if (outer.type === "TEXT") {
      return { tag: withName({ ...outer, position: start, length }, named(`${start}..${start + length - 1}`)) };
    }
    const tag = withName({ ...outer, element: start }, nameAt(0));
    return { tag, range: last === undefined ? undefined : { of: "words", length, nameAt } };
  }
  if ((outer.type !== "R" && outer.type !== "DB") || isWholeBlock(outer) || outer.bit !== undefined || outer.half) {
    throw invalid(text, "names a bit or a half, which only a whole register or DB element has");
  }
  if (outer.count !== undefined) throw invalid(text, `needs an element of the array, such as ${outer.name}[0]`);
  // What describes the whole word does not hold for a part of it.
  const { format, scale, offset, unit, min, max, deadband, ...rest } = outer;
  // A write to a part could take the whole word beyond its limits.
  const word = min === undefined && max === undefined ? rest : { ...rest, access: "read" as const };
  if (half === undefined) {
    const tag = withName({ ...word, bit: start }, nameAt(0));
    return { tag, range: last === undefined ? undefined : { of: "bits", length, nameAt } };
  }
  const part = { half: half.toUpperCase() === "L" ? "low" : "high", ...(unsigned && { format: "uint32" }) } as const;
  return { tag: withName({ ...word, ...part } as Tag, named(`${unsigned}${half}`.toUpperCase())) };
}

/** The tag of the value that lies `values` further on. */
export function advance<T extends Tag | DataBlockTag>(tag: T, values: number): T {
  const words = values * tagWidth(tag);
  return tag.type === "DB" ? { ...tag, element: tag.element + words } : { ...tag, address: tag.address + words };
}

/** While a reference is being read, a DB may still lack its element, and a text its length. */
function isWholeBlock(tag: AnyTag): boolean {
  return tag.type === "DB" ? tag.element === undefined : tag.type === "TEXT" && (tag as TextTag).length === undefined;
}

function isMediumOrElement(tag: AnyTag): boolean {
  return tag.type !== "TEXT" && !isWholeBlock(tag);
}

function lengthOf(text: string, first: number, last: string | number | undefined): number {
  const length = Number(last ?? first) - first + 1;
  if (length < 1) throw invalid(text, "ends before it starts");
  return length;
}

function invalid(text: string, reason: string): PcdError {
  return new PcdError("core/invalid-address", `${text} ${reason}`);
}

function unknownSymbol(name: string, symbols: Symbols): PcdError {
  const near = suggest(name, symbols?.keys?.() ?? []);
  const cause = symbols
    ? "is neither an address nor a symbol"
    : "is not an address such as R 100, and no symbols are loaded";
  return new PcdError("core/unknown-symbol", `"${name}" ${cause}${near ? `. Did you mean ${near}?` : ""}`);
}
