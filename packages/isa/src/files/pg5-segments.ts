/* The two segments of PG5's .pcd that hold texts and data blocks. */
import { Parser } from "binary-parser/dist/binary_parser.js";
import type { ProgramDataBlock, ProgramExtendedDataBlock, ProgramText } from "../program.ts";
import { ByteCursor } from "./byte-cursor.ts";
import { damaged } from "./damaged.ts";
import { bytesToWords, WORD_BYTES } from "./words.ts";

export interface ProgramItems {
  readonly texts: ProgramText[];
  readonly dataBlocks: ProgramDataBlock[];
  readonly extendedDataBlocks: ProgramExtendedDataBlock[];
}

const TEXT_RECORD = new Parser().uint16be("key");
const DBX_HEADER = new Parser().seek(2).uint32be("length");
const EXTENSION_HEADER = new Parser().uint32le("length").uint32le("memorySize");
const EXTENSION_RECORD = new Parser().uint16le("number").uint16le("kind").uint16le("size").uint16le("stored");

const DBX_BIT = 0x8000;
const DB_MARK = 0xff;
const RAM_TEXT = 0x08;
const RAM_DB = 0x20;
const SPACE = 0x20;
/** Far above any CPU. An item need not be stored, so a small file could otherwise ask for gigabytes. */
const MAX_EXTENSION_BYTES = 64 * 1024 * 1024;

export function readTextSegment(segment: Uint8Array, items: ProgramItems): void {
  const cursor = new ByteCursor(segment);
  while (cursor.remaining > 0) {
    const { key } = cursor.parse<{ key: number }>(TEXT_RECORD, "the number of a text or DB");
    const number = key & ~DBX_BIT;
    if (key & DBX_BIT) {
      const { length } = cursor.parse<{ length: number }>(DBX_HEADER, `the header of DBX ${number}`);
      items.extendedDataBlocks.push({ number, bytes: new Uint8Array(cursor.take(length, `DBX ${number}`)) });
      continue;
    }
    const bytes = cursor.takeUntilNul(`text or DB ${number}`);
    if (bytes[0] === DB_MARK)
      items.dataBlocks.push({ number, values: joinNibbles(bytes.subarray(1), number), ram: false });
    else items.texts.push({ number, bytes: new Uint8Array(bytes), ram: false });
  }
}

/** A DB is stored like a text, so without NULs: each byte as two, whose other nibble is all ones. */
function joinNibbles(stored: Uint8Array, number: number): Int32Array {
  const isPadded = stored.every((byte, index) => (byte | (index % 2 === 0 ? 0xf0 : 0x0f)) === 0xff);
  if (!isPadded || stored.length % (2 * WORD_BYTES) !== 0) throw damaged(`the values of DB ${number} are malformed`);
  const joined = (_: unknown, index: number): number => (stored[2 * index] ?? 0) & (stored[2 * index + 1] ?? 0);
  return bytesToWords(Uint8Array.from({ length: stored.length / 2 }, joined));
}

export function readExtensionSegment(file: ByteCursor, items: ProgramItems): void {
  const { length } = file.parse<{ length: number }>(EXTENSION_HEADER, "the header of the RAM texts and DBs");
  const cursor = new ByteCursor(file.take(length, "the segment of RAM texts and DBs"));
  let memory = 0;
  while (cursor.remaining > 0) {
    memory += readExtensionRecord(cursor, items);
    if (memory > MAX_EXTENSION_BYTES) throw damaged(`its RAM texts and DBs exceed ${MAX_EXTENSION_BYTES} bytes`);
    cursor.align();
  }
}

/** Returns the bytes of memory that the item takes. */
function readExtensionRecord(cursor: ByteCursor, items: ProgramItems): number {
  type Fields = Record<"number" | "kind" | "size" | "stored", number>;
  const { number, kind, size, stored } = cursor.parse<Fields>(EXTENSION_RECORD, "a RAM text or DB");
  if (stored > size) throw damaged(`RAM text or DB ${number} holds ${stored} elements, but has room for ${size}`);
  if (kind === RAM_TEXT) {
    const bytes = new Uint8Array(size).fill(SPACE);
    bytes.set(cursor.take(stored, `RAM text ${number}`));
    items.texts.push({ number, bytes, ram: true });
    return bytes.length;
  }
  if (kind !== RAM_DB) throw damaged(`RAM item ${number} is of kind ${kind}, which is neither a text nor a DB`);
  const values = new Int32Array(size);
  values.set(bytesToWords(cursor.take(stored * WORD_BYTES, `RAM DB ${number}`), true));
  items.dataBlocks.push({ number, values, ram: true });
  return values.byteLength;
}
