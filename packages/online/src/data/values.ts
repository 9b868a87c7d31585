import { encodeFloat, formatHex, parseLiteral, shortestFloat, toTicks } from "@pcd-sdk/core/internal";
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
export function parseWord(text: string, timeBaseMs: number): { word: number; unit: DataUnit } | undefined {
  const { kind, value = 0 } = parseLiteral(text) ?? {};
  if (kind === "decimal" || kind === "bit") return { word: value, unit: "decimal" };
  if (kind === "time") return { word: toTicks(value, timeBaseMs), unit: "decimal" };
  if (kind === "pattern") return { word: value >= 0 && value < 2 ** 32 ? value | 0 : value, unit: "hex" };
  // An exponent without a letter is also how a spreadsheet shortens a long integer.
  if (!kind || (kind === "real" && /e/i.test(text))) return undefined;
  const word = encodeFloat(value, kind === "ieee" ? "ieee" : "ffp");
  return word === undefined ? undefined : { word, unit: kind === "ieee" ? "ieee" : "float" };
}
