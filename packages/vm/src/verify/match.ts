/* Decides which values of two programs are the same: by symbol name, and else by address. */

import { isMedium, type PcdSymbol, symbolKey } from "@pcd-sdk/core";
import { sizeOf } from "@pcd-sdk/core/internal";
import type { Program } from "@pcd-sdk/isa";
import { decodeProgram } from "../code/decode.ts";
import { mediumOf, numberOf } from "../code/operand.ts";
import { FLAG_BASE, MEDIUM_BASES, mediumEnd, REGISTER_BASE, TIMER_BASE } from "../machine/memory.ts";
import { placeMappings } from "../mapping/copies.ts";
import { stemOf } from "./parts.ts";
import { analoguePoint, cellPoint, type Point } from "./points.ts";
import { type Both, both, SIDES, type Side } from "./types.ts";
import { entryOf, ITEM_BASE, MAPPING, type Usage } from "./usage.ts";

/** What compilers make up, and the work registers of PG5's HEAVAC library, have no meaning outside their own program. */
const GENERATED = /^(__|_shmsr\.work\.)/i;
/** These system symbols describe the build. */
const BUILD_SYMBOL = /^S\.CPU\./i;
/** The names that libraries and compilers give, and not the user. */
export const LIBRARY_SYMBOL: RegExp = /^([AS]\.|_)/i;

interface Named {
  readonly symbol: PcdSymbol;
  readonly cells: readonly number[];
}

/** What is known of one program. */
interface Known {
  readonly program: Program;
  readonly usage: Usage;
  readonly named: readonly Named[];
  readonly symbols: ReadonlyMap<number, PcdSymbol>;
  /** By mapped flag, the input or output that it stands for. */
  readonly terminals: ReadonlyMap<number, number>;
}

export interface Matches {
  readonly points: readonly Point[];
  /** The names of what a program writes and the other lacks. */
  readonly unmatched: Both<readonly string[]>;
}

export function matchPoints(programs: Both<Program>, usage: Both<Usage>): Matches {
  const named = both((side) => programs[side].symbols.flatMap(withCells));
  const sides = both((side): Known => {
    const symbols = new Map(named[side].flatMap(({ symbol, cells }) => cells.map((cell) => [cell, symbol])));
    return {
      program: programs[side],
      usage: usage[side],
      named: named[side],
      symbols,
      terminals: terminalsOf(programs[side]),
    };
  });
  const byName = matchByName(sides);
  const inBoth = [...byName, ...matchByAddress(sides, byName)];
  const points = [...inBoth, ...matchWithSpares(sides, inBoth), ...matchAnalogue(programs)];
  const unmatched = both((side) => {
    const matched = new Set(points.map(({ cells }) => cells?.[side]));
    const isLost = (cell: number): boolean =>
      usage[side].writers.has(cell) && !matched.has(cell) && !sides[side].terminals.has(cell);
    const symbols = named[side].filter(({ symbol, cells }) => !GENERATED.test(symbol.name) && cells.some(isLost));
    const bare = [...usage[side].writers.keys()].filter((cell) => isLost(cell) && !sides[side].symbols.has(cell));
    // Libraries begin the names of their internals with an underscore, and these matter least.
    const names = [...new Set(symbols.map(({ symbol }) => symbol.name))];
    names.sort((a, b) => Number(a.startsWith("_")) - Number(b.startsWith("_")));
    return [...names, ...bare.map((cell) => addressOf(cell, true))];
  });
  return { points, unmatched };
}

function withCells(symbol: PcdSymbol): Named[] {
  const { name, type, address, scope } = symbol;
  if (address === undefined || scope === "external" || BUILD_SYMBOL.test(name)) return [];
  const base = isMedium(type) ? MEDIUM_BASES[type] : type === "TEXT" || type === "DB" ? ITEM_BASE : undefined;
  const length = sizeOf(symbol);
  return base === undefined ? [] : [{ symbol, cells: Array.from({ length }, (_, offset) => base + address + offset) }];
}

/** A local name that several files define is matched file by file. Elements go by the shortest array that has them. */
function matchByName(sides: Both<Known>): Point[] {
  const named = both((side) => sides[side].named);
  const byKey = both((side) => {
    const groups = new Map<string, Named[]>();
    for (const entry of named[side]) entryOf(groups, symbolKey(entry.symbol.name), () => []).push(entry);
    return groups;
  });
  const points = new Map<string, Point>();
  for (const first of named[0].toSorted((a, b) => a.cells.length - b.cells.length)) {
    const { name, file = "" } = first.symbol;
    const namesakes = both((side) => byKey[side].get(symbolKey(name)) ?? []);
    const isUnique = namesakes.every(({ length }) => length === 1);
    const second = namesakes[1].find(({ symbol }) => isUnique || isSameScope(symbol, first.symbol));
    if (!second || GENERATED.test(name)) continue;
    const fullName = isUnique || first.symbol.scope === "public" ? name : `${file}:${name}`;
    for (const [index, cell] of first.cells.slice(0, second.cells.length).entries()) {
      const cells: Both<number> = [cell, second.cells[index] ?? 0];
      if (kindOf(cells[0]) !== kindOf(cells[1])) continue;
      const element = first.cells.length > 1 ? `${fullName}[${index}]` : fullName;
      const format = first.symbol.format ?? second.symbol.format;
      for (const pair of throughMapping(sides, cells))
        entryOf(points, pair.join(), () => cellPoint(element, pair, format));
    }
  }
  return [...points.values()];
}

/** A mapped flag stands for its terminal, so that a module may move to another slot or be used without a mapping. */
function throughMapping(sides: Both<Known>, cells: Both<number>): Both<number>[] {
  const [first, second] = both((side) => sides[side].terminals.get(cells[side]));
  if (first === second) return [cells];
  const terminals: Both<number> = [first ?? cells[0], second ?? cells[1]];
  return first === undefined || second === undefined ? [terminals] : [cells, terminals];
}

function terminalsOf(program: Program): Map<number, number> {
  const toFlags = placeMappings(program).filter(({ type }) => type === "F");
  return new Map(
    toFlags.flatMap(({ module, direction, cell }) =>
      module[`${direction}s`].map((offset) => [cell + offset, MEDIUM_BASES.I + module.base + offset] as const),
    ),
  );
}

function isSameScope(a: PcdSymbol, b: PcdSymbol): boolean {
  return a.scope === b.scope && (a.scope === "public" || stemOf(a.file ?? "") === stemOf(b.file ?? ""));
}

function kindOf(cell: number): "bit" | "word" | "item" {
  return cell < REGISTER_BASE ? "bit" : cell < ITEM_BASE ? "word" : "item";
}

/**
 * An input or output is the same terminal under any name. Another fixed address is the same value if neither program
 * writes it, or if both use it and have not given it different names: each may have scratch space of its own.
 */
function matchByAddress(sides: Both<Known>, byName: readonly Point[]): Point[] {
  const taken = new Set(byName.flatMap(({ cells = [] }) => cells));
  const isPlacedByBuild = ({ symbol }: Named): boolean => symbol.dynamic === true || GENERATED.test(symbol.name);
  const placed = sides.flatMap(({ named }) => named.filter(isPlacedByBuild));
  for (const { cells } of placed) for (const cell of cells) if (cell >= FLAG_BASE) taken.add(cell);
  const used = new Set(sides.flatMap(({ usage }) => [...usage.readers.keys(), ...usage.writers.keys()]));
  const free = [...used].filter((cell) => !taken.has(cell));
  // Where no result has a name, the addresses are all that the user goes by.
  const hasNamedResult = byName.some(({ cells: [cell = -1] = [] }) => sides[0].usage.writers.has(cell));
  const scratch = hasNamedResult ? findScratch(sides, free) : new Set();
  return free.flatMap((cell) => {
    const owners = sides.flatMap(({ symbols }) => symbols.get(cell) ?? []);
    const isWritten = sides.some(({ usage }) => usage.writers.has(cell));
    const isUsedByBoth = sides.every(({ usage }) => usage.uses(cell));
    const isShared = isUsedByBoth && owners.length < SIDES.length && !scratch.has(cell);
    const isOwnConstant = !isUsedByBoth && sides.some((side) => hasFirstTimeValue(side, cell));
    if (cell >= FLAG_BASE && !isShared && (isWritten || isOwnConstant || cell >= ITEM_BASE)) return [];
    const owner = owners.find(({ name, count = 1 }) => count === 1 && !GENERATED.test(name));
    const point = cellPoint(owner?.name ?? addressOf(cell, isWritten), [cell, cell], owners[0]?.format);
    return { ...point, isOnlyStimulated: !isWritten && !isUsedByBoth };
  });
}

/**
 * The cells that both programs write only to read them again, so that their effect shows elsewhere. A register, timer or
 * counter that has the same place and instructions in both is left out: it shows another preset at once.
 */
function findScratch(sides: Both<Known>, cells: readonly number[]): Set<number> {
  const linesOf = (uses: Usage["readers"], cell: number): number[] =>
    Array.from(uses.get(cell)?.values() ?? [], ({ line }) => line);
  const [first, second] = both((side) => {
    const { usage, program } = sides[side];
    const mnemonicAt = (line: number): string => decodeProgram(program).statements[line]?.instruction.info.base ?? "";
    const internal = cells.flatMap((cell) => {
      const [reads, writes] = [linesOf(usage.readers, cell), linesOf(usage.writers, cell)];
      const isReadAgain = reads.some((line) => !writes.includes(line) || mnemonicAt(line) === "DYN");
      const lines = [...reads, ...writes].sort((a, b) => a - b);
      return cell >= FLAG_BASE && cell < ITEM_BASE && writes.length > 0 && isReadAgain ? { cell, lines } : [];
    });
    internal.sort((a, b) => (a.lines[0] ?? 0) - (b.lines[0] ?? 0));
    return new Map(internal.map(({ cell, lines }, rank) => [cell, `${rank} ${lines.map(mnemonicAt)}`]));
  });
  const isScratch = (cell: number): boolean =>
    second.has(cell) && (kindOf(cell) === "bit" || first.get(cell) !== second.get(cell));
  return new Set([...first.keys()].filter(isScratch));
}

/** The inputs and outputs that one program alone has. In the other, a cell that it never uses stands in for each. */
function matchWithSpares(sides: Both<Known>, matched: readonly Point[]): Point[] {
  const taken = both((side) => new Set(matched.flatMap(({ cells }) => cells?.[side] ?? [])));
  const spareIn = (side: Side, like: number): number => {
    const { usage, symbols } = sides[side];
    let cell = mediumEnd(kindOf(like) === "bit" ? FLAG_BASE : REGISTER_BASE) - 1;
    while (taken[side].has(cell) || usage.uses(cell) || symbols.has(cell) || hasFirstTimeValue(sides[side], cell))
      cell--;
    taken[side].add(cell);
    return cell;
  };
  return SIDES.flatMap((side) => {
    const { usage, symbols } = sides[side];
    return [...new Set([...usage.readers.keys(), ...usage.writers.keys()])].flatMap((cell) => {
      const [symbol, isWritten] = [symbols.get(cell), usage.writers.has(cell)];
      const isUsers = symbol !== undefined && !LIBRARY_SYMBOL.test(symbol.name);
      const isRead = [...(usage.readers.get(cell)?.values() ?? [])].some(({ line }) => line !== MAPPING);
      const isInput = isUsers && isRead && !isWritten && cell < TIMER_BASE && !hasFirstTimeValue(sides[side], cell);
      if (taken[side].has(cell) || (cell >= FLAG_BASE && !isInput)) return [];
      const name = symbol && sizeOf(symbol) === 1 ? symbol.name : addressOf(cell, isWritten);
      const cells = both((each) => (each === side ? cell : spareIn(each, cell)));
      return { ...cellPoint(name, cells, symbol?.format), isOnlyStimulated: !isWritten };
    });
  });
}

function hasFirstTimeValue({ program }: Known, cell: number): boolean {
  return program.firstTimeData.some(
    ({ type, address, values }) => values[cell - MEDIUM_BASES[type] - address] !== undefined,
  );
}

function addressOf(cell: number, isWritten: boolean): string {
  if (cell >= ITEM_BASE) return `text or DB ${cell - ITEM_BASE}`;
  return `${cell < FLAG_BASE && isWritten ? "O" : mediumOf(cell)} ${numberOf(cell)}`;
}

function matchAnalogue(programs: Both<Program>): Point[] {
  const [first, second] = both((side) =>
    (programs[side].device?.modules ?? []).flatMap(({ base, analogue }) => analogue.map((c) => analoguePoint(base, c))),
  );
  return first.filter(({ name }) => second.some((other) => other.name === name));
}
