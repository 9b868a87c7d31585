/* The first word of a call or jump: the condition code in bits 15..13, and a number in bits 12..0. */
import type { Condition, OperandInfo } from "../table/types.ts";
import { CONDITIONS } from "./check.ts";

const CONDITION_SHIFT = 13;
const ALWAYS = 7;
const LOW_13 = 0x1fff;

export const CONDITION_MASK: number = ALWAYS << CONDITION_SHIFT;

export function encodeCondition(condition: Condition | undefined): number {
  return (condition === undefined ? ALWAYS : CONDITIONS.indexOf(condition)) << CONDITION_SHIFT;
}

export function decodeCondition(word: number): Condition | undefined {
  return CONDITIONS[(word & CONDITION_MASK) >> CONDITION_SHIFT];
}

/** Only instructions with an opcode of our own take more than 13 bits. They keep the rest in the mode. */
export function encodeTarget(value: number): number {
  return (value & LOW_13) | (value > LOW_13 ? (value >> CONDITION_SHIFT) << 16 : 0);
}

export function decodeTarget(slot: OperandInfo, word: number): number {
  if (slot.min < 0) return (word << 19) >> 19;
  return (word & LOW_13) | (((word >>> 16) & 0xf) << CONDITION_SHIFT);
}
