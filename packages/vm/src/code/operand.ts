import { isMedium, type Medium } from "@pcd-sdk/core";
import type { FieldType, Operand, OperandInfo, OperandType } from "@pcd-sdk/isa";
import { CELL_COUNT, CONSTANT_BASE, FLAG_BASE, MEDIUM_BASES, REGISTER_BASE, TIMER_BASE } from "../machine/memory.ts";

// At run time an operand is one integer. Where its place takes nothing but a number, it is that number. Otherwise it
// is a cell (see memory.ts), or one of these tags with a value in the low bits.
const TAG_SHIFT = 24;
const VALUE_MASK = (1 << TAG_SHIFT) - 1;
const NUMBER = 1;
const ITEM = 2;
const FIRST_FIELD = 3;

const FIELD_TYPES: readonly OperandType[] = ["Q", "N", "B", "W", "L", "D"] satisfies FieldType[];

/** Whether the place takes nothing but a number: a count, a block, a semaphore. */
export function takesPlainNumber({ types, kind }: OperandInfo): boolean {
  const [type] = types;
  return kind === "link" || (types.length === 1 && !isMedium(type) && type !== "TEXT");
}

export function packOperand(slot: OperandInfo, operand: Operand): number {
  return takesPlainNumber(slot) || operand.type === "parameter" ? operand.value : tagOperand(operand);
}

export function tagOperand({ type, value }: Operand): number {
  if (isMedium(type)) return MEDIUM_BASES[type] + value;
  if (type === "K") return CONSTANT_BASE + value;
  if (type === "TEXT" || type === "DB") return (ITEM << TAG_SHIFT) | value;
  const field = FIELD_TYPES.indexOf(type);
  return ((field < 0 ? NUMBER : FIRST_FIELD + field) << TAG_SHIFT) | (value & VALUE_MASK);
}

export function isCell(operand: number): boolean {
  return operand < CELL_COUNT;
}

/** One bit for each address space, and one for K. 0 for an operand that is no cell. */
export function cellKind(operand: number): number {
  if (operand < REGISTER_BASE) return operand < FLAG_BASE ? 1 : 2;
  if (operand < CONSTANT_BASE) return operand < TIMER_BASE ? 4 : 8;
  return isCell(operand) ? 16 : 0;
}

/** The kinds of cell that a place takes. */
export function cellKindsOf({ types }: OperandInfo): number {
  return types.reduce((kinds, type) => kinds | cellKind(tagOperand({ type, value: 0 })), 0);
}

/** Whether the operand is a text or a DB. */
export function isItem(operand: number): boolean {
  return operand >> TAG_SHIFT === ITEM;
}

/** Types that share their addresses come out as I, T and DB. */
export function typeOf(operand: number): OperandType {
  if (isCell(operand)) return operand >= CONSTANT_BASE ? "K" : mediumOf(operand);
  return isItem(operand) ? "DB" : (FIELD_TYPES[(operand >> TAG_SHIFT) - FIRST_FIELD] ?? "number");
}

export function mediumOf(cell: number): Medium {
  if (cell < REGISTER_BASE) return cell < FLAG_BASE ? "I" : "F";
  return cell < TIMER_BASE ? "R" : "T";
}

/** The number that stands after the operand's type. */
export function numberOf(operand: number): number {
  if (!isCell(operand)) return (operand << (32 - TAG_SHIFT)) >> (32 - TAG_SHIFT);
  return operand - (operand >= CONSTANT_BASE ? CONSTANT_BASE : MEDIUM_BASES[mediumOf(operand)]);
}

/** For messages. */
export function formatOperand(operand: number): string {
  const type = typeOf(operand);
  const shared: Partial<Record<OperandType, string>> = { I: "I/O", T: "T/C", DB: "text or DB", number: "the number" };
  return `${shared[type] ?? type} ${numberOf(operand)}`;
}
