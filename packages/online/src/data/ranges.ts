import { isBitMedium, isMedium, PcdError } from "@pcd-sdk/core";
import { ADDRESS_COUNTS, checkAddresses, ITEM_POSITIONS, parseRange, rawLimits, spaceOf } from "@pcd-sdk/core/internal";
import type { DataRange, DataRun, DataType, DataUnit } from "./types.ts";

const UNIT_LETTERS: Readonly<Record<string, DataUnit>> = {
  "": "decimal",
  D: "decimal",
  H: "hex",
  F: "float",
  I: "ieee",
};

/** Reads `R0-99`, `R12H`, `R55F`, `F0-999`, `DB4000-4002` and the like. Throws `online/invalid-range`. */
export function parseDataRange(text: string): DataRange {
  const refuse = (reason: string): PcdError => new PcdError("online/invalid-range", `"${text}" ${reason}`);
  const [, place = "", letter = ""] = /^(.*?)([DHFI]?)$/s.exec(String(text).trim().toUpperCase()) ?? [];
  const { type, first = 0, last = 0 } = parseRange(place) ?? {};
  if (type === undefined) throw refuse("is not a range such as R0-99, R12H, R55F, F0-999 or DB4000");
  if (type === "I") throw refuse("names inputs, which cannot be restored. O reads the same addresses");
  if (last < first) throw refuse("ends before it starts");
  if (last >= ADDRESS_COUNTS[type]) throw refuse(`is outside ${type} 0..${ADDRESS_COUNTS[type] - 1}`);
  if (letter !== "" && !holdsWords(type)) throw refuse("has a unit, which only R, T, C and DB take");
  return { type, first, last, unit: UNIT_LETTERS[letter] ?? "decimal" };
}

export function formatRange({ type, first, last, unit }: DataRange): string {
  const letter = Object.keys(UNIT_LETTERS).find((key) => UNIT_LETTERS[key] === unit);
  return `${type}${first}${last === first ? "" : `-${last}`}${letter}`;
}

/** `R12`, or `DB4000.3` for an element. */
export function formatPlace({ type, block, start }: Omit<DataRun, "values" | "kind">, offset = 0): string {
  return block === undefined ? `${type}${start + offset}` : `${type}${block}.${start + offset}`;
}

/** The same for all names of one cell. */
export function cellKey({ type, block, start }: DataRun, offset: number): string {
  return [spaceOf(type), block, start + offset].join();
}

export function holdsWords(type: DataType): boolean {
  return !isBitMedium(type) && type !== "TEXT";
}

/** Why the values cannot stand at their place, if they cannot. */
export function findPlaceProblem({ type, block, start, values }: DataRun): string | undefined {
  const isBlock = type === "DB" || type === "TEXT";
  if (!isBlock && (!isMedium(type) || String(type) === "I"))
    return `${type} cannot be written: use R, T, C, O, F, DB or TEXT`;
  if (isBlock !== (block !== undefined)) return "Only a DB or a text has both a number and a position";
  const outside = block === undefined ? undefined : checkAddresses(type, block);
  if (outside) return outside;
  const size = isBlock ? ITEM_POSITIONS : ADDRESS_COUNTS[type];
  if (!checkAddresses(type, start, Math.max(1, values.length), size)) return undefined;
  return `${values.length} value(s) from ${formatPlace({ type, block, start })} go beyond ${size - 1}`;
}

/** The values that an element of this type takes. */
export function limitsOf(type: DataType): readonly [min: number, max: number] {
  return type === "TEXT" ? [0, 255] : isBitMedium(type) ? [0, 1] : rawLimits({ type });
}
