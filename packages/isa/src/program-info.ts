import { encodeString } from "@pcd-sdk/core";
import {
  concatBytes,
  crc32,
  decodeProgramInfo,
  encodeUtf8,
  orUndefined,
  PROGRAM_INFO_DBX,
  sha256,
  toHex,
} from "@pcd-sdk/core/internal";
import { WORD_BYTES, wordsToBytes } from "./files/words.ts";
import type { Program, ProgramExtendedDataBlock } from "./program.ts";

/** The parts of a program that a PCD runs on. @internal */
export type ProgramContent = Pick<Program, "code" | "texts" | "dataBlocks" | "extendedDataBlocks" | "firstTimeData">;

/** The rows of the program information (DBX 6), such as `DeviceName` and `ProgramID`. Empty if there is none. */
export function readProgramInfo(program: Pick<Program, "extendedDataBlocks">): Record<string, string> {
  const block = program.extendedDataBlocks.find(({ number }) => number === PROGRAM_INFO_DBX);
  return block ? decodeProgramInfo(block.bytes) : {};
}

/**
 * The program information (DBX 6) with the given rows, a `ProgramID` and a `ProgramCRC`. Both follow from the content
 * alone, so a new comment or symbol name leaves them as they are. They are not the values that PG5 would give.
 * @internal
 */
export function createProgramInfo(
  program: ProgramContent,
  fields: Readonly<Record<string, string>> = {},
): ProgramExtendedDataBlock {
  const content = contentBytes(program);
  const rows = Object.entries({
    ...fields,
    ProgramID: toHex(sha256(content)).slice(0, 16).toUpperCase(),
    ProgramCRC: crc32(content).toString(16).padStart(8, "0").toUpperCase(),
  }).map(([key, value]) => `${printable(key).replaceAll("=", "?")}=${printable(value)}\n`);
  const text = encodeString(`[Program]\n${rows.join("")}`);
  // PG5 ends the text with NULs up to a whole word.
  const bytes = new Uint8Array(text.length + WORD_BYTES - (text.length % WORD_BYTES));
  bytes.set(text);
  return { number: PROGRAM_INFO_DBX, bytes };
}

function contentBytes({ code, texts, dataBlocks, extendedDataBlocks, firstTimeData }: ProgramContent): Uint8Array {
  const part = (title: string, bytes: Uint8Array): Uint8Array[] => [encodeUtf8(`${title} ${bytes.length}:`), bytes];
  const others = extendedDataBlocks.filter(({ number }) => number !== PROGRAM_INFO_DBX);
  return concatBytes([
    ...part("code", wordsToBytes(code)),
    ...texts.flatMap(({ number, ram, bytes }) => part(`TEXT ${number} ${ram}`, bytes)),
    ...dataBlocks.flatMap(({ number, ram, values }) => part(`DB ${number} ${ram}`, wordsToBytes(values))),
    ...others.flatMap(({ number, bytes }) => part(`DBX ${number}`, bytes)),
    ...firstTimeData.flatMap(({ type, address, values }) => part(`${type} ${address}`, wordsToBytes(values))),
  ]);
}

/** A row is one line of Windows-1252. A project name in another script must not stop a build. */
function printable(text: string): string {
  return String(text)
    .replace(/\p{Cc}+/gu, " ")
    .replace(/[^ -~]/gu, (character) => (orUndefined(() => encodeString(character)) ? character : "?"));
}
