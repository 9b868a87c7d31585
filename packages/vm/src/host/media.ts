import {
  type AnyTag,
  decodeValue,
  encodeValue,
  invalidArgument,
  type Reference,
  requireInteger,
  requireRange,
  resolveReference,
  resolveSelection,
  type Tag,
  tagField,
  tagWidth,
  type Value,
} from "@pcd-sdk/core";
import type { Program } from "@pcd-sdk/isa";
import { applyForces, forceBits, releaseBits } from "../machine/forcing.ts";
import type { Machine } from "../machine/machine.ts";
import { cellOf } from "../machine/memory.ts";
import { symbolsOf } from "./source.ts";

const MAX_CACHED_NAMES = 100_000;
// Plant models name the same few symbols on every cycle.
const tagsByText = new WeakMap<Program, Map<string, Tag | Tag[]>>();

/** A tag, or the tags of a range such as `R 10..19`. */
export function selectionOf({ program }: Machine, reference: Reference): Tag | Tag[] {
  if (typeof reference !== "string") return resolveReference(reference);
  let tags = tagsByText.get(program);
  if (!tags) {
    tags = new Map();
    tagsByText.set(program, tags);
  }
  const cached = tags.get(reference);
  if (cached) return cached;
  const found = resolveSelection(reference, symbolsOf(program));
  const inMedium = (tag: AnyTag): Tag => resolveReference(tag as Tag);
  const selection = Array.isArray(found) ? found.map(inMedium) : inMedium(found);
  if (tags.size < MAX_CACHED_NAMES) tags.set(reference, selection);
  return selection;
}

export function tagOf(machine: Machine, reference: Reference): Tag {
  const selection = selectionOf(machine, reference);
  if (Array.isArray(selection)) throw invalidArgument(`${reference} is a range, but one value is needed here`);
  return selection;
}

export function readValue(machine: Machine, tag: Tag): Value {
  return decodeValue(tag, machine.words, cellOf(tag));
}

export function readValues(machine: Machine, tag: Tag, count: number): Value[] {
  requireRange(tag, count * tagWidth(tag));
  return Array.from({ length: count }, (_, at) => decodeValue(tag, machine.words, cellOf(tag) + at * tagWidth(tag)));
}

/** Writes all the values, or none if one does not fit. */
export function writeValues(machine: Machine, tag: Tag, values: Iterable<Value>): void {
  const words: number[] = [];
  for (const value of values) words.push(...encodeValue(tag, value));
  requireRange(tag, words.length);
  const { mask, shift } = tagField(tag);
  for (const [offset, word] of words.entries()) {
    const cell = cellOf(tag) + offset;
    machine.set(cell, (machine.get(cell) & ~mask) | (word << shift));
    if (tag.type === "I") machine.inputs.add(cell);
    else if (tag.type === "O") machine.inputs.delete(cell);
  }
  applyForces(machine);
}

/** Writes a value to each of the first tags of a range, or none if one does not fit. */
export function writeEach(machine: Machine, tags: readonly Tag[], values: readonly Value[]): void {
  requireInteger("The number of values", values.length, 0, tags.length);
  const entries = tags.slice(0, values.length).map((tag, at) => [tag, values[at] as Value] as const);
  for (const [tag, value] of entries) encodeValue(tag, value);
  for (const [tag, value] of entries) writeValues(machine, tag, [value]);
}

export function force(machine: Machine, tag: Tag, value: Value): void {
  const { mask, shift } = tagField(tag);
  for (const [offset, word] of encodeValue(tag, value).entries()) {
    forceBits(machine, cellOf(tag) + offset, mask, word << shift);
  }
  if (tag.type === "I") machine.inputs.add(cellOf(tag));
}

export function release(machine: Machine, tag: Tag): void {
  for (let offset = 0; offset < tagWidth(tag); offset++) releaseBits(machine, cellOf(tag) + offset, tagField(tag).mask);
}
