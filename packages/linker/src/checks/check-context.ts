import type { PcdSymbol, Position } from "@pcd-sdk/core";
import type { AddressAccess, InstructionInfo, ProgramDevice } from "@pcd-sdk/isa";
import { operandOffset } from "@pcd-sdk/isa";
import type { Layout } from "../code/layout.ts";
import type { Statement } from "../code/statements.ts";
import type { Items } from "../data/items.ts";
import type { Findings } from "../findings.ts";
import type { Settings } from "../settings/settings.ts";
import { positionAt, symbolAt, type Unit, type UnitSymbol } from "../unit.ts";

/** A linked program, as the checks see it. */
export interface CheckContext {
  readonly units: readonly Unit[];
  readonly symbols: readonly PcdSymbol[];
  readonly origins: readonly UnitSymbol[];
  readonly layout: Layout;
  readonly items: Items;
  /** The SBs that the generated COB calls. */
  readonly calledSequences: readonly number[];
  readonly settings: Settings;
  readonly device: ProgramDevice | undefined;
  readonly findings: Findings;
}

/** A check that sees every instruction in one walk through the code, and then draws its conclusions. */
export interface Check {
  /** Whether it needs to see the instructions of a kind. Without this, it sees all. */
  concerns?(info: InstructionInfo): boolean;
  visit(unit: Unit, statement: Statement, accesses: readonly AddressAccess[]): void;
  finish?(): void;
}

export function positionOfOperand(unit: Unit, { line, info }: Statement, operand: number): Position {
  return positionAt(unit, line + operandOffset(info, operand));
}

/** `Pump (O 32)`, or the address alone where the operand names no symbol. */
export function describeOperand(
  unit: Unit,
  { line, info }: Statement,
  { type, address, operand }: AddressAccess,
): string {
  const name = symbolAt(unit, line + operandOffset(info, operand))?.source.name;
  return name === undefined ? `${type} ${address}` : `${name} (${type} ${address})`;
}
