import {
  decodeValue,
  encodeValue,
  type Reference,
  requireRange,
  resolveReference,
  type Tag,
  tagWidth,
  type Value,
} from "@pcd-sdk/core";
import type { Program } from "@pcd-sdk/isa";
import { applyForces, forceBits, releaseBits } from "../machine/forcing.ts";
import type { Machine } from "../machine/machine.ts";
import { MEDIUM_BASES } from "../machine/memory.ts";
import { symbolsOf } from "./source.ts";

const MAX_CACHED_NAMES = 100_000;
// Plant models name the same few symbols on every cycle.
const tagsByText = new WeakMap<Program, Map<string, Tag>>();

export function tagOf({ program }: Machine, reference: Reference): Tag {
  if (typeof reference !== "string") return resolveReference(reference);
  let tags = tagsByText.get(program);
  if (!tags) {
    tags = new Map();
    tagsByText.set(program, tags);
  }
  const cached = tags.get(reference);
  if (cached) return cached;
  const tag = resolveReference(reference, symbolsOf(program));
  if (tags.size < MAX_CACHED_NAMES) tags.set(reference, tag);
  return tag;
}

function cellOf(tag: Tag): number {
  return MEDIUM_BASES[tag.type] + tag.address;
}

function maskOf(tag: Tag): number {
  return tag.bit === undefined ? -1 : 1 << tag.bit;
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
  const mask = maskOf(tag);
  for (const [offset, word] of words.entries()) {
    const cell = cellOf(tag) + offset;
    machine.set(cell, (machine.get(cell) & ~mask) | (word << (tag.bit ?? 0)));
    if (tag.type === "I") machine.inputs.add(cell);
    else if (tag.type === "O") machine.inputs.delete(cell);
  }
  applyForces(machine);
}

export function force(machine: Machine, tag: Tag, value: Value): void {
  for (const [offset, word] of encodeValue(tag, value).entries()) {
    forceBits(machine, cellOf(tag) + offset, maskOf(tag), word << (tag.bit ?? 0));
  }
  if (tag.type === "I") machine.inputs.add(cellOf(tag));
}

export function release(machine: Machine, tag: Tag): void {
  for (let offset = 0; offset < tagWidth(tag); offset++) releaseBits(machine, cellOf(tag) + offset, maskOf(tag));
}
