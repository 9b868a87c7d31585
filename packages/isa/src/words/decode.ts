import { MAX_PARAMETERS } from "@pcd-sdk/core/internal";
import { operandInfo } from "../table/instructions.ts";
import type { Instruction, InstructionInfo, Operand, OperandInfo } from "../table/types.ts";
import { checkInstruction } from "./check.ts";
import { encodeChecked, instructionAt, operandOffset } from "./encode.ts";
import { decodeOperandBits, FOLLOWER, LOW_16, OPCODE_SHIFT, OWN_BIT } from "./operand-bits.ts";
import { decodeCondition, decodeTarget } from "./target-bits.ts";

const FOLLOWER_OPCODES: ReadonlySet<number> = new Set(Object.values(FOLLOWER));

/**
 * The instruction that starts at `line`, or undefined where the words are not a valid one. It never throws, and what
 * it returns is in range and encodes to the same words again. A 32-bit value is signed where it may be negative.
 */
export function decodeInstruction(code: ArrayLike<number>, line: number): Instruction | undefined {
  const info = instructionAt(code, line);
  if (!info) return undefined;
  const restCount = info.rest ? countFollowers(code, line + info.length) : 0;
  const operands: Operand[] = [];
  for (let index = 0; index < info.operands.length + restCount; index++) {
    const operand = readOperand(code, line, info, index);
    if (!operand) return undefined;
    operands.push(operand);
  }
  const condition = info.condition === "none" ? undefined : decodeCondition(code[line] ?? 0);
  const instruction = { info, condition, operands, length: info.length + restCount };
  if (checkInstruction(instruction)) return undefined;
  const words = encodeChecked(instruction);
  for (let offset = 0; offset < words.length; offset++) if (words[offset] !== code[line + offset]) return undefined;
  return instruction;
}

function countFollowers(code: ArrayLike<number>, start: number): number {
  let count = 0;
  while (count <= MAX_PARAMETERS && FOLLOWER_OPCODES.has(((code[start + count] ?? 0) & ~OWN_BIT) >>> OPCODE_SHIFT)) {
    count++;
  }
  return count;
}

function readOperand(code: ArrayLike<number>, line: number, info: InstructionInfo, index: number): Operand | undefined {
  const slot = operandInfo(info, index) as OperandInfo;
  const at = line + operandOffset(info, index);
  const word = code[at] ?? 0;
  const opcode = word >>> OPCODE_SHIFT;
  if (slot.kind === "value32") {
    const value = (word << 16) | ((code[at + 1] ?? 0) & LOW_16);
    return { type: "number", value: slot.min < 0 ? value : value >>> 0 };
  }
  if (slot.kind === "target") return { type: slot.types[0] ?? "number", value: decodeTarget(slot, word) };
  if (opcode === (at === line ? info.parameterOpcode : FOLLOWER.parameter)) {
    return { type: "parameter", value: word & LOW_16 };
  }
  const isOwn = word >= OWN_BIT && (at !== line || opcode !== info.opcode);
  return decodeOperandBits(slot, word, isOwn);
}
