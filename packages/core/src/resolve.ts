import { parseAddress } from "./address.ts";
import { invalidArgument } from "./arguments.ts";
import { checkPlace, checkTag } from "./check-tag.ts";
import { describeValue, PcdError } from "./error.ts";
import { advance, type Parsed, parseReference } from "./parse-reference.ts";
import type { AnyReference, Reference, RefinedReference } from "./reference.ts";
import type { SymbolLookup } from "./symbol-lookup.ts";
import { type AnyTag, type DataBlockTag, describeTag, type Tag, tagWidth } from "./tag.ts";

const PLACE_KEYS = ["type", "address", "element", "position", "length"];

/**
 * The checked tag behind a reference, or for a range one tag for each value. Text is an address (`R 5`), a symbol, an
 * array element (`Table[3]`, `Table+3`), a bit (`R 5.3`), a half (`R 5.L`, `.H`, `.UL`, `.UH`), a DB element
 * (`DB 4000.2`), characters (`TEXT 7.0..19`) or a range (`R 10..19`, `Table[2..5]`, `R 5.0..7`, `DB 4000.0..9`).
 * A plain address is an address, even if a symbol has that name.
 */
export function resolveSelection(reference: AnyReference, symbols?: SymbolLookup<AnyTag>): AnyTag | AnyTag[] {
  const address = typeof reference === "string" && parseAddress(reference);
  if (address) return address;
  const { tag, range } = parse(reference, symbols);
  checkTag(tag);
  return range ? expand(tag as Tag | DataBlockTag, range) : tag;
}

/** As {@link resolveSelection}, but a range gives its first tag with a `count`, as an array symbol does. */
export function resolveTag(reference: AnyReference, symbols?: SymbolLookup<AnyTag>): AnyTag {
  const selection = resolveSelection(reference, symbols);
  if (!Array.isArray(selection)) return selection;
  const [first, second] = selection as [Tag, Tag?];
  if (!second) return first;
  if (second.bit === first.bit) return { ...first, count: selection.length };
  throw invalidArgument(`The bits from ${describeTag(first)} on are several tags, but one is needed here`);
}

/** As {@link resolveTag}, for I, O, F, R, T and C alone. */
export function resolveReference(reference: Reference, symbols?: SymbolLookup<AnyTag>): Tag {
  const tag = resolveTag(reference, symbols);
  if (tag.type !== "DB" && tag.type !== "TEXT") return tag;
  throw new PcdError("core/not-a-medium", `${describeTag(tag)} is in a ${tag.type}, not an I, O, F, R, T or C`);
}

/** One tag for each value of a range or an array. With `count`, that many values like the first. @internal */
export function listElements(selection: AnyTag | readonly AnyTag[], count?: number): AnyTag[] {
  if (!("type" in selection)) return selection.slice(0, requireWithin("The range", selection.length, count));
  if (selection.type === "TEXT") return listElements([selection], count);
  const { count: size, ...first } = selection;
  const length = requireWithin(first.name ?? "The tag", size, count);
  const nameAt = (offset: number): string | undefined =>
    first.name !== undefined && (size ?? 1) > 1 ? `${first.name}[${offset}]` : offset === 0 ? first.name : undefined;
  return length === 0 ? [] : expand(first, { of: "values", length, nameAt });
}

function requireWithin(subject: string, size: number | undefined, count: number = size ?? 1): number {
  if (size === undefined || count <= size) return count;
  throw new PcdError("core/invalid-address", `${subject} has ${size} element(s), not ${count}`);
}

function parse(reference: AnyReference, symbols: SymbolLookup<AnyTag> | undefined): Parsed {
  if (typeof reference === "string") return parseReference(reference.trim(), symbols);
  if (typeof reference !== "object" || reference === null) {
    throw new PcdError("core/invalid-address", `${describeValue(reference)} is not an address, a symbol or a tag`);
  }
  return "reference" in reference ? refine(parse(reference.reference, symbols), reference) : { tag: reference };
}

function refine({ tag, range }: Parsed, refined: RefinedReference<AnyTag>): Parsed {
  const given = Object.entries(refined).filter(([key, value]) => key !== "reference" && value !== undefined);
  const [misplaced] = given.find(([key]) => PLACE_KEYS.includes(key) || (range && key === "count")) ?? [];
  if (misplaced) throw invalidArgument(`${describeTag(tag)}: the reference alone gives the ${misplaced}`);
  const { name } = refined;
  return {
    tag: { ...tag, ...Object.fromEntries(given) },
    range: range && name !== undefined ? { ...range, nameAt: (offset) => `${name}[${offset}]` } : range,
  };
}

function expand({ name: _name, ...first }: Tag | DataBlockTag, range: NonNullable<Parsed["range"]>): AnyTag[] {
  const step = range.of === "words" ? tagWidth(first) : 1;
  const length = Math.ceil(range.length / step);
  const at = (index: number): AnyTag =>
    range.of === "bits" ? { ...first, bit: (first.bit ?? 0) + index } : advance(first, index);
  (range.of === "bits" ? checkTag : checkPlace)(at(length - 1));
  return Array.from({ length }, (_, index) => {
    const name = range.nameAt(index * step);
    return name === undefined ? at(index) : { ...at(index), name };
  });
}
