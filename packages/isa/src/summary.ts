import type { BlockType } from "@pcd-sdk/core";
import { decodeStatements, findBlocks } from "./blocks.ts";
import { requireProgram } from "./files/program-shape.ts";
import type { Program } from "./program.ts";
import { readProgramInfo } from "./program-info.ts";
import { BLOCK_TYPES } from "./table/operands.ts";
import type { Instruction } from "./table/types.ts";

/** How many texts or data blocks a program has, and their size. */
export interface ItemTotals {
  readonly count: number;
  readonly bytes: number;
}

/** A firmware function that a program calls with CSF, and from how many places. */
export interface SystemCall {
  readonly library: number;
  readonly function: number;
  readonly count: number;
}

/** What a program holds, as plain JSON data. */
export interface ProgramSummary {
  readonly name: string;
  /** From the device, or else from the program information. */
  readonly cpu?: string;
  /** The rows of the program information. */
  readonly info: Readonly<Record<string, string>>;
  readonly lines: number;
  readonly instructions: number;
  /** Words that are part of no known instruction. */
  readonly unknownWords: number;
  /** The numbers of the blocks of each kind, in ascending order. */
  readonly blocks: Readonly<Record<BlockType, readonly number[]>>;
  /** How often each mnemonic occurs, the commonest first. */
  readonly mnemonics: Readonly<Record<string, number>>;
  readonly systemCalls: readonly SystemCall[];
  /** Not those in RAM. */
  readonly texts: ItemTotals;
  /** Not those in RAM. */
  readonly dataBlocks: ItemTotals;
  readonly ramTexts: ItemTotals;
  readonly ramDataBlocks: ItemTotals;
  readonly extendedDataBlocks: ItemTotals;
  readonly firstTimeValues: number;
  readonly symbols: number;
  readonly sourceFiles: readonly string[];
}

/** Counts what a program holds. */
export function summarizeProgram(program: Program): ProgramSummary {
  requireProgram(program);
  const statements = decodeStatements(program.code);
  const instructions = statements.flatMap(({ instruction }) => instruction ?? []);
  const blocks = findBlocks(statements).sort((a, b) => a.number - b.number);
  const numbersOf = (type: BlockType): number[] =>
    blocks.filter((block) => block.type === type).map(({ number }) => number);
  const info = readProgramInfo(program);
  const cpu = program.device?.cpu ?? info.PcdType;
  return {
    name: program.name,
    ...(cpu ? { cpu } : {}),
    info,
    lines: program.code.length,
    instructions: instructions.length,
    unknownWords: statements.length - instructions.length,
    blocks: Object.fromEntries(BLOCK_TYPES.map((type) => [type, numbersOf(type)])) as Record<BlockType, number[]>,
    mnemonics: Object.fromEntries(tally(instructions.map(({ info }) => info.mnemonic)).sort(([, a], [, b]) => b - a)),
    systemCalls: listSystemCalls(instructions),
    ...totalItems(program),
    firstTimeValues: program.firstTimeData.reduce((sum, { values }) => sum + values.length, 0),
    symbols: program.symbols.length,
    sourceFiles: program.sourceMap?.files ?? [],
  };
}

function tally<Key>(keys: readonly Key[]): [Key, number][] {
  const counts = new Map<Key, number>();
  for (const key of keys) counts.set(key, (counts.get(key) ?? 0) + 1);
  return [...counts];
}

function listSystemCalls(instructions: readonly Instruction[]): SystemCall[] {
  const keys = instructions
    .filter(({ info }) => info.base === "CSF")
    .map(({ operands: [library, number] }) => ((library?.value ?? 0) << 16) | (number?.value ?? 0));
  return tally(keys)
    .sort(([a], [b]) => a - b)
    .map(([key, count]) => ({ library: key >> 16, function: key & 0xffff, count }));
}

type ItemKind = "texts" | "dataBlocks" | "ramTexts" | "ramDataBlocks" | "extendedDataBlocks";

function totalItems({ texts, dataBlocks, extendedDataBlocks }: Program): Record<ItemKind, ItemTotals> {
  const total = (contents: readonly ArrayBufferView[]): ItemTotals => ({
    count: contents.length,
    bytes: contents.reduce((sum, { byteLength }) => sum + byteLength, 0),
  });
  return {
    texts: total(texts.filter(({ ram }) => !ram).map(({ bytes }) => bytes)),
    dataBlocks: total(dataBlocks.filter(({ ram }) => !ram).map(({ values }) => values)),
    ramTexts: total(texts.filter(({ ram }) => ram).map(({ bytes }) => bytes)),
    ramDataBlocks: total(dataBlocks.filter(({ ram }) => ram).map(({ values }) => values)),
    extendedDataBlocks: total(extendedDataBlocks.map(({ bytes }) => bytes)),
  };
}
