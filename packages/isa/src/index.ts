/**
 * The instruction set of the Saia PCD: the instruction table, program words, program files and the disassembler.
 *
 * @example
 * ```ts
 * import { decodeInstruction } from "@pcd-sdk/isa";
 *
 * const instruction = decodeInstruction([0x04402038], 0);
 * console.log(instruction?.info.mnemonic, instruction?.operands); // SET [ { type: "O", value: 56 } ]
 * ```
 *
 * @module
 */

export type * from "./object-module.ts";
export type {
  FirstTimeData,
  Program,
  ProgramDataBlock,
  ProgramExtendedDataBlock,
  ProgramText,
  SourceMap,
} from "./program.ts";
export type * from "./program-device.ts";
export { findInstruction, INSTRUCTIONS, instructionLength, operandAccess, operandInfo } from "./table/instructions.ts";
export type { BaseMnemonic } from "./table/opcodes.ts";
export type {
  AccuRule,
  Condition,
  Evidence,
  FieldType,
  Instruction,
  InstructionGroup,
  InstructionInfo,
  OpcodeEvidence,
  Operand,
  OperandAccess,
  OperandInfo,
  OperandKind,
  OperandType,
  StatusFlags,
} from "./table/types.ts";
export { checkInstruction, checkOperand, type InstructionInput, type InstructionProblem } from "./words/check.ts";
export { decodeInstruction } from "./words/decode.ts";
export { encodeInstruction, patchOperand, type WritableWords } from "./words/encode.ts";
