import type { BaseMnemonic } from "@pcd-sdk/isa";
import { CONSTANT_BASE, isTimerOrCounter } from "../machine/memory.ts";
import type { Code, Statement } from "./code.ts";
import { SWITCH_OPS } from "./op-table.ts";
import { isCell, takesPlainNumber } from "./operand.ts";

/** What a program can touch, as far as its code tells. */
export interface Footprint {
  /** The cells that it can change. Undefined if that may be any. */
  readonly cells: Int32Array | undefined;
  /** The timers and counters whose value it uses, rather than only whether they are 0. Undefined if that may be any. */
  readonly measuredTimers: ReadonlySet<number> | undefined;
  /** By timer, the constants that it loads. */
  readonly timerLoads: ReadonlyMap<number, readonly number[]>;
}

/** No other instruction than these, and the X forms, reaches further from an operand than ten BCD digits. */
const FAR_REACHING: readonly BaseMnemonic[] = ["GET", "PUT", "TFRI", "SHIU", "SHID", "ROTU", "ROTD"];
const NEAR_REACH = 40;
const CONTACTS: readonly BaseMnemonic[] = ["STH", "STL", "ANH", "ANL", "ORH", "ORL", "XOR"];

const footprints = new WeakMap<Code, Footprint>();

export function footprintOf(code: Code): Footprint {
  const footprint = footprints.get(code) ?? measure(code.statements.filter((statement) => statement !== undefined));
  footprints.set(code, footprint);
  return footprint;
}

function measure(statements: readonly Statement[]): Footprint {
  const infos = statements.map(({ instruction }) => instruction.info);
  const reachesFar = infos.some((info) => info.indexed || FAR_REACHING.includes(info.base));
  const { measured, timerLoads } = findTimerUses(statements);
  const measuresAny = reachesFar && (measured.size > 0 || infos.some((info) => info.base === "TFRI"));
  return {
    cells: reachesFar ? undefined : Int32Array.from(new Set(statements.flatMap(nearCells))),
    measuredTimers: measuresAny ? undefined : measured,
    timerLoads,
  };
}

function findTimerUses(statements: readonly Statement[]): { measured: Set<number>; timerLoads: Map<number, number[]> } {
  const measured = new Set<number>();
  const timerLoads = new Map<number, number[]>();
  for (const statement of statements) {
    const { instruction, needsBinding, operands } = statement;
    const { base } = instruction.info;
    for (const timer of namedCells(statement).filter(isTimerOrCounter)) {
      const loads = timerLoads.get(timer) ?? [];
      if (!needsBinding && (base === "LD" || base === "LDL")) timerLoads.set(timer, [...loads, operands[1] ?? 0]);
      else if (needsBinding || !CONTACTS.includes(base)) measured.add(timer);
    }
  }
  return { measured, timerLoads };
}

function nearCells(statement: Statement): number[] {
  const length = statement.instruction.info.base in SWITCH_OPS ? 1 : NEAR_REACH;
  return namedCells(statement)
    .flatMap((first) => Array.from({ length }, (_, offset) => first + offset))
    .filter((cell) => cell < CONSTANT_BASE);
}

function namedCells({ instruction: { info, operands: written }, operands }: Statement): number[] {
  return operands.filter((operand, position) => {
    const slot = info.operands[position] ?? info.rest;
    return slot && !takesPlainNumber(slot) && written[position]?.type !== "parameter" && isCell(operand);
  });
}
