import type { BaseMnemonic, InstructionGroup } from "@pcd-sdk/isa";
import { CONSTANT_BASE, isTimerOrCounter } from "../machine/memory.ts";
import type { Code, Statement } from "./code.ts";
import { isCell, takesPlainNumber } from "./operand.ts";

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
const FAR_REACHING: readonly BaseMnemonic[] = ["GET", "PUT", "TFRI", "SHIU", "SHID", "ROTU", "ROTD"];
/** These write a run of cells from an operand, at most the 40 bits of ten BCD digits. All others write single cells. */
const SPANNING: readonly BaseMnemonic[] = ["BITO", "BITOR", "DIGO", "DIGOR"];
const SPANNING_GROUPS: readonly InstructionGroup[] = ["double", "special", "communication"];
const MAX_SPAN = 40;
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
  const cells = reachesFar ? undefined : new Set(statements.flatMap(nearCells));
  return {
    cells: cells && cells.size <= MAX_LISTED_CELLS ? Int32Array.from(cells) : undefined,
    measuredTimers: measuresAny ? undefined : measured,
    timerLoads,
  };
}

function isSpanning({ instruction: { info } }: Statement): boolean {
  return SPANNING.includes(info.base) || SPANNING_GROUPS.includes(info.group);
}

function isFarReaching(statement: Statement): boolean {
  const { indexed, base } = statement.instruction.info;
  return indexed || FAR_REACHING.includes(base) || (isSpanning(statement) && statement.bindings.length > 0);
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

function nearCells(statement: Statement): number[] {
  const length = isSpanning(statement) ? MAX_SPAN : 1;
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
