import type { BlockType } from "@pcd-sdk/core";
import { BLOCK_COUNTS } from "@pcd-sdk/core/internal";
import type { FieldType, OperandAccess, OperandInfo, OperandType } from "./types.ts";

export const BLOCK_TYPES = Object.keys(BLOCK_COUNTS) as readonly BlockType[];
export const FIELD_TYPES: readonly FieldType[] = ["Q", "N", "B", "W", "L", "D"];
export const BITS: readonly OperandType[] = ["I", "O", "F"];
export const WORDS: readonly OperandType[] = ["R", "T", "C"];
export const ITEMS: readonly OperandType[] = ["TEXT", "DB"];
const MEDIA = [...BITS, ...WORDS];
const NUMBERED: readonly OperandType[] = [...BLOCK_TYPES, "DBX", "SEMA"];

/** Where a K may stand, PG5 takes a bare number for one. */
export function element(name: string, types: readonly OperandType[], access: OperandAccess = "read"): OperandInfo {
  const aliases: OperandType[] = types.includes("K") ? ["number"] : [];
  return { name, kind: "element", types, aliases, min: 0, max: 0xffff, access, indexed: false, parameter: true };
}

/** The same operand, moved by the index register in the X form. */
export function indexed(operand: OperandInfo): OperandInfo {
  return { ...operand, indexed: true };
}

/** The same operand, where it cannot be an FB parameter. */
export function fixed(operand: OperandInfo): OperandInfo {
  return { ...operand, parameter: false };
}

export function number(name: string, min: number, max: number): OperandInfo {
  return { ...element(name, ["number"]), aliases: ["K"], min, max };
}

/** A number to load. A symbol of any type stands for its address. */
export function value16(name: string): OperandInfo {
  return { ...number(name, 0, 0xffff), aliases: ["K", ...MEDIA, ...ITEMS, ...NUMBERED] };
}

export function value32(name: string, min = -0x8000_0000): OperandInfo {
  return { ...fixed(value16(name)), kind: "value32", min, max: 0xffff_ffff };
}

/** An operand that is written as a bare number, or as a symbol of the given type. */
export function numbered(name: string, type: OperandType, access: OperandAccess = "read"): OperandInfo {
  const max = (BLOCK_COUNTS[type as BlockType] ?? 0x1_0000) - 1;
  return { ...element(name, [type], access), aliases: ["number", "K"], max };
}

export function block(type: BlockType): OperandInfo {
  return fixed(numbered(type, type));
}

/** The same operand, in the word of the condition code. */
export function target(operand: OperandInfo): OperandInfo {
  return { ...fixed(operand), kind: "target" };
}

export function indirect(name: string, types: readonly OperandType[]): OperandInfo {
  return { ...fixed(element(name, types)), kind: "indirect" };
}

/** PG5 takes an I where an O is written, since both name the same address. */
export function writtenBit(name: string, types: readonly OperandType[], access: OperandAccess): OperandInfo {
  return { ...element(name, types, access), aliases: ["I"] };
}

export const SOURCE: OperandInfo = element("source", ["R"]);
export const RESULT: OperandInfo = element("result", ["R"], "write");
export const IN_PLACE: OperandInfo = element("register", ["R"], "modify");
export const FIELD: OperandInfo = { ...element("field", FIELD_TYPES), kind: "field" };
export const LINK: OperandInfo = { ...fixed(element("link", ["I", "O"])), kind: "link", max: BLOCK_COUNTS.ST - 1 };
export const ARGUMENT: OperandInfo = {
  ...element("argument", ["number", ...MEDIA, "K", ...ITEMS, "Q", "N", "B", "L", "D"], "unknown"),
  kind: "argument",
  aliases: ["W", ...NUMBERED],
  min: -0x8000,
};
