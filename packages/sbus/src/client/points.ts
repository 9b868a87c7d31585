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

const PLACE_KEYS = ["type", "address", "element"] as const;

/** What was subscribed, with the value's place in a range, or with the symbol that a tag was made from. */
export type Source =
  | AnyReference
  | { readonly entry: AnyReference; readonly at: number; readonly origin?: AnyTag | PcdError };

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
  return selection.map((tag, at) => toPoint({ entry, at }, tag.name ?? formatTag(tag), tag));
}

/** The reference as it was given to `subscribe` or `add`. */
export function entryOf(source: Source): AnyReference {
  return typeof source === "object" && "entry" in source ? source.entry : source;
}

/** Makes the function that gives a point under new symbols, or the reason why it has no place there. */
export function createRebinder(
  previous: Symbols,
  symbols: Symbols,
  maxWords: number,
): (source: Source) => Point | { readonly source: Source; readonly error: PcdError } {
  const known = new Map<AnyReference, Point[]>();
  return (given) => {
    const entry = entryOf(given);
    const { at = 0, origin = findOrigin(entry, previous) } =
      given === entry ? {} : (given as Exclude<Source, AnyReference>);
    const source = { entry, at, origin };
    try {
      if (isPcdError(origin)) throw origin;
      const points = known.get(entry) ?? toPoints(origin ? follow(entry, origin, symbols) : entry, symbols, maxWords);
      known.set(entry, points);
      const point = points[at];
      if (point) return { ...point, source };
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

/**
 * The symbol that a tag was made from, as by `{ ...client.resolve("Level"), scale }`. An error where its name is a
 * symbol's but does not lead to its place, as with local names that several files define.
 */
function findOrigin(entry: AnyReference, symbols: Symbols): AnyTag | PcdError | undefined {
  if (isRefined(entry)) return findOrigin(entry.reference, symbols);
  if (typeof entry === "string" || entry.name === undefined) return undefined;
  try {
    const origin = { ...resolveTag(entry.name, symbols), name: entry.name };
    if (PLACE_KEYS.every((key) => Reflect.get(origin, key) === Reflect.get(entry, key))) return origin;
    return invalidArgument(`The tag ${entry.name} was not where that symbol is, so its new place is not known`);
  } catch (error) {
    if (isPcdError(error)) return isPcdError(error, "core/ambiguous-symbol") ? error : undefined;
    throw error;
  }
}

/** The tag made from the new symbol of that name, with the same differences that it has from the old one. */
function follow(entry: AnyReference, origin: AnyTag, symbols: Symbols): AnyReference {
  if (isRefined(entry)) return { ...entry, reference: follow(entry.reference, origin, symbols) as AnyTag };
  const keys = Object.keys({ ...origin, ...(entry as AnyTag) });
  const own = keys.map((key) => [key, Reflect.get(entry as AnyTag, key)] as const);
  const differences = own.filter(([key, value]) => value !== Reflect.get(origin, key));
  return { ...resolveTag(origin.name ?? "", symbols), ...Object.fromEntries(differences) };
}
