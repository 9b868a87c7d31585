import {
  type AnyReference,
  type AnyTag,
  formatAddress,
  formatTag,
  invalidArgument,
  isPcdError,
  type PcdError,
  type RefinedReference,
  resolveSelection,
  resolveTag,
} from "@pcd-sdk/core";
import type { Binding } from "./binding.ts";
import { requireWidth } from "./plan.ts";

type Symbols = Binding["symbols"];

/** What was subscribed. For a value of a range, the range and the value's place in it. */
export type Source = AnyReference | { readonly range: AnyReference; readonly at: number };

/** One subscribed value. */
export interface Point {
  readonly source: Source;
  readonly name: string;
  readonly tag: AnyTag;
  /** Absent where that of the subscription holds. */
  readonly deadband: number | undefined;
}

export function requireDeadband(deadband: number): number {
  if (Number.isFinite(deadband) && deadband >= 0) return deadband;
  throw invalidArgument("A dead band must be a number from 0 up");
}

export function toPoints(entry: AnyReference, symbols: Symbols, maxWords: number): Point[] {
  const [reference, ownDeadband] = splitDeadband(entry);
  const selection = resolveSelection(reference, symbols);
  const toPoint = (source: Source, name: string, tag: AnyTag): Point => {
    requireWidth(tag, maxWords);
    return { source, name, tag, deadband: ownDeadband ?? (tag.type === "TEXT" ? undefined : tag.deadband) };
  };
  if (!Array.isArray(selection)) return [toPoint(entry, nameOf(reference, selection), selection)];
  return selection.map((tag, at) => toPoint({ range: entry, at }, tag.name ?? formatTag(tag), tag));
}

/** The reference as it was given to `subscribe` or `add`. */
export function entryOf(source: Source): AnyReference {
  return typeof source === "object" && "range" in source ? source.range : source;
}

/** Makes the function that gives a point under new symbols, or the reason why it has no place there. */
export function createRebinder(
  previous: Symbols,
  symbols: Symbols,
  maxWords: number,
): (source: Source) => Point | { readonly source: Source; readonly error: PcdError } {
  const ranges = new Map<AnyReference, Point[]>();
  return (given) => {
    const isInRange = typeof given === "object" && "range" in given;
    const source = isInRange ? given : byName(given, previous);
    try {
      const entry = entryOf(source);
      const points = ranges.get(entry) ?? toPoints(entry, symbols, maxWords);
      if (isInRange) ranges.set(entry, points);
      const point = points[isInRange ? given.at : 0];
      if (point) return point;
      throw invalidArgument("The range has fewer values under the new symbols");
    } catch (error) {
      if (isPcdError(error)) return { source, error };
      throw error;
    }
  };
}

function isRefined(entry: AnyReference): entry is RefinedReference<AnyTag> {
  return typeof entry === "object" && entry !== null && "reference" in entry;
}

/** A dead band alone leaves the tag as it is. */
function splitDeadband(entry: AnyReference): [AnyReference, number | undefined] {
  if (!isRefined(entry)) return [entry, undefined];
  const { deadband, ...rest } = entry;
  if (deadband !== undefined) requireDeadband(deadband);
  return [Object.keys(rest).length === 1 ? rest.reference : rest, deadband];
}

function nameOf(reference: AnyReference, tag: AnyTag): string {
  if (typeof reference === "string") return reference;
  if (isRefined(reference)) return reference.name ?? nameOf(reference.reference, tag);
  return tag.name ?? (tag.type === "DB" || tag.type === "TEXT" || tag.half ? formatTag(tag) : formatAddress(tag));
}

/** A tag that was made from a symbol, as by `{ ...client.resolve("Level"), scale }`, must move with that symbol. */
function byName(entry: AnyReference, symbols: Symbols): AnyReference {
  if (isRefined(entry)) return { ...entry, reference: byName(entry.reference, symbols) as AnyTag };
  if (typeof entry === "string" || entry.name === undefined) return entry;
  try {
    const origin = resolveTag(entry.name, symbols);
    const own = Object.entries(entry).filter(([key, value]) => value !== Reflect.get(origin, key));
    const refined = { ...Object.fromEntries(own), reference: entry.name };
    // This fails where the tag has the symbol's name, but another place.
    resolveTag(refined, symbols);
    return refined;
  } catch (error) {
    if (isPcdError(error)) return entry;
    throw error;
  }
}
