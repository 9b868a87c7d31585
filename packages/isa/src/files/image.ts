/* The frame of a .pcdimg, which is the same in every version: mark, version, length, body, CRC-32 of all before it. */

import { PcdError } from "@pcd-sdk/core";
import { concatBytes, crc32, encodeLatin1, startsWithBytes } from "@pcd-sdk/core/internal";
import { Parser } from "binary-parser/dist/binary_parser.js";
import type { Program } from "../program.ts";
import { ByteCursor } from "./byte-cursor.ts";
import { checkSize, damaged } from "./damaged.ts";
import { readBody, writeBody } from "./image-body.ts";
import { requireProgram } from "./program-shape.ts";
import { WORD_BYTES, wordsToBytes } from "./words.ts";

const MARK = "PCDIMG\r\n";
/** Without the line end, so that a file whose line ends were converted counts as damaged. */
const MARK_LETTERS = MARK.trimEnd();
const FIRST_VERSION = 1;
/** Version 2 adds the source map of a program that PG5 built. Other programs stay readable for earlier releases. */
const VERSION = 2;
const HEADER = new Parser().seek(MARK.length).uint32be("version").uint32be("length");
const CHECKSUM = new Parser().uint32be("crc");

/** A program as a `.pcdimg` file. The same program always gives the same bytes. */
export function writeProgram(program: Program): Uint8Array {
  requireProgram(program);
  const body = writeBody(program);
  const version = program.sourceMap?.wires ? VERSION : FIRST_VERSION;
  const checked = concatBytes([encodeLatin1(MARK), wordsToBytes([version, body.length]), body]);
  checkSize(checked.length + WORD_BYTES);
  return concatBytes([checked, wordsToBytes([crc32(checked)])]);
}

export function looksLikeImage(bytes: Uint8Array): boolean {
  const isNameOfPg5Program = (bytes[MARK_LETTERS.length] ?? 0) >= 0x20;
  return startsWithBytes(bytes, MARK_LETTERS) && !isNameOfPg5Program;
}

/** What the file holds, for the caller to check. */
export function readImage(bytes: Uint8Array): unknown {
  const cursor = new ByteCursor(bytes);
  const { version, length } = cursor.parse<Record<"version" | "length", number>>(HEADER, "the header");
  const body = cursor.take(length, "the program");
  const expected = crc32(bytes.subarray(0, cursor.offset));
  const { crc } = cursor.parse<{ crc: number }>(CHECKSUM, "the checksum");
  // A later version is refused as such before its checksum is judged.
  if (version > VERSION) {
    const message = `The program file has format version ${version}, but this release reads up to ${VERSION}`;
    throw new PcdError("isa/newer-format", `${message}. Update the SDK, or build the program again`);
  }
  if (crc !== expected) throw damaged("its checksum is wrong");
  if (cursor.remaining > 0) throw damaged(`${cursor.remaining} bytes follow its end`);
  if (version < FIRST_VERSION) throw damaged(`there is no format version ${version}`);
  return readBody(body);
}
