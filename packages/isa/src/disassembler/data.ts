/* Texts, DBs, DBXs and first-time data as IL. The output is ASCII, so that no code page can change it. */
import { isInRam } from "@pcd-sdk/core/internal";
import type { FirstTimeData, Program, ProgramDataBlock, ProgramExtendedDataBlock, ProgramText } from "../program.ts";
import { formatNumber, INDENT } from "./format.ts";
import type { Names } from "./names.ts";

const CHARACTERS_PER_LINE = 64;
const VALUES_PER_LINE = 8;
const BYTES_PER_LINE = 16;
const SPACE = 0x20;
const LINE_FEED = 0x0a;

/** One paragraph of lines for each item. */
export function writeData(program: Program, names: Names): string[][] {
  return [
    ...program.texts.map((text) => writeItem("TEXT", text, names, (name) => writeText(name, text))),
    ...program.dataBlocks.map((block) => writeItem("DB", block, names, (name) => writeDataBlock(name, block))),
    ...program.extendedDataBlocks.map(writeExtendedDataBlock),
    writeFirstTimeData(program.firstTimeData),
  ];
}

function writeItem(
  type: "TEXT" | "DB",
  { number, ram }: ProgramText | ProgramDataBlock,
  names: Names,
  write: (name: string) => string[],
): string[] {
  if (!ram || isInRam(number)) return write(names.find(type, number) ?? String(number));
  return [`Item_${number} EQU ${type} RAM ${number}`, ...write(`Item_${number}`)];
}

function writeText(name: string, { bytes }: ProgramText): string[] {
  const used = bytes.findLastIndex((byte) => byte !== SPACE) + 1;
  const head = used < bytes.length ? `TEXT ${name} [${bytes.length}]` : `TEXT ${name}`;
  if (used === 0 && bytes.length > 0) return [head];
  const [first = '""', ...rest] = splitText(bytes.subarray(0, used)).map(quote);
  return [`${head} ${first}`, ...rest.map((piece) => INDENT + piece)];
}

function writeDataBlock(name: string, { values }: ProgramDataBlock): string[] {
  const used = values.subarray(0, values.findLastIndex((value) => value !== 0) + 1);
  const rows = chunks(Array.from(used, formatNumber), VALUES_PER_LINE).map((row) => row.join(", "));
  return `DB ${name} [${values.length}] ${rows.join(`,\n${INDENT}`)}`.trimEnd().split("\n");
}

function writeExtendedDataBlock({ number, bytes }: ProgramExtendedDataBlock): string[] {
  const used = bytes.findLastIndex((byte) => byte !== 0) + 1;
  const isText = bytes.subarray(0, used).every((byte) => byte >= SPACE || byte === LINE_FEED);
  const textLength = isText ? used : 0;
  const items = [
    ...splitText(bytes.subarray(0, textLength)).map((piece) => `@0: ${quote(piece)}`),
    ...chunks([...bytes.subarray(textLength)], BYTES_PER_LINE).map((row) => `@1: ${row.join(", ")}`),
  ];
  return [`DBX ${number}`, ...items.map((item) => INDENT + item), "EDBX"];
}

function writeFirstTimeData(data: readonly FirstTimeData[]): string[] {
  const declarations = data.flatMap(({ type, address, values }) =>
    chunks(values, VALUES_PER_LINE).map(
      (row, index) =>
        `EQU ${type} ${address + index * VALUES_PER_LINE} [${row.length}] := ${row.map(formatNumber).join(", ")}`,
    ),
  );
  return declarations.map((declaration, index) => `FirstTime_${index + 1} ${declaration}`);
}

/** Into pieces that fit a line, and that end where the text's own lines do. */
function splitText(bytes: Uint8Array): Uint8Array[] {
  const pieces: Uint8Array[] = [];
  for (let start = 0; start < bytes.length; ) {
    const longest = bytes.subarray(start, start + CHARACTERS_PER_LINE);
    const piece = longest.subarray(0, longest.indexOf(LINE_FEED) + 1 || longest.length);
    pieces.push(piece);
    start += piece.length;
  }
  return pieces;
}

function quote(bytes: Uint8Array): string {
  return `"${String.fromCharCode(...bytes).replace(/[^ -~]|["<>]/g, (character) => `<${character.charCodeAt(0)}>`)}"`;
}

function chunks<Item>(items: readonly Item[], size: number): Item[][] {
  return Array.from({ length: Math.ceil(items.length / size) }, (_, row) => items.slice(row * size, (row + 1) * size));
}
