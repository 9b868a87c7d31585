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
 * @module isa
 */

export { type AddressAccess, accessesOf, type ItemSize, isAddressType, REGISTER_SPANS, writesRun } from "./accesses.ts";
export { listBlocks, type ProgramBlock } from "./blocks.ts";
export { type DisassembleOptions, disassemble } from "./disassembler/disassemble.ts";
export { formatInstruction } from "./disassembler/format.ts";
export type { NameLookup } from "./disassembler/names.ts";
export { writeProgram } from "./files/image.ts";
export { type ReadProgramOptions, readProgram } from "./files/read-program.ts";
export type {
  AutoRange,
  BlockSection,
  CodeFixup,
  ExtendedDataItem,
  LinkOperator,
  LinkValue,
  ObjectCode,
  ObjectDataBlock,
  ObjectExtendedDataBlock,
  ObjectModule,
  ObjectSection,
  ObjectStep,
  ObjectSymbol,
  ObjectText,
  SegmentSection,
  SymbolMention,
  TextField,
  TextPart,
} from "./object-module.ts";
export type {
  FirstTimeData,
  Program,
  ProgramDataBlock,
  ProgramExtendedDataBlock,
  ProgramText,
  SourceMap,
  SourceWire,
} from "./program.ts";
export {
  digestPassword,
  type ProgramAnalogueChannel,
  type ProgramChannel,
  type ProgramChannelBase,
  type ProgramDevice,
  type ProgramEtherChannel,
  type ProgramIpNode,
  type ProgramMapping,
  type ProgramModule,
  type ProgramPassword,
  type ProgramProfiChannel,
  type ProgramRioStation,
  type ProgramSerialChannel,
} from "./program-device.ts";
export { createProgramInfo, type ProgramContent, readProgramInfo } from "./program-info.ts";
export { findSourcePlace } from "./source-place.ts";
export { type ItemTotals, type ProgramSummary, type SystemCall, summarizeProgram } from "./summary.ts";
export { findInstruction, INSTRUCTIONS, instructionLength, operandAccess, operandInfo } from "./table/instructions.ts";
export type { BaseMnemonic } from "./table/opcodes.ts";
export type {
  AccuRule,
  AffectedFlags,
  Condition,
  FieldType,
  Instruction,
  InstructionEvidence,
  InstructionGroup,
  InstructionInfo,
  OpcodeEvidence,
  Operand,
  OperandAccess,
  OperandInfo,
  OperandKind,
  OperandType,
} from "./table/types.ts";
export { type RunTimeField, replaceTextFields, type TextAddress } from "./texts/fields.ts";
export { readSasiSettings, type SasiSettings } from "./texts/sasi.ts";
export { BAUD_RATES, DIAGNOSTIC_FLAGS, listTextAddresses, SasiText, type SasiTextOptions } from "./texts/sasi-text.ts";
export { TIME_BASE_UNIT_MS, type TimerSettings, timerSettingsOf } from "./timers.ts";
export {
  acceptedType,
  checkInstruction,
  checkOperand,
  type InstructionInput,
  type InstructionProblem,
} from "./words/check.ts";
export { decodeInstruction } from "./words/decode.ts";
export { encodeInstruction, operandOffset, patchOperand, type WritableWords } from "./words/encode.ts";
