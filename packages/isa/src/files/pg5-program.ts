import { decodeString, type Encoding } from "@pcd-sdk/core";
import { Parser } from "binary-parser/dist/binary_parser.js";
import type { Program } from "../program.ts";
import { readProgramInfo } from "../program-info.ts";
import { instructionAt } from "../words/encode.ts";
import { OWN_BIT } from "../words/operand-bits.ts";
import { ByteCursor } from "./byte-cursor.ts";
import { damaged } from "./damaged.ts";
import { readFirstTimeData } from "./pg5-first-time-data.ts";
import { type ProgramItems, readExtensionSegment, readTextSegment } from "./pg5-segments.ts";
import { createPg5SourceMap } from "./pg5-source-map.ts";
import { listPg5Symbols } from "./pg5-symbols.ts";
import { readPg5Tables } from "./pg5-tables.ts";
import { bytesToWords, WORD_BYTES } from "./words.ts";

const NAME_BYTES = 8;
const HEADER = new Parser().seek(4).uint32be("lines").seek(8).uint32be("textBytes").seek(8).uint32be("check");
const CHECKED_HEADER_BYTES = 32;
/** The last build of PG5 2.1 whose files are all known to match their check value. */
const LAST_CHECKED_BUILD = 410;
const CODE_OFFSET = 40;
const TRAILER = new Parser()
  .seek(16)
  .uint32le("tagOffset")
  .seek(4)
  .uint32le("firstTimeOffset")
  .uint32le("extensionOffset")
  .uint32le("linkOffset")
  .seek(12);
const TRAILER_BYTES = 48;
const END_MARK = "PCDg";

type Trailer = Record<"tagOffset" | "firstTimeOffset" | "extensionOffset" | "linkOffset", number>;

/** The file has no mark at its start, so a cut one is known by its name field and the zero word after it. */
export function looksLikePg5Program(bytes: Uint8Array): boolean {
  const isName = bytes.subarray(0, NAME_BYTES).every((byte) => byte >= 0x20);
  const afterName = bytes.subarray(NAME_BYTES, NAME_BYTES + WORD_BYTES);
  return hasEndMark(bytes) || (isName && afterName.length === WORD_BYTES && afterName.every((byte) => byte === 0));
}

function hasEndMark(bytes: Uint8Array): boolean {
  return String.fromCharCode(...bytes.subarray(-END_MARK.length)) === END_MARK;
}

export function readPg5Program(bytes: Uint8Array, encoding: Encoding | undefined): Program {
  if (!hasEndMark(bytes)) throw damaged(`it does not end in "${END_MARK}", so it was cut short or added to`);
  const trailer = new ByteCursor(bytes.subarray(-TRAILER_BYTES)).parse<Trailer>(TRAILER, "the trailer");
  const cursor = new ByteCursor(bytes.subarray(0, -TRAILER_BYTES));
  const shortName = decodeString(cursor.take(NAME_BYTES, "the name")).trimEnd();
  const { lines, textBytes, check } = cursor.parse<Record<"lines" | "textBytes" | "check", number>>(
    HEADER,
    "the header",
  );
  const code = readCode(cursor.take(lines * WORD_BYTES, "the code"));
  const items: ProgramItems = { texts: [], dataBlocks: [], extendedDataBlocks: [] };
  readTextSegment(cursor.take(textBytes, "the segment of texts and DBs"), items);
  const checkedEnd = cursor.offset;
  cursor.align();
  if (hasExtension(cursor, trailer)) readExtensionSegment(cursor, items);
  for (const list of [items.texts, items.dataBlocks, items.extendedDataBlocks])
    list.sort((a, b) => a.number - b.number);
  const { DeviceName, PG5Version = "" } = readProgramInfo(items);
  const doubts = check === checkValueOf(bytes.subarray(0, checkedEnd)) ? [] : judgeMismatch(PG5Version);
  const { firstTimeData, omissions: unreadData = [] } = findFirstTimeData(bytes, trailer);
  const { omissions: unreadNames = [], ...names } = readNames(bytes, trailer, { code, firstTimeData }, encoding);
  const omissions = [...doubts, ...unreadData, ...unreadNames];
  return {
    name: DeviceName || shortName,
    code,
    ...items,
    firstTimeData,
    ...names,
    ...(omissions.length > 0 && { omissions }),
  };
}

/** Each word of the header's start, the code and the texts is XORed in, and the sum is rotated left by one bit. */
function checkValueOf(front: Uint8Array): number {
  const rest = front.subarray(CODE_OFFSET);
  const covered = new Uint8Array(CHECKED_HEADER_BYTES + Math.ceil(rest.length / WORD_BYTES) * WORD_BYTES);
  covered.set(front.subarray(0, CHECKED_HEADER_BYTES));
  covered.set(rest, CHECKED_HEADER_BYTES);
  return bytesToWords(covered).reduce((sum, word) => ((sum ^ word) << 1) | ((sum ^ word) >>> 31), 0) >>> 0;
}

/** Sound files of PG5 2.3 do not match, and neither do those that 2.1.430 has packed into a `.saiasd5`. */
function judgeMismatch(pg5Version: string): string[] {
  const build = /^\D?2\.1\.(\d+)/.exec(pg5Version)?.[1];
  if (build === undefined) return [];
  const mismatch = "its code or texts do not match the check value in its header";
  if (Number(build) <= LAST_CHECKED_BUILD) throw damaged(mismatch);
  return [`Unless the program comes from a .saiasd5, it may be damaged: ${mismatch}`];
}

function readNames(
  bytes: Uint8Array,
  trailer: Trailer,
  { code, firstTimeData }: Pick<Program, "code" | "firstTimeData">,
  encoding: Encoding | undefined,
): Pick<Program, "symbols" | "sourceMap" | "omissions"> {
  if (trailer.linkOffset === 0) return { symbols: [] };
  const tables = readPg5Tables(bytes.subarray(0, -TRAILER_BYTES), trailer, encoding);
  const { symbols, omissions } = listPg5Symbols(tables, firstTimeData);
  const mapped = tables.modules.length > 0 && { sourceMap: createPg5SourceMap(tables, code) };
  return { symbols, ...mapped, omissions: [...tables.omissions, ...omissions] };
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

/** The trailer's offsets also prove the lengths in the header, also in a file whose check value cannot be verified. */
function hasExtension({ offset, remaining }: ByteCursor, { extensionOffset, linkOffset }: Trailer): boolean {
  if (extensionOffset !== 0 && extensionOffset !== offset) {
    throw damaged(`its texts and DBs end at byte ${offset}, but its trailer says ${extensionOffset}`);
  }
  if (linkOffset > offset + remaining) throw damaged(`its trailer points to byte ${linkOffset}, past the end`);
  return (linkOffset === 0 ? remaining : linkOffset - offset) > WORD_BYTES;
}
