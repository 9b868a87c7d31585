/* The first-time data of PG5's .pcd: big-endian records, each with its length and kind, inside a block of its own. */
import { decodeString, type Medium } from "@pcd-sdk/core";
import { Parser } from "binary-parser/dist/binary_parser.js";
import type { FirstTimeData } from "../program.ts";
import { element } from "../table/operands.ts";
import { decodeOperandBits } from "../words/operand-bits.ts";
import { ByteCursor } from "./byte-cursor.ts";
import { damaged } from "./damaged.ts";
import { bytesToWords, WORD_BYTES } from "./words.ts";

const BLOCK_HEADER = new Parser().seek(8).uint32be("length");
const RECORD_HEADER = new Parser().uint16be("length").uint8("kind").seek(1);
const BYTE = new Parser().uint8("value");
const HALF_WORD = new Parser().uint16be("value");

const WHAT = "the first-time data";
const TITLE = "FIRSTIM.INIT.DATA";
const KIND = { version: 1, identity: 2, singles: 3, lists: 4, fills: 5 } as const;
/** Version 1 has an address as the short form of an operand, version 2 as a medium byte and a number. */
const VERSION = { short: 1, long: 2 } as const;
const SHORT_ADDRESS = element("address", ["F", "R"]);
const MEDIA: Readonly<Partial<Record<number, Medium>>> = { 3: "F", 5: "R" };
/** Far more than all media together. A fill of a few bytes stands for thousands of values. */
const MAX_VALUES = 1_000_000;

interface DataRecord {
  readonly kind: number;
  readonly content: Uint8Array;
}

/** `isComplete` is false where some data is in a form that no real file has shown. */
export function readFirstTimeData(block: Uint8Array): { data: FirstTimeData[]; isComplete: boolean } {
  const [title, versionRecord, ...records] = splitRecords(block);
  const data: FirstTimeData[] = [];
  if (!title || !decodeString(title.content).startsWith(TITLE) || versionRecord?.kind !== KIND.version) {
    return { data, isComplete: false };
  }
  const version = readNumber(new ByteCursor(versionRecord.content), HALF_WORD);
  let isComplete = true;
  let values = 0;
  for (const { kind, content } of records.filter((record) => record.kind !== KIND.identity)) {
    for (const run of readRuns(new ByteCursor(content), kind, version)) {
      if (run) data.push(run);
      else isComplete = false;
      values += run?.values.length ?? 0;
      if (values > MAX_VALUES) throw damaged(`${WHAT} has more than ${MAX_VALUES} values`);
    }
  }
  return { data, isComplete };
}

function splitRecords(block: Uint8Array): DataRecord[] {
  const outer = new ByteCursor(block);
  const cursor = new ByteCursor(outer.take(outer.parse<{ length: number }>(BLOCK_HEADER, WHAT).length, WHAT));
  const headerBytes = RECORD_HEADER.sizeOf();
  const records: DataRecord[] = [];
  while (cursor.remaining >= headerBytes) {
    const { length, kind } = cursor.parse<Record<"length" | "kind", number>>(RECORD_HEADER, WHAT);
    // Zeros fill the block up.
    if (length < headerBytes) break;
    records.push({ kind, content: cursor.take(length - headerBytes, WHAT) });
  }
  return records;
}

/** Ends with undefined at an entry of unknown form, whose length is unknown too. */
function* readRuns(cursor: ByteCursor, kind: number, version: number): Generator<FirstTimeData | undefined> {
  if (kind < KIND.singles || kind > KIND.fills) return yield undefined;
  while (cursor.remaining > 0) {
    const count = kind === KIND.singles ? 1 : readNumber(cursor, HALF_WORD);
    const start = readAddress(cursor, version);
    if (!start || (start.type === "F" && kind === KIND.lists)) return yield undefined;
    const stored =
      start.type === "F" ? readFlag(cursor, version) : readRegisters(cursor, kind === KIND.lists ? count : 1);
    yield { ...start, values: kind === KIND.fills ? new Array<number>(count).fill(stored[0] ?? 0) : stored };
  }
}

function readAddress(cursor: ByteCursor, version: number): Omit<FirstTimeData, "values"> | undefined {
  if (version === VERSION.short) {
    const operand = decodeOperandBits(SHORT_ADDRESS, readNumber(cursor, HALF_WORD), false);
    return operand && { type: operand.type as Medium, address: operand.value };
  }
  const type = version === VERSION.long ? MEDIA[readNumber(cursor, BYTE)] : undefined;
  return type && { type, address: readNumber(cursor, HALF_WORD) };
}

/** One byte, which version 1 fills up to two. */
function readFlag(cursor: ByteCursor, version: number): number[] {
  const [value] = cursor.take(version === VERSION.short ? 2 : 1, WHAT);
  return [value ? 1 : 0];
}

function readRegisters(cursor: ByteCursor, count: number): number[] {
  return [...bytesToWords(cursor.take(count * WORD_BYTES, WHAT))];
}

function readNumber(cursor: ByteCursor, parser: Parser): number {
  return cursor.parse<{ value: number }>(parser, WHAT).value;
}
