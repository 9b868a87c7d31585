import { PcdError } from "@pcd-sdk/core";
import { findOpcode, instructionLength, operandInfo } from "../table/instructions.ts";
import type { InstructionInfo, Operand, OperandInfo } from "../table/types.ts";
import {
  acceptedType,
  checkInstruction,
  checkOperand,
  type InstructionInput,
  type InstructionProblem,
} from "./check.ts";
import { encodeOperandBits, FOLLOWER, followerOpcode, LOW_16, OPCODE_SHIFT } from "./operand-bits.ts";
import { CONDITION_MASK, encodeCondition, encodeTarget } from "./target-bits.ts";

/** Program words that can be changed in place. @internal */
export type WritableWords = Uint32Array | number[];

const FOLLOWER_WORD = FOLLOWER.operand << OPCODE_SHIFT;

/** The program words of an instruction. Throws the problem that `checkInstruction` would return. */
export function encodeInstruction(instruction: InstructionInput): number[] {
  const problem = checkInstruction(instruction);
  if (problem) throw new PcdError(problem.code, problem.message);
  return encodeChecked(instruction);
}

export function encodeChecked({ info, condition, operands }: InstructionInput): number[] {
  const hasConditionBits = info.condition !== "none" || info.operands[0]?.kind === "target";
  const words = new Array<number>(instructionLength(info, operands.length));
  words[0] = ((info.opcode << OPCODE_SHIFT) | (hasConditionBits ? encodeCondition(condition) : 0)) >>> 0;
  for (let offset = 1; offset < words.length; offset++) words[offset] = FOLLOWER_WORD;
  for (let index = 0; index < operands.length; index++) {
    const operand = operands[index];
    if (operand) writeOperand(words, 0, info, index, operand);
  }
  return words;
}

/**
 * Sets one operand of the instruction that starts at `line`, and keeps its condition code. Where the operand does not
 * fit, nothing changes and the problem is returned. @internal
 */
export function patchOperand(
  code: WritableWords,
  line: number,
  index: number,
  operand: Operand,
): InstructionProblem | undefined {
  const info = instructionAt(code, line);
  if (!info || index < 0 || line + operandOffset(info, index) >= code.length) {
    throw new PcdError("core/invalid-argument", `No instruction with an operand ${index} starts at line ${line}`);
  }
  const problem = checkOperand(info, index, operand);
  if (!problem) writeOperand(code, line, info, index, operand);
  return problem;
}

/** The row of the instruction whose first word is at `line`, whatever its operands. */
export function instructionAt(code: ArrayLike<number>, line: number): InstructionInfo | undefined {
  const opcode = (code[line] ?? 0) >>> OPCODE_SHIFT;
  const info = findOpcode(opcode);
  if (info) return info;
  // A first operand in an encoding of our own adds bit 31 to a real opcode.
  const real = findOpcode(opcode & 0x7ff);
  return real?.operands[0]?.kind === "indirect" ? real : undefined;
}

/**
 * The word of an operand, counted from the instruction's first. A 32-bit value is always the last operand. @internal
 */
export function operandOffset(info: InstructionInfo, index: number): number {
  return info.operands.length === 0 ? index + 1 : index;
}

function writeOperand(code: WritableWords, line: number, info: InstructionInfo, index: number, operand: Operand): void {
  const slot = operandInfo(info, index) as OperandInfo;
  const type = acceptedType(slot, operand.type) ?? operand.type;
  const at = line + operandOffset(info, index);
  if (slot.kind === "value32") {
    code[at] = FOLLOWER_WORD | (operand.value >>> 16);
    code[at + 1] = FOLLOWER_WORD | (operand.value & LOW_16);
  } else if (slot.kind === "target") {
    code[at] = ((info.opcode << OPCODE_SHIFT) | ((code[at] ?? 0) & CONDITION_MASK) | encodeTarget(operand.value)) >>> 0;
  } else {
    const first = type === "parameter" ? (info.parameterOpcode ?? info.opcode) : info.opcode;
    const opcode = at === line ? first : followerOpcode(slot, type, operand.value);
    code[at] = ((opcode << OPCODE_SHIFT) | encodeOperandBits(slot, type, operand)) >>> 0;
  }
}
