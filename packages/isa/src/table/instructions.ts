import { FLOAT_INSTRUCTIONS, INTEGER_INSTRUCTIONS } from "./arithmetic.ts";
import { BIT_INSTRUCTIONS } from "./bit.ts";
import { FLOW_INSTRUCTIONS } from "./flow.ts";
import { SYSTEM_INSTRUCTIONS } from "./system.ts";
import type { InstructionInfo, Operand, OperandAccess, OperandInfo } from "./types.ts";
import { WORD_INSTRUCTIONS } from "./word.ts";

/** Every instruction of the PCD, with each X form after its plain form. */
export const INSTRUCTIONS: readonly InstructionInfo[] = [
  ...BIT_INSTRUCTIONS,
  ...WORD_INSTRUCTIONS,
  ...INTEGER_INSTRUCTIONS,
  ...FLOAT_INSTRUCTIONS,
  ...FLOW_INSTRUCTIONS,
  ...SYSTEM_INSTRUCTIONS,
];

const BY_MNEMONIC = new Map(INSTRUCTIONS.map((info) => [info.mnemonic, info]));
const BY_OPCODE = new Map(
  INSTRUCTIONS.flatMap((info) => [[info.opcode, info] as const, [info.parameterOpcode ?? info.opcode, info] as const]),
);

/** The row of a mnemonic in any letter case, or undefined. */
export function findInstruction(mnemonic: string): InstructionInfo | undefined {
  return BY_MNEMONIC.get(mnemonic) ?? BY_MNEMONIC.get(String(mnemonic).toUpperCase());
}

export function findOpcode(opcode: number): InstructionInfo | undefined {
  return BY_OPCODE.get(opcode);
}

/** What the operand at `index` may be, or undefined if the instruction takes fewer. @internal */
export function operandInfo(info: InstructionInfo, index: number): OperandInfo | undefined {
  return info.operands[index] ?? info.rest;
}

/** The program lines of an instruction with that many operands. Their types and values never change it. @internal */
export function instructionLength(info: InstructionInfo, operandCount: number): number {
  return info.length + Math.max(0, operandCount - info.operands.length);
}

/** What an instruction does with one of its operands. Unlike the table, this knows the direction of a TFR. @internal */
export function operandAccess(
  info: InstructionInfo,
  operands: readonly (Operand | undefined)[],
  index: number,
): OperandAccess {
  if (info.base === "TFR" && isItem(operands[1])) return index === 1 ? "write" : "read";
  return operandInfo(info, index)?.access ?? "unknown";
}

export function isItem(operand: Operand | undefined): boolean {
  return operand?.type === "DB" || operand?.type === "TEXT";
}
