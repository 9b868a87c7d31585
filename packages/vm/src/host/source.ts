import { type CodeLocation, createSymbolLookup, type SymbolLookup, type SymbolType } from "@pcd-sdk/core";
import { findSourcePlace, type Program } from "@pcd-sdk/isa";
import { blockAt } from "../code/code.ts";
import type { Machine } from "../machine/machine.ts";

const lookups = new WeakMap<Program, SymbolLookup>();
const blockNames = new WeakMap<Program, ReadonlyMap<string, string>>();

export function symbolsOf(program: Program): SymbolLookup {
  const lookup = lookups.get(program) ?? createSymbolLookup(program.symbols);
  lookups.set(program, lookup);
  return lookup;
}

export function blockName(program: Program, type: SymbolType, number: number): string | undefined {
  const names =
    blockNames.get(program) ??
    new Map(program.symbols.toReversed().map((symbol) => [`${symbol.type} ${symbol.address}`, symbol.name]));
  blockNames.set(program, names);
  return names.get(`${type} ${number}`);
}

export function locate({ program, code }: Machine, programLine: number): CodeLocation {
  const block = blockAt(code, programLine);
  const name = block && blockName(program, block.type, block.number);
  return {
    programLine,
    ...(block && { block: { type: block.type, number: block.number, ...(name && { name }) } }),
    ...findSourcePlace(program, programLine),
  };
}

export function formatLocation(machine: Machine, programLine: number): string {
  const { file, line, block } = locate(machine, programLine);
  const place = line === undefined ? `program line ${programLine}` : `${file}:${line}`;
  return block ? `${place}, in ${block.type} ${block.number}` : place;
}
