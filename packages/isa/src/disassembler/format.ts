import { oneLine } from "@pcd-sdk/core/internal";
import { operandInfo } from "../table/instructions.ts";
import type { Instruction, Operand, OperandInfo } from "../table/types.ts";

export const INDENT = " ".repeat(8);

/** An instruction on one line, for a debugger or a log: `ADD R 1, K 2, R 3`. IL has a line for each operand. */
export function formatInstruction({ info, condition, operands }: Instruction): string {
  const texts = operands.map((operand, index) => formatOperand(operandInfo(info, index), operand));
  return [info.mnemonic, condition, texts.join(", ")].filter(Boolean).join(" ");
}

export function formatOperand(slot: OperandInfo | undefined, { type, value }: Operand): string {
  if (type === "parameter") return `= ${value}`;
  const isImplied = type === slot?.types[0] && !slot.types.includes("K") && slot.aliases.includes("number");
  if (type === "number" || isImplied) return formatNumber(value);
  return `${type === "TEXT" ? "X" : type} ${value}`;
}

/** In decimal where the digits alone fit a signed 32-bit integer. */
export function formatNumber(value: number): string {
  return Math.abs(value) <= 0x7fff_ffff ? String(value) : formatHex(value);
}

export function formatHex(word: number): string {
  return `0${(word >>> 0).toString(16).toUpperCase().padStart(8, "0")}H`;
}

/** Users' text in a comment, which a line end would leave. */
export function formatComment(text: string): string {
  return `; ${oneLine(text).trim()}`;
}
