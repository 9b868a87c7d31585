import { decodeString, encodeString, PcdError, requireInteger, requireType } from "@pcd-sdk/core";
import type { DataItem } from "../machine/data-store.ts";
import type { Machine } from "../machine/machine.ts";
import { requireList } from "./arguments.ts";
import { symbolsOf } from "./source.ts";

/** A text, DB or SB: its number, its type and number such as `DB 4000`, or its symbol. */
export type BlockReference = number | string;

const SPACE = 0x20;

/** The number that the reference stands for, whether or not such a block exists. */
export function blockNumber({ program }: Machine, type: string, reference: BlockReference): number | undefined {
  if (typeof reference !== "string") return reference;
  const [, letters = "", digits] = /^([a-z]+)\s*(\d+)$/i.exec(reference.trim()) ?? [];
  if (letters.toUpperCase().replace(/^X$/, "TEXT") === type) return Number(digits);
  const symbol = symbolsOf(program).get(reference.trim());
  return symbol?.type === type ? symbol.address : undefined;
}

export function unknownBlock(type: string, reference: BlockReference): PcdError {
  const name = typeof reference === "string" ? JSON.stringify(reference) : String(reference);
  return new PcdError("vm/unknown-block", `The program has no ${type} ${name}`);
}

function findItem(machine: Machine, type: "TEXT" | "DB", reference: BlockReference): DataItem {
  const item = machine.data.get(blockNumber(machine, type, reference) ?? -1);
  if (item && item.content instanceof Int32Array === (type === "DB")) return item;
  throw unknownBlock(type, reference);
}

function findWritable(machine: Machine, type: "TEXT" | "DB", reference: BlockReference): DataItem["content"] {
  const { content, writable } = findItem(machine, type, reference);
  if (writable) return content;
  throw new PcdError("vm/read-only-block", `${type} ${reference} lies in this CPU's flash. Only one in RAM can change`);
}

export function readText(machine: Machine, reference: BlockReference): string {
  return decodeString(Uint8Array.from(findItem(machine, "TEXT", reference).content));
}

export function writeText(machine: Machine, reference: BlockReference, text: string): void {
  const content = findWritable(machine, "TEXT", reference);
  requireType("The text", text, "string");
  const bytes = encodeString(text);
  if (bytes.length > content.length) {
    throw new PcdError(
      "core/invalid-value",
      `TEXT ${reference} holds ${content.length} characters, not ${bytes.length}`,
    );
  }
  content.fill(SPACE).set(bytes);
}

export function readDataBlock(machine: Machine, reference: BlockReference): number[] {
  return [...findItem(machine, "DB", reference).content];
}

export function writeDataBlock(
  machine: Machine,
  reference: BlockReference,
  start: number,
  values: readonly number[],
): void {
  const content = findWritable(machine, "DB", reference);
  requireList("The values", values);
  if (requireInteger("start", start, 0, content.length) + values.length > content.length) {
    throw new PcdError(
      "core/invalid-address",
      `DB ${reference} has ${content.length} elements, not ${start + values.length}`,
    );
  }
  for (const value of values) {
    if (typeof value === "number" && value === (value | 0)) continue;
    throw new PcdError("core/invalid-value", `A DB holds signed 32-bit integers, not ${String(value)}`);
  }
  content.set(values, start);
}
