/* Checks a program that comes from a file or from a JavaScript caller, so that later steps can trust its type. */

import { isMedium, MEDIUM_SIZES, PcdError } from "@pcd-sdk/core";
import { ADDRESS_COUNTS } from "@pcd-sdk/core/internal";
import type { FirstTimeData, Program, SourceMap } from "../program.ts";

/** Returns undefined for a value that fits, and else the path to the part that does not. */
type Shape = (value: unknown) => string | undefined;

const is =
  (test: (value: unknown) => boolean): Shape =>
  (value) =>
    test(value) ? undefined : "";
const optional =
  (shape: Shape): Shape =>
  (value) =>
    value === undefined ? undefined : shape(value);
const typedArray = (name: string): Shape => is((value) => Object.prototype.toString.call(value) === `[object ${name}]`);
const upTo = (max: number): Shape =>
  is((value) => Number.isInteger(value) && Number(value) >= 0 && Number(value) <= max);

function listOf(shape: Shape): Shape {
  return (value) => {
    if (!Array.isArray(value)) return "";
    const index = value.findIndex((item) => shape(item) !== undefined);
    return index < 0 ? undefined : `[${index}]${shape(value[index])}`;
  };
}

function record(fields: Readonly<Record<string, Shape>>): Shape {
  const entries = Object.entries(fields);
  return (value) => {
    if (typeof value !== "object" || value === null) return "";
    for (const [key, shape] of entries) {
      const path = shape((value as Record<string, unknown>)[key]);
      if (path !== undefined) return `.${key}${path}`;
    }
    return undefined;
  };
}

const STRING = is((value) => typeof value === "string");
const NUMBER = is(Number.isFinite);
const BOOLEAN = is((value) => typeof value === "boolean");
const BYTES = typedArray("Uint8Array");
const INTEGERS = typedArray("Int32Array");
const RECORDS = listOf(record({}));
const NUMBERS = listOf(NUMBER);
const MODULES = listOf(
  record({ base: NUMBER, inputs: NUMBERS, outputs: NUMBERS, analogue: RECORDS, mappings: RECORDS }),
);

const SYMBOL = record({
  name: STRING,
  type: optional(STRING),
  address: optional(NUMBER),
  count: optional(NUMBER),
  value: optional(is((value) => typeof value === "string" || Number.isFinite(value))),
  initialValues: optional(NUMBERS),
  comment: optional(STRING),
  tags: optional(listOf(STRING)),
  file: optional(STRING),
});

const DEVICE = record({
  name: STRING,
  cpu: STRING,
  station: optional(NUMBER),
  modules: optional(MODULES),
  channels: optional(RECORDS),
  ipNodes: optional(RECORDS),
  rioStations: optional(listOf(record({ modules: MODULES }))),
  password: optional(record({ digest: STRING, timeoutMinutes: NUMBER })),
});

const WIRE = record({ file: NUMBER, origin: record({}), x: NUMBER, y: NUMBER, type: is(isMedium), address: NUMBER });

const PROGRAM = record({
  name: STRING,
  code: typedArray("Uint32Array"),
  texts: listOf(record({ number: upTo(ADDRESS_COUNTS.TEXT - 1), bytes: BYTES, ram: BOOLEAN })),
  dataBlocks: listOf(record({ number: upTo(ADDRESS_COUNTS.DB - 1), values: INTEGERS, ram: BOOLEAN })),
  extendedDataBlocks: listOf(record({ number: upTo(0x7fff), bytes: BYTES })),
  firstTimeData: listOf(record({ type: is(isMedium), address: upTo(MEDIUM_SIZES.R), values: NUMBERS })),
  symbols: listOf(SYMBOL),
  sourceMap: optional(
    record({
      files: listOf(STRING),
      origins: RECORDS,
      file: INTEGERS,
      line: INTEGERS,
      origin: INTEGERS,
      symbol: optional(INTEGERS),
      wires: optional(listOf(WIRE)),
    }),
  ),
  device: optional(DEVICE),
  omissions: optional(listOf(STRING)),
});

/** Why the value is not a program, or undefined if it is one. */
export function findProgramFault(value: unknown): string | undefined {
  const path = PROGRAM(value);
  if (path !== undefined) return `program${path} is missing, of the wrong type or out of range`;
  const { code, texts, dataBlocks, extendedDataBlocks, firstTimeData, symbols, sourceMap } = value as Program;
  return (
    findRepeat("text or DB", [...texts, ...dataBlocks]) ??
    findRepeat("DBX", extendedDataBlocks) ??
    findOverflow(firstTimeData) ??
    (sourceMap && !fitsCode(sourceMap, code.length, symbols.length)
      ? "the source map does not fit the code"
      : undefined)
  );
}

/** Throws `core/invalid-argument` unless the value is a program. */
export function requireProgram(value: unknown): void {
  const fault = findProgramFault(value);
  if (fault) throw new PcdError("core/invalid-argument", `This is not a valid program: ${fault}`);
}

function findRepeat(kind: string, items: readonly { readonly number: number }[]): string | undefined {
  const seen = new Set<number>();
  const repeat = items.find(({ number }) => seen.size === seen.add(number).size);
  return repeat && `${kind} ${repeat.number} occurs twice`;
}

function findOverflow(data: readonly FirstTimeData[]): string | undefined {
  const run = data.find(({ type, address, values }) => address + values.length > MEDIUM_SIZES[type]);
  return run && `the first-time data from ${run.type} ${run.address} runs past the last address`;
}

function fitsCode({ files, origins, file, line, origin, symbol }: SourceMap, lines: number, symbols: number): boolean {
  const pointsInto = (column: Int32Array, count: number): boolean =>
    column.length === lines && column.every((index) => index >= -1 && index < count);
  return (
    line.length === lines &&
    pointsInto(file, files.length) &&
    pointsInto(origin, origins.length) &&
    (!symbol || pointsInto(symbol, symbols))
  );
}
