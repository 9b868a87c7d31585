import { describeValue, PcdError } from "./error.ts";

/** Inputs, outputs and flags: one bit each. */
export type BitMedium = "I" | "O" | "F";
/** Registers, timers and counters: one number each. */
export type WordMedium = "R" | "T" | "C";
/** A kind of PCD memory. I and O share one address space, and so do T and C. */
export type Medium = BitMedium | WordMedium;

/** The number of addresses of each medium on the largest CPU. */
export const MEDIUM_SIZES: Readonly<Record<Medium, number>> = {
  I: 8192,
  O: 8192,
  F: 16384,
  R: 16384,
  T: 1600,
  C: 1600,
};

const ADDRESS = /^\s*([IOFRTC])\s*(-?\d+)\s*$/i;
// A look-up gives the engine's own copy of the letter, which every later comparison is quicker with.
const MEDIA_BY_LETTER: Readonly<Record<string, string>> = Object.fromEntries(
  Object.keys(MEDIUM_SIZES).flatMap((type) => [type, type.toLowerCase()].map((letter) => [letter, type])),
);

/** One element of a medium. */
export interface Address<M extends Medium = Medium> {
  readonly type: M;
  readonly address: number;
}

/** Whether `type` is one of I, O, F, R, T and C. @internal */
export function isMedium(type: unknown): type is Medium {
  return typeof type === "string" && Object.hasOwn(MEDIUM_SIZES, type);
}

/** Whether `type` is I, O or F. @internal */
export function isBitMedium(type: unknown): type is BitMedium {
  return type === "I" || type === "O" || type === "F";
}

/** Why `count` addresses from `address` are not all below `size`, if they are not. */
export function checkRange(type: string, address: number, count: number, size: number): string | undefined {
  if (Number.isInteger(address) && address >= 0 && address + count <= size) return undefined;
  const range = count > 1 ? `${address}..${address + count - 1}` : describeValue(address);
  return `${type} ${range} is outside ${type} 0..${size - 1}`;
}

/** Throws `core/invalid-address` unless `count` elements from `start` lie inside the medium. @internal */
export function requireRange({ type, address }: Address, count = 1): void {
  if (!isMedium(type)) {
    throw new PcdError("core/invalid-address", `${describeValue(type)} is not a medium: use I, O, F, R, T or C`);
  }
  const problem = checkRange(type, address, count, MEDIUM_SIZES[type]);
  if (problem) throw new PcdError("core/invalid-address", problem);
}

/**
 * Reads `R 100`, `r100` and the like. Returns undefined for text of another shape, such as a symbol name, and throws
 * `core/invalid-address` for a number outside the medium.
 */
export function parseAddress(text: string): Address | undefined {
  const match = ADDRESS.exec(text);
  return match ? checked(MEDIA_BY_LETTER[match[1] ?? ""] as Medium, Number(match[2])) : undefined;
}

/** Writes an address as IL does: `R 100`. */
export function formatAddress({ type, address }: Address): string {
  return `${type} ${address}`;
}

function checked<M extends Medium>(type: M, address: number): Address<M> {
  const result = { type, address };
  requireRange(result);
  return result;
}

/** The input at `address`. */
export const I = (address: number): Address<"I"> => checked("I", address);
/** The output at `address`. */
export const O = (address: number): Address<"O"> => checked("O", address);
/** The flag at `address`. */
export const F = (address: number): Address<"F"> => checked("F", address);
/** The register at `address`. */
export const R = (address: number): Address<"R"> => checked("R", address);
/** The timer at `address`. */
export const T = (address: number): Address<"T"> => checked("T", address);
/** The counter at `address`. */
export const C = (address: number): Address<"C"> => checked("C", address);
