import { PcdError } from "./error.ts";

const MANTISSA_LIMIT = 2 ** 24;
// value = mantissa x 2^(exponent field - FFP_BIAS)
const FFP_BIAS = 88;
const scratch = new DataView(new ArrayBuffer(8));

/** The largest magnitude of a Motorola FFP float. @internal */
export const FFP_MAX: number = (MANTISSA_LIMIT - 1) * 2 ** (127 - FFP_BIAS);

/** The number that a register holds as a Motorola FFP float. Exact. */
export function decodeFfp(word: number): number {
  const magnitude = (word >>> 8) * 2 ** ((word & 0x7f) - FFP_BIAS);
  return word & 0x80 && magnitude !== 0 ? -magnitude : magnitude;
}

/**
 * The nearest Motorola FFP float, ties to even, as a signed register value. A magnitude that is too small gives 0; one
 * that is too large, or NaN, throws `core/invalid-value`.
 */
export function encodeFfp(value: number): number {
  // FFP and IEEE single both have 24 significant bits, and FFP's range lies inside IEEE's normal numbers.
  const rounded = Math.fround(value);
  if (!(Math.abs(rounded) <= FFP_MAX)) {
    throw new PcdError("core/invalid-value", `${value} is outside the range of an FFP float (±9.22337e18)`);
  }
  const single = encodeIeee(rounded);
  const exponent = ((single >>> 23) & 0xff) - 62;
  if (exponent < 0) return 0;
  return 0x80000000 | (single << 8) | ((single >>> 31) << 7) | exponent;
}

/** The number that a register holds as an IEEE 754 single. */
export function decodeIeee(word: number): number {
  scratch.setInt32(0, word);
  return scratch.getFloat32(0);
}

/** The nearest IEEE 754 single, as a signed register value. */
export function encodeIeee(value: number): number {
  scratch.setFloat32(0, value);
  return scratch.getInt32(0);
}

/** The number that two registers hold as an IEEE 754 double. */
export function decodeDouble(high: number, low: number): number {
  scratch.setInt32(0, high);
  scratch.setInt32(4, low);
  return scratch.getFloat64(0);
}

/** An IEEE 754 double as two signed register values. */
export function encodeDouble(value: number): [high: number, low: number] {
  scratch.setFloat64(0, value);
  return [scratch.getInt32(0), scratch.getInt32(4)];
}

const MOST_DIGITS = 9;

/** Undefined for a value that the format cannot hold. */
export function encodeFloat(value: number, format: "ffp" | "ieee"): number | undefined {
  if (format === "ffp") return Math.abs(value) <= FFP_MAX ? encodeFfp(value) | 0 : undefined;
  return Number.isFinite(Math.fround(value)) ? encodeIeee(value) | 0 : undefined;
}

/** The number with the fewest digits that gives exactly this word. Not every word has one. */
export function shortestFloat(word: number, format: "ffp" | "ieee"): number | undefined {
  const value = format === "ffp" ? decodeFfp(word) : decodeIeee(word);
  for (let digits = 1; digits <= MOST_DIGITS; digits++) {
    const short = Number(value.toPrecision(digits));
    if (encodeFloat(short, format) === (word | 0)) return short;
  }
  return undefined;
}
