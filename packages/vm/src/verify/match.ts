/* Decides which values of two programs are the same: by symbol name, and else by address. */

import { isMedium, type PcdSymbol, symbolKey } from "@pcd-sdk/core";
import { sizeOf } from "@pcd-sdk/core/internal";
import type { Program } from "@pcd-sdk/isa";
import { mediumOf, numberOf } from "../code/operand.ts";
import { FLAG_BASE, MEDIUM_BASES, REGISTER_BASE } from "../machine/memory.ts";
import { stemOf } from "./parts.ts";
import { analoguePoint, cellPoint, type Point } from "./points.ts";
import { type Both, both, SIDES } from "./types.ts";
import { entryOf, ITEM_BASE, type Usage } from "./usage.ts";

/** What compilers make up has no meaning outside its own program, and the system symbols describe the build. */
const GENERATED = /^(__|S\.CPU\.)/i;

interface Named {
  readonly symbol: PcdSymbol;
  readonly cells: readonly number[];
}

export interface Matches {
  readonly points: readonly Point[];
  /** The names of what a program writes and the other lacks. */
  readonly unmatched: Both<readonly string[]>;
}

export function matchPoints(programs: Both<Program>, usage: Both<Usage>): Matches {
  const named = both((side) => programs[side].symbols.flatMap(withCells));
  const byName = matchByName(named);
  const points = [...byName, ...matchByAddress(named, byName, usage), ...matchAnalogue(programs)];
  const unmatched = both((side) => {
    const matched = new Set(points.map(({ cells }) => cells?.[side]));
    const isLost = (cell: number): boolean => usage[side].writers.has(cell) && !matched.has(cell);
    const symbols = named[side].filter(({ symbol, cells }) => !GENERATED.test(symbol.name) && cells.some(isLost));
    const hasName = new Set(named[side].flatMap(({ cells }) => cells));
    const bare = [...usage[side].writers.keys()].filter((cell) => isLost(cell) && !hasName.has(cell));
    // Libraries begin the names of their internals with an underscore, and these matter least.
    const names = [...new Set(symbols.map(({ symbol }) => symbol.name))];
    names.sort((a, b) => Number(a.startsWith("_")) - Number(b.startsWith("_")));
    return [...names, ...bare.map((cell) => addressOf(cell, true))];
  });
  return { points, unmatched };
}

function withCells(symbol: PcdSymbol): Named[] {
  const { name, type, address, scope } = symbol;
  if (address === undefined || scope === "external" || /^S\.CPU\./i.test(name)) return [];
  const base = isMedium(type) ? MEDIUM_BASES[type] : type === "TEXT" || type === "DB" ? ITEM_BASE : undefined;
  const length = sizeOf(symbol);
  return base === undefined ? [] : [{ symbol, cells: Array.from({ length }, (_, offset) => base + address + offset) }];
}

/** A local name that several files define is matched file by file. Elements go by the shortest array that has them. */
function matchByName(named: Both<readonly Named[]>): Point[] {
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
      if (kindOf(cells[0]) !== kindOf(cells[1]) || points.has(cells.join())) continue;
      const element = first.cells.length > 1 ? `${fullName}[${index}]` : fullName;
      points.set(cells.join(), cellPoint(element, cells, first.symbol.format ?? second.symbol.format));
    }
  }
  return [...points.values()];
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
function matchByAddress(named: Both<readonly Named[]>, byName: readonly Point[], usage: Both<Usage>): Point[] {
  const taken = new Set(byName.flatMap(({ cells = [] }) => cells));
  const symbols = both((side) => new Map(named[side].flatMap(({ symbol, cells }) => cells.map((c) => [c, symbol]))));
  const isPlacedByBuild = ({ symbol }: Named): boolean => symbol.dynamic === true || GENERATED.test(symbol.name);
  for (const { cells } of named.flat().filter(isPlacedByBuild)) for (const cell of cells) taken.add(cell);
  const used = new Set(usage.flatMap(({ readers, writers }) => [...readers.keys(), ...writers.keys()]));
  return [...used].flatMap((cell) => {
    if (taken.has(cell)) return [];
    const owners = symbols.flatMap((each) => each.get(cell) ?? []);
    const isWritten = usage.some(({ writers }) => writers.has(cell));
    const isShared = owners.length < SIDES.length && usage.every((each) => each.uses(cell));
    if (cell >= FLAG_BASE && !isShared && (isWritten || cell >= ITEM_BASE)) return [];
    const owner = owners.find(({ count = 1 }) => count === 1);
    return [cellPoint(owner?.name ?? addressOf(cell, isWritten), [cell, cell], owners[0]?.format)];
  });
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
