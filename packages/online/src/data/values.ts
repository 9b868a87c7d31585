import { DECIMAL_NUMBER, encodeFloat, formatHex, parseHex, shortestFloat } from "../numbers.ts";
import type { DataUnit } from "./types.ts";

/**
 * A word that is no proper float is written in hex, so that every word comes back as it was. A float always has its
 * letter: a spreadsheet would turn a bare 21.0 into the integer 21, and in some languages 21.5 into a date.
 */
export function formatWord(word: number, unit: DataUnit = "decimal"): string {
  if (unit === "decimal") return String(word);
  const value = unit === "hex" ? undefined : shortestFloat(word, unit === "float" ? "ffp" : "ieee");
  if (value === undefined) return formatHex(word);
  const digits = String(value).toUpperCase();
  return `${/[.E]/.test(digits) ? digits : `${digits}.0`}${unit === "ieee" ? "I" : "F"}`;
}

/** Each value tells its own unit: `12`, `0FFH`, `1.5` or `1.5F`, and `1.5I`. A decimal is not yet checked for size. */
export function parseWord(text: string): { word: number; unit: DataUnit } | undefined {
  if (/^[+-]?\d+$/.test(text)) return { word: Number(text) || 0, unit: "decimal" };
  const hex = parseHex(text);
  if (hex !== undefined) return { word: hex, unit: "hex" };
  const digits = text.replace(/[fi]$/i, "");
  // This is also how a spreadsheet shortens a long integer.
  if (digits === text && /e/i.test(text)) return undefined;
  const isIeee = /i$/i.test(text);
  const word = DECIMAL_NUMBER.test(digits) ? encodeFloat(Number(digits), isIeee ? "ieee" : "ffp") : undefined;
  return word === undefined ? undefined : { word, unit: isIeee ? "ieee" : "float" };
}
