// The calls that take references. A range stands for all its values, and an array symbol for its first.
import {
  type AnyReference,
  type AnyTag,
  invalidArgument,
  isPcdError,
  listElements,
  PcdError,
  requireArray,
  requireInteger,
  requireRange,
  resolveSelection,
  type Tag,
  tagWidth,
} from "@pcd-sdk/core";
import type { ReadResult } from "./client-interface.ts";
import type { Operations } from "./operations.ts";
import type { CallOptions } from "./options.ts";
import { requireWidth } from "./plan.ts";
import { type AnyValue, readEach, readMany, readRange } from "./reading.ts";
import type { Session } from "./session.ts";
import { planWrites } from "./writing.ts";

type Selection = AnyTag | AnyTag[];
type Written = AnyValue | ArrayLike<AnyValue>;

export class ValueAccess {
  readonly #session: Session;
  readonly #operations: Operations;

  constructor(session: Session, operations: Operations) {
    this.#session = session;
    this.#operations = operations;
  }

  async read(reference: AnyReference, options: CallOptions): Promise<unknown> {
    const selection = this.#select(reference);
    if (Array.isArray(selection)) return this.#readRange(selection, undefined, options);
    return (await this.#readRange(selection, 1, options))[0];
  }

  readRange(first: AnyReference, count: number | undefined, options: CallOptions): Promise<AnyValue[]> {
    return this.#readRange(this.#select(first), count, options);
  }

  async readMany(references: readonly AnyReference[], options: CallOptions): Promise<unknown[]> {
    const selections = Array.from(requireArray("The references", references), (each) => this.#select(each));
    const values = await this.#operations.read(() => readMany(this.#session, selections.flat(), options), options);
    const take = createTaker(values);
    return selections.map(take);
  }

  async readEach(references: readonly AnyReference[], options: CallOptions): Promise<ReadResult<unknown>[]> {
    const selections = Array.from(requireArray("The references", references), (each) => this.#trySelect(each));
    const tags = selections.flatMap((selection) => (isPcdError(selection) ? [] : selection));
    const read = (): Promise<(AnyValue | PcdError)[]> => readEach(this.#session, tags, options);
    const outcomes = await this.#operations.read(read, options).catch((error: unknown) => {
      if (!isPcdError(error) || isPcdError(error, "core/invalid-argument", "core/aborted", "sbus/closed")) throw error;
      return tags.map(() => error);
    });
    const take = createTaker(outcomes);
    return selections.map((selection) => {
      const value = isPcdError(selection) ? selection : take(selection);
      const error = [value].flat().find((each) => isPcdError(each));
      return error ? { ok: false, error } : { ok: true, value };
    });
  }

  writeRange(first: AnyReference, values: ArrayLike<AnyValue>, options: CallOptions): Promise<void> {
    return this.#write(pair(listElements(this.#select(first), requireList(values).length), values), options);
  }

  writeMany(entries: readonly (readonly [AnyReference, Written])[], options: CallOptions): Promise<void> {
    const pairs = Array.from(requireArray("The entries", entries), (entry) => {
      requireArray("An entry", entry);
      return assign(this.#select(entry[0]), entry[1]);
    });
    return this.#write(pairs.flat(), options);
  }

  #write(entries: readonly (readonly [AnyTag, AnyValue])[], options: CallOptions): Promise<void> {
    return this.#operations.write(planWrites(this.#session, entries), options);
  }

  #readRange(selection: Selection, count: number | undefined, options: CallOptions): Promise<AnyValue[]> {
    if (count !== undefined) requireInteger("The count", count, 0, Number.MAX_SAFE_INTEGER);
    if (Array.isArray(selection) || selection.type === "DB" || selection.type === "TEXT") {
      const tags = listElements(selection, count);
      return this.#operations.read(() => readMany(this.#session, tags, options), options);
    }
    const length = checkExtent(selection, count ?? selection.count ?? 1);
    return this.#operations.read(() => readRange(this.#session, selection, length, options), options);
  }

  #select(reference: AnyReference): Selection {
    return resolveSelection(reference, this.#operations.binding.symbols);
  }

  #trySelect(reference: AnyReference): Selection | PcdError {
    try {
      const selection = this.#select(reference);
      for (const tag of [selection].flat()) requireWidth(tag, this.#session.settings.maxWords);
      return selection;
    } catch (error) {
      if (isPcdError(error)) return error;
      throw error;
    }
  }
}

/** Hands out a flat list in order: one item for a tag, and an array for a range. */
function createTaker<Item>(items: readonly Item[]): (selection: Selection) => Item | Item[] {
  let next = 0;
  return (selection) =>
    Array.isArray(selection) ? selection.map(() => items[next++] as Item) : (items[next++] as Item);
}

/** A range takes one value for all its elements, or one for each. */
function assign(selection: Selection, value: Written): (readonly [AnyTag, AnyValue])[] {
  if (!Array.isArray(selection)) return [[selection, value as AnyValue]];
  if (typeof value !== "object") return selection.map((tag) => [tag, value]);
  if (requireList(value).length === selection.length) return pair(selection, value);
  throw new PcdError("core/invalid-value", `The range has ${selection.length} element(s), not ${value.length}`);
}

function pair(tags: readonly AnyTag[], values: ArrayLike<AnyValue>): (readonly [AnyTag, AnyValue])[] {
  return tags.map((tag, i) => [tag, values[i] as AnyValue]);
}

function checkExtent(tag: Tag, count: number): number {
  requireRange(tag, count * tagWidth(tag));
  if (tag.count === undefined || count <= tag.count) return count;
  throw new PcdError("core/invalid-address", `${tag.name ?? "The tag"} has ${tag.count} element(s), not ${count}`);
}

export function requireList<Item>(values: ArrayLike<Item>): ArrayLike<Item> {
  if (Array.isArray(values) || (ArrayBuffer.isView(values) && "length" in values)) return values;
  throw invalidArgument("The values must be an array");
}
