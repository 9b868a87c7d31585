import { decodeFfp, decodeIeee, encodeFfp, encodeIeee, FFP_MAX } from "@pcd-sdk/core";

export type FloatFormat = "ffp" | "ieee";

export const DECIMAL_NUMBER: RegExp = /^[+-]?(?:\d+(?:\.\d*)?|\.\d+)(?:e[+-]?\d+)?$/i;
const HEX_NUMBER = /^(?:0x([\da-f]{1,8})|0?([\da-f]{1,8})h)$/i;
const MOST_DIGITS = 9;

/** The signed word for `0xFF` or `0FFH`. */
export function parseHex(text: string): number | undefined {
  const digits = HEX_NUMBER.exec(text)?.slice(1).join("");
  return digits === undefined ? undefined : Number.parseInt(digits, 16) | 0;
}

/** As IL writes it, with a leading digit. */
export function formatHex(word: number): string {
  return `${(word >>> 0)
    .toString(16)
    .toUpperCase()
    .padStart(8, "0")
    .replace(/^[A-F]/, "0$&")}H`;
}

/** Undefined for a value that the format cannot hold. */
export function encodeFloat(value: number, format: FloatFormat): number | undefined {
  if (format === "ffp") return Math.abs(value) <= FFP_MAX ? encodeFfp(value) | 0 : undefined;
  return Number.isFinite(Math.fround(value)) ? encodeIeee(value) | 0 : undefined;
}

/** The number with the fewest digits that gives exactly this word. Not every word has one. */
export function shortestFloat(word: number, format: FloatFormat): number | undefined {
  const value = format === "ffp" ? decodeFfp(word) : decodeIeee(word);
  for (let digits = 1; digits <= MOST_DIGITS; digits++) {
    const short = Number(value.toPrecision(digits));
    if (encodeFloat(short, format) === (word | 0)) return short;
  }
  return undefined;
}
