import { decodeString } from "@pcd-sdk/core";
import { Parser } from "binary-parser/dist/binary_parser.js";
import type { Program } from "../program.ts";
import { readProgramInfo } from "../program-info.ts";
import { instructionAt } from "../words/encode.ts";
import { OWN_BIT } from "../words/operand-bits.ts";
import { ByteCursor } from "./byte-cursor.ts";
import { damaged } from "./damaged.ts";
import { readFirstTimeData } from "./pg5-first-time-data.ts";
import { type ProgramItems, readExtensionSegment, readTextSegment } from "./pg5-segments.ts";
import { bytesToWords, WORD_BYTES } from "./words.ts";

const NAME_BYTES = 8;
const HEADER = new Parser().seek(4).uint32be("lines").seek(8).uint32be("textBytes").seek(12);
const TRAILER = new Parser()
  .seek(24)
  .uint32le("firstTimeOffset")
  .uint32le("extensionOffset")
  .uint32le("linkOffset")
  .seek(12);
const TRAILER_BYTES = 48;
const END_MARK = "PCDg";

type Trailer = Record<"firstTimeOffset" | "extensionOffset" | "linkOffset", number>;

/** The file has no mark at its start, so a cut one is known by its name field and the zero word after it. */
export function looksLikePg5Program(bytes: Uint8Array): boolean {
  const isName = bytes.subarray(0, NAME_BYTES).every((byte) => byte >= 0x20);
  const afterName = bytes.subarray(NAME_BYTES, NAME_BYTES + WORD_BYTES);
  return hasEndMark(bytes) || (isName && afterName.length === WORD_BYTES && afterName.every((byte) => byte === 0));
}

function hasEndMark(bytes: Uint8Array): boolean {
  return String.fromCharCode(...bytes.subarray(-END_MARK.length)) === END_MARK;
}

export function readPg5Program(bytes: Uint8Array): Program {
  if (!hasEndMark(bytes)) throw damaged(`it does not end in "${END_MARK}", so it was cut short or added to`);
  const trailer = new ByteCursor(bytes.subarray(-TRAILER_BYTES)).parse<Trailer>(TRAILER, "the trailer");
  const cursor = new ByteCursor(bytes.subarray(0, -TRAILER_BYTES));
  const shortName = decodeString(cursor.take(NAME_BYTES, "the name")).trimEnd();
  const { lines, textBytes } = cursor.parse<Record<"lines" | "textBytes", number>>(HEADER, "the header");
  const code = readCode(cursor.take(lines * WORD_BYTES, "the code"));
  const items: ProgramItems = { texts: [], dataBlocks: [], extendedDataBlocks: [] };
  readTextSegment(cursor.take(textBytes, "the segment of texts and DBs"), items);
  cursor.align();
  if (hasExtension(cursor, trailer)) readExtensionSegment(cursor, items);
  for (const list of [items.texts, items.dataBlocks, items.extendedDataBlocks])
    list.sort((a, b) => a.number - b.number);
  const name = readProgramInfo(items).DeviceName || shortName;
  return { name, code, ...items, ...findFirstTimeData(bytes, trailer), symbols: [] };
}

function findFirstTimeData(bytes: Uint8Array, trailer: Trailer): Pick<Program, "firstTimeData" | "omissions"> {
  if (trailer.firstTimeOffset === 0) return { firstTimeData: [] };
  const { data, isComplete } = readFirstTimeData(bytes.subarray(trailer.firstTimeOffset, -TRAILER_BYTES));
  const omissions = ["Some first-time data is in an unknown form and was not read"];
  return isComplete ? { firstTimeData: data } : { firstTimeData: data, omissions };
}

function readCode(bytes: Uint8Array): Uint32Array {
  const code = new Uint32Array(bytesToWords(bytes).buffer);
  // It would otherwise run as an instruction that PG5 never meant.
  const line = code.findIndex((word, index) => word >= OWN_BIT && instructionAt(code, index) !== undefined);
  if (line >= 0) throw damaged(`the word of program line ${line} has bit 31 set, which PG5 never does`);
  return code;
}

/** The trailer's offsets also prove the lengths in the header, which no checksum that we know covers. */
function hasExtension({ offset, remaining }: ByteCursor, { extensionOffset, linkOffset }: Trailer): boolean {
  if (extensionOffset !== 0 && extensionOffset !== offset) {
    throw damaged(`its texts and DBs end at byte ${offset}, but its trailer says ${extensionOffset}`);
  }
  if (linkOffset > offset + remaining) throw damaged(`its trailer points to byte ${linkOffset}, past the end`);
  return (linkOffset === 0 ? remaining : linkOffset - offset) > WORD_BYTES;
}
