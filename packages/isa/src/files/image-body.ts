/* The body of a .pcdimg: a row of parts, each with its length before it. The first is JSON and lists the others. */
import { concatBytes, encodeUtf8 } from "@pcd-sdk/core/internal";
import { Parser } from "binary-parser/dist/binary_parser.js";
import type { Program } from "../program.ts";
import { ByteCursor } from "./byte-cursor.ts";
import { damaged } from "./damaged.ts";
import { bytesToWords, WORD_BYTES, wordsToBytes } from "./words.ts";

const PART_HEADER = new Parser().uint32be("length");
const MAP_COLUMNS = ["file", "line", "origin", "symbol"] as const;

export function writeBody(program: Program): Uint8Array {
  const { name, code, texts, dataBlocks, extendedDataBlocks, firstTimeData, symbols, sourceMap, device } = program;
  const columns = MAP_COLUMNS.filter((column) => sourceMap?.[column]);
  const contents = {
    name,
    texts: texts.map(({ number, ram }) => ({ number, ram })),
    dataBlocks: dataBlocks.map(({ number, ram }) => ({ number, ram })),
    extendedDataBlocks: extendedDataBlocks.map(({ number }) => ({ number })),
    firstTimeData,
    symbols,
    sourceMap: sourceMap && { files: sourceMap.files, origins: sourceMap.origins, wires: sourceMap.wires, columns },
    device,
    omissions: program.omissions,
  };
  const parts = [
    encodeUtf8(JSON.stringify(contents, withSortedKeys)),
    wordsToBytes(code),
    ...texts.map(({ bytes }) => bytes),
    ...dataBlocks.map(({ values }) => wordsToBytes(values)),
    ...extendedDataBlocks.map(({ bytes }) => bytes),
    ...columns.map((column) => wordsToBytes(sourceMap?.[column] ?? [])),
  ];
  return concatBytes(parts.flatMap((part) => [wordsToBytes([part.length]), part]));
}

/** Equal programs give equal bytes, in whatever order their properties were set. */
function withSortedKeys(_key: string, value: unknown): unknown {
  if (!isRecord(value)) return value;
  return Object.fromEntries(Object.entries(value).sort(([a], [b]) => (a < b ? -1 : 1)));
}

/** What the body holds, for the caller to check. */
export function readBody(body: Uint8Array): unknown {
  const cursor = new ByteCursor(body);
  const part = (what: string): Uint8Array =>
    cursor.take(cursor.parse<{ length: number }>(PART_HEADER, what).length, what);
  const bytes = (what: string): Uint8Array => new Uint8Array(part(what));
  const words = (what: string): Int32Array => wholeWords(part(what), what);
  const { texts, dataBlocks, extendedDataBlocks, sourceMap, ...plain } = parseContents(part("the table of contents"));
  const program = {
    ...plain,
    code: new Uint32Array(words("the code").buffer),
    texts: complete(texts, () => ({ bytes: bytes("a text") })),
    dataBlocks: complete(dataBlocks, () => ({ values: words("a DB") })),
    extendedDataBlocks: complete(extendedDataBlocks, () => ({ bytes: bytes("a DBX") })),
  };
  const mapped = isRecord(sourceMap) && { sourceMap: withColumns(sourceMap, () => words("the source map")) };
  if (cursor.remaining > 0) throw damaged(`${cursor.remaining} bytes belong to nothing`);
  return { ...program, ...mapped };
}

function parseContents(json: Uint8Array): Record<string, unknown> {
  try {
    return { ...JSON.parse(new TextDecoder("utf-8", { fatal: true }).decode(json)) };
  } catch (cause) {
    throw damaged("the table of contents is not JSON", { cause });
  }
}

function complete(entries: unknown, readContent: () => object): unknown {
  return Array.isArray(entries) ? entries.map((entry) => ({ ...entry, ...readContent() })) : entries;
}

function withColumns({ columns, ...map }: Record<string, unknown>, readColumn: () => Int32Array): object {
  const stored = MAP_COLUMNS.filter((column) => Array.isArray(columns) && columns.includes(column));
  return { ...map, ...Object.fromEntries(stored.map((column) => [column, readColumn()])) };
}

function wholeWords(bytes: Uint8Array, what: string): Int32Array {
  if (bytes.length % WORD_BYTES !== 0) throw damaged(`${what} ends in the middle of a word`);
  return bytesToWords(bytes);
}

function isRecord(value: unknown): value is Record<string, unknown> {
  return typeof value === "object" && value !== null && !Array.isArray(value);
}
