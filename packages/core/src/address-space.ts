import { checkRange, MEDIUM_SIZES, type Medium } from "./address.ts";
import type { DynamicKind } from "./dynamic-range.ts";
import type { PcdSymbol, SymbolType } from "./symbol.ts";

/** How many numbers each type has on the largest CPU. */
export const ADDRESS_COUNTS: Readonly<Record<Medium | "TEXT" | "DB" | "K" | "SEMA", number>> = {
  ...MEDIUM_SIZES,
  ...{ TEXT: 8192, DB: 8192, K: 16384, SEMA: 100 },
};

/** The same for the kinds of code block. */
export const BLOCK_COUNTS = { COB: 32, XOB: 64, PB: 1000, FB: 2000, SB: 96, ST: 6000, TR: 6000 } as const;

type Limit =
  | "flags"
  | "registers"
  | "timersAndCounters"
  | "textsAndDataBlocks"
  | "cobs"
  | "pbs"
  | "fbs"
  | "sbs"
  | "steps";

/** How many numbers each type has on a CPU with the `limits` of the device catalogue, or else on the largest. */
export function addressCountsOf(limits?: Readonly<Record<Limit, number>>): Readonly<Record<SymbolType, number>> {
  const largest = { ...ADDRESS_COUNTS, ...BLOCK_COUNTS, DBX: 0x8000 };
  if (!limits) return largest;
  const { flags: F, registers: R, timersAndCounters: T, textsAndDataBlocks: DB, cobs, pbs, fbs, sbs, steps } = limits;
  return { ...largest, F, R, T, C: T, DB, TEXT: DB, COB: cobs, PB: pbs, FB: fbs, SB: sbs, ST: steps, TR: steps };
}

/** S-Bus has 16 bits for a position in a text or DB. */
export const ITEM_POSITIONS = 65_536;

/** From this number on, texts and DBs are in RAM without being declared so. */
export const FIRST_RAM_ITEM = 4000;

/** Whether the text or DB with this number is in RAM. */
export function isInRam(number: number, isDeclaredInRam = false): boolean {
  return isDeclaredInRam || number >= FIRST_RAM_ITEM;
}

/** The type under which an address is counted: I and O share their numbers, as do T and C, and texts and DBs. */
export function spaceOf<Type extends string>(type: Type): Type | "I" | "T" | "TEXT" {
  return type === "O" ? "I" : type === "C" ? "T" : type === "DB" ? "TEXT" : type;
}

/** The number of addresses that a symbol takes: two for each double. */
export function sizeOf({ type, count = 1, format }: Pick<PcdSymbol, "type" | "count" | "format">): number {
  return type === "R" && format === "double" ? 2 * count : count;
}

/** Why `count` addresses from `address` do not all exist, if they do not. `size` is that of a smaller CPU. */
export function checkAddresses(
  type: SymbolType,
  address: number,
  count = 1,
  size: number = (ADDRESS_COUNTS as Partial<Record<SymbolType, number>>)[type] ?? 0x1_0000,
): string | undefined {
  return checkRange(type, address, count, size);
}

/** Whether a symbol of this type may leave its address to the linker. */
export function canBeDynamic(type: string): boolean {
  return type !== "I" && type !== "O" && type !== "XOB" && type !== "K";
}

/** The type of the symbols in a dynamic range. */
export function typeOfKind(kind: DynamicKind | SymbolType): SymbolType {
  return kind === "RAM TEXT" ? "TEXT" : kind === "RAM DB" ? "DB" : kind;
}
