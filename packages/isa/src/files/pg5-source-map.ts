/* The source map of PG5's .pcd, from its table of modules and from the symbols with which Fupla marks its code. */
import { isMedium, type Origin, symbolKey } from "@pcd-sdk/core";
import { listBlocks, type ProgramBlock } from "../blocks.ts";
import type { SourceMap, SourceWire } from "../program.ts";
import { CONSTANT_ROW, ROW_TYPES } from "./pg5-symbols.ts";
import type { Pg5Tables, SymbolRow } from "./pg5-tables.ts";

// Numbers are hexadecimal, pages count from 0 in their block, and a block's name has _ for each dot.
const PAGE_START = /^__FBL_[^_]+_(?<page>[\dA-F]+)___SG_(?<block>.+)$/;
const BOX_START = /^__fbl_[^_]+_(?<page>[\dA-F]+)_(?<box>[\dA-F]+)___SG_(?<block>.+)$/;
const PAGE_END = /^__EOPP___SG_(?<block>.+)_(?<page>[\dA-F]+)$/;
const WIRE = /^__fup_[^_]+_(?<page>[\dA-F]+)_(?<x>[\da-f]+)_(?<y>[\da-f]+)___SG_(?<block>.+)$/;

type NamedBlock = ProgramBlock & { readonly name: string };

/** From `line` to the next mark, the code belongs to `origin`. */
interface Mark {
  readonly line: number;
  readonly blockEnd: number;
  readonly origin: Origin | undefined;
  /** Orders the marks of one line: the end of a page, the start of the next, its first box. */
  readonly rank: number;
}

export function createPg5SourceMap({ publics, modules }: Pg5Tables, code: Uint32Array): SourceMap {
  const blocks = new Map(listBlocks({ code }).map((block) => [`${block.type} ${block.number}`, block]));
  const file = new Int32Array(code.length).fill(-1);
  const origin = new Int32Array(code.length).fill(-1);
  const origins: Origin[] = [];
  const wires: SourceWire[] = [];
  const publicBlocks = nameBlocks(publics, blocks);
  for (const [index, { start, lines, rows }] of modules.entries()) {
    file.fill(index, start, start + lines);
    const localBlocks = nameBlocks(rows, blocks);
    const findBlock = (name: string): NamedBlock | undefined =>
      localBlocks.get(symbolKey(name)) ?? publicBlocks.get(symbolKey(name));
    const marks = rows.flatMap((row) => readMark(row, findBlock) ?? []);
    marks.sort((a, b) => a.line - b.line || a.rank - b.rank);
    for (const [at, mark] of marks.entries()) {
      const end = Math.min(marks[at + 1]?.line ?? code.length, mark.blockEnd);
      if (mark.origin) origin.fill(origins.push(mark.origin) - 1, mark.line, end);
    }
    for (const row of rows) wires.push(...readWire(row, index, findBlock));
  }
  return {
    files: modules.map((module) => module.file),
    origins,
    file,
    line: new Int32Array(code.length),
    origin,
    wires,
  };
}

function nameBlocks(rows: readonly SymbolRow[], blocks: ReadonlyMap<string, ProgramBlock>): Map<string, NamedBlock> {
  return new Map(
    rows.flatMap(({ name, type, value }) => {
      const block = blocks.get(`${ROW_TYPES[type]} ${value}`);
      return block ? [[symbolKey(name.replaceAll(".", "_")), { ...block, name }]] : [];
    }),
  );
}

function readMark(
  { name, type, value }: SymbolRow,
  findBlock: (name: string) => NamedBlock | undefined,
): Mark | undefined {
  if (type !== CONSTANT_ROW) return undefined;
  const matches = [PAGE_END, PAGE_START, BOX_START].map((pattern) => pattern.exec(name)?.groups);
  const rank = matches.findIndex((groups) => groups !== undefined);
  const { block: blockName = "", page = "", box } = matches[rank] ?? {};
  const block = findBlock(blockName);
  if (!block || value >= block.length) return undefined;
  const origin = { block: block.name, blockPage: hex(page) + 1, ...(box !== undefined && { box: hex(box) }) };
  const blockEnd = block.programLine + block.length - 1;
  return { line: block.programLine + value, blockEnd, rank, origin: rank === 0 ? undefined : origin };
}

function readWire(row: SymbolRow, file: number, findBlock: (name: string) => NamedBlock | undefined): SourceWire[] {
  const type = ROW_TYPES[row.type];
  const { block: blockName = "", page = "", x = "", y = "" } = WIRE.exec(row.name)?.groups ?? {};
  const block = findBlock(blockName);
  if (!block || !isMedium(type)) return [];
  const origin = { block: block.name, blockPage: hex(page) + 1 };
  return [{ file, origin, x: hex(x), y: hex(y), type, address: row.value & 0xffff }];
}

function hex(digits: string): number {
  return Number.parseInt(digits, 16);
}
