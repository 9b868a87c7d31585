/*
 * A word is a 12-bit opcode, a 4-bit mode and 16 bits of operand. This file turns one operand into the mode and the
 * operand bits, and back. Where the real encoding of a type is unknown, the word gets bit 31 and a mode of our own.
 */
import type { Operand, OperandInfo, OperandType } from "../table/types.ts";

export const OPCODE_SHIFT = 20;
export const OWN_BIT = 0x8000_0000;
export const LOW_16 = 0xffff;
const MODE_SHIFT = 16;

/** The opcodes of the words after an instruction's first. */
export const FOLLOWER = {
  operand: 0x1f4,
  mediumArgument: 0x1f5,
  negativeArgument: 0x1f7,
  numberArgument: 0x1fa,
  itemArgument: 0x1fb,
  parameter: 0x1ff,
} as const;

type TypeTable = Readonly<Partial<Record<OperandType, number>>>;

const LONG_MODES: TypeTable = { F: 1, R: 2 };
const INDIRECT_MODES: TypeTable = { DB: 0x5, R: 0xd };
const SHORT_BASES: TypeTable = { I: 0x2000, O: 0x2000, DB: 0x2000, F: 0x4000, T: 0x6000, C: 0x6000, K: 0xc000 };
const FIELD_BASES: TypeTable = { N: 0x0000, Q: 0x4000, B: 0x6000, D: 0xe000 };
const SHORT_REGISTERS = 0x8000;
const SHORT_SPAN = 0x2000;

/** The position is the mode in a word of our own. Programs store it, so the order is fixed. */
// biome-ignore format: a word list
const OWN_MODES: readonly OperandType[] = [
  "I", "O", "F", "T", "C", "K", "TEXT", "DB", "Q", "N", "B", "W", "L", "D",
];

/** The mode and operand bits of an operand that the slot accepts as `type`, with bit 31 where they are our own. */
export function encodeOperandBits(slot: OperandInfo, type: OperandType, { value, short }: Operand): number {
  if (type === "parameter") return value;
  if (hasOwnEncoding(slot, type)) return OWN_BIT | (OWN_MODES.indexOf(type) << MODE_SHIFT) | value;
  if (slot.kind === "field") return (FIELD_BASES[type] ?? 0) | value;
  if (slot.kind === "indirect") return ((INDIRECT_MODES[type] ?? 0) << MODE_SHIFT) | value;
  if (short && type === "R") return SHORT_REGISTERS | ((value & 0xfff) << 2) | (value >> 12);
  const longMode = short && value < SHORT_SPAN ? undefined : LONG_MODES[type];
  return longMode ? (longMode << MODE_SHIFT) | value : (SHORT_BASES[type] ?? 0) | (value & LOW_16);
}

/** Whether `short` makes a difference to the operand's word. */
export function hasTwoForms({ kind }: OperandInfo, { type, value }: Operand): boolean {
  return (kind === "element" || kind === "argument") && (type === "R" || (type === "F" && value < SHORT_SPAN));
}

function hasOwnEncoding(slot: OperandInfo, type: OperandType): boolean {
  if (slot.kind === "field") return !(type in FIELD_BASES);
  if (slot.kind === "indirect") return !(type in INDIRECT_MODES);
  if (slot.kind === "link") return true;
  // A DB has the bits of an input, so a slot that takes both needs another way. An argument has its own opcode.
  if (type === "DB") return slot.kind === "element" && slot.types.includes("I");
  return type in FIELD_BASES || type === "L";
}

/** The opcode of an operand's word, where it is not the first of the instruction. */
export function followerOpcode(slot: OperandInfo, type: OperandType, value: number): number {
  if (type === "parameter") return FOLLOWER.parameter;
  if (slot.kind !== "argument") return FOLLOWER.operand;
  if (type === "number") return value < 0 ? FOLLOWER.negativeArgument : FOLLOWER.numberArgument;
  return type === "TEXT" || type === "DB" ? FOLLOWER.itemArgument : FOLLOWER.mediumArgument;
}

/** The likeliest reading of an operand's word. The caller proves it by encoding it again. */
export function decodeOperandBits(slot: OperandInfo, word: number, isOwn: boolean): Operand | undefined {
  const mode = (word >>> MODE_SHIFT) & 0xf;
  const bits = word & LOW_16;
  if (isOwn) return operandOf(OWN_MODES[mode], bits);
  if (mode !== 0) {
    const modes = slot.kind === "indirect" ? INDIRECT_MODES : LONG_MODES;
    return operandOf(
      slot.types.find((type) => modes[type] === mode),
      bits,
    );
  }
  if (slot.kind === "argument") return decodeArgument(slot, word >>> OPCODE_SHIFT, bits);
  if (slot.kind === "field") return decodeBased(slot.types, FIELD_BASES, bits);
  const [first] = slot.types;
  if (first === "number" && slot.min < 0) return { type: first, value: signed16(bits) };
  const unmarked = slot.types.find((type) => type !== "R" && !(type in SHORT_BASES));
  return decodeShort(slot.types, bits) ?? operandOf(unmarked, bits);
}

function decodeArgument(slot: OperandInfo, opcode: number, bits: number): Operand | undefined {
  if (opcode === FOLLOWER.numberArgument) return { type: "number", value: bits };
  if (opcode === FOLLOWER.negativeArgument) return { type: "number", value: signed16(bits) };
  if (opcode === FOLLOWER.itemArgument) return decodeShort(["DB"], bits) ?? { type: "TEXT", value: bits };
  return decodeShort(slot.types, bits);
}

function decodeShort(types: readonly OperandType[], bits: number): Operand | undefined {
  if (bits < SHORT_REGISTERS) return decodeBased(types, SHORT_BASES, bits);
  const type = bits >>> 14 === SHORT_REGISTERS >>> 14 ? "R" : "K";
  if (!types.includes(type)) return undefined;
  if (type === "K") return { type, value: bits & 0x3fff };
  return { type, value: ((bits >> 2) & 0xfff) | ((bits & 3) << 12), short: true };
}

function decodeBased(types: readonly OperandType[], bases: TypeTable, bits: number): Operand | undefined {
  const value = bits % SHORT_SPAN;
  const type = types.find((candidate) => bases[candidate] === bits - value);
  return type === "F" ? { type, value, short: true } : operandOf(type, value);
}

function operandOf(type: OperandType | undefined, value: number): Operand | undefined {
  return type && { type, value };
}

function signed16(bits: number): number {
  return (bits << 16) >> 16;
}
