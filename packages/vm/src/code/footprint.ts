import { isMedium } from "@pcd-sdk/core";
import { accessesOf, type BaseMnemonic, writesRun } from "@pcd-sdk/isa";
import { CONSTANT_BASE, isTimerOrCounter, MEDIUM_BASES } from "../machine/memory.ts";
import type { Code, Statement } from "./code.ts";

/** What a program can touch, as far as its code tells. */
export interface Footprint {
  /** The cells that it can change. Undefined if that may be any, or if they are very many. */
  readonly cells: Int32Array | undefined;
  /** The timers and counters whose value it uses, rather than only whether they are 0. Undefined if that may be any. */
  readonly measuredTimers: ReadonlySet<number> | undefined;
  /** By timer, the constants that it loads. */
  readonly timerLoads: ReadonlyMap<number, readonly number[]>;
}

/** These, and the X forms, may write anywhere. */
const FAR_REACHING: readonly BaseMnemonic[] = ["GET", "PUT", "TFRI"];
/** Beyond this, copying all the media at once is quicker than visiting the listed cells. */
const MAX_LISTED_CELLS = 4000;
const CONTACTS: readonly BaseMnemonic[] = ["STH", "STL", "ANH", "ANL", "ORH", "ORL", "XOR"];

const footprints = new WeakMap<Code, Footprint>();

export function footprintOf(code: Code): Footprint {
  const footprint = footprints.get(code) ?? measure(code.statements.filter((statement) => statement !== undefined));
  footprints.set(code, footprint);
  return footprint;
}

function measure(statements: readonly Statement[]): Footprint {
  const reachesFar = statements.some(isFarReaching);
  const { measured, timerLoads } = findTimerUses(statements);
  const measuresAny =
    reachesFar && (measured.size > 0 || statements.some(({ instruction }) => instruction.info.base === "TFRI"));
  const cells = reachesFar ? undefined : new Set(statements.flatMap(namedCells));
  return {
    cells: cells && cells.size <= MAX_LISTED_CELLS ? Int32Array.from(cells) : undefined,
    measuredTimers: measuresAny ? undefined : measured,
    timerLoads,
  };
}

function isFarReaching({ instruction: { info }, bindings }: Statement): boolean {
  return info.indexed || FAR_REACHING.includes(info.base) || (bindings.length > 0 && writesRun(info));
}

function findTimerUses(statements: readonly Statement[]): { measured: Set<number>; timerLoads: Map<number, number[]> } {
  const measured = new Set<number>();
  const timerLoads = new Map<number, number[]>();
  for (const statement of statements) {
    const { instruction, bindings, operands } = statement;
    const isFixed = bindings.length === 0;
    const { base } = instruction.info;
    for (const timer of namedCells(statement).filter(isTimerOrCounter)) {
      const loads = timerLoads.get(timer) ?? [];
      if (isFixed && (base === "LD" || base === "LDL")) timerLoads.set(timer, [...loads, operands[1] ?? 0]);
      else if (!isFixed || !CONTACTS.includes(base)) measured.add(timer);
    }
  }
  return { measured, timerLoads };
}

/** The cells that the operands cover. An FB parameter counts where the FB is called. */
function namedCells({ instruction }: Statement): number[] {
  return accessesOf(instruction, () => 1).flatMap(({ type, address, count }) => {
    if (!isMedium(type)) return [];
    const first = MEDIUM_BASES[type] + address;
    return Array.from({ length: Math.min(count, CONSTANT_BASE - first) }, (_, offset) => first + offset);
  });
}
