import type { Expression } from "./tree.ts";

const LARGEST_INTEGER = 0xffffffff;
const SHORT_DECIMAL = /^\d{1,9}$/;
const INTEGER_FORMS = [
  { pattern: /^(\d+)$/, radix: 10 },
  { pattern: /^([\da-f]+)h$/i, radix: 16 },
  { pattern: /^([01]+)[qy]$/i, radix: 2 },
];
const TIME = /^T#(?=\d)(?:(\d+)D_?)?(?:(\d+)H_?)?(?:(\d+)M(?!S)_?)?(?:(\d+(?:\.\d{1,3})?)S_?)?(?:(\d+)MS)?$/i;
const TIME_UNITS_MS = [86_400_000, 3_600_000, 60_000, 1000, 1];

/** A decimal, hexadecimal or binary constant, or else what is wrong with it. */
export function readInteger(text: string, column: number): Expression | string {
  if (SHORT_DECIMAL.test(text)) return { kind: "integer", value: Number(text) | 0, column };
  for (const { pattern, radix } of INTEGER_FORMS) {
    const digits = pattern.exec(text)?.[1];
    if (digits === undefined) continue;
    const value = Number.parseInt(digits, radix);
    return value > LARGEST_INTEGER ? `${text} does not fit in 32 bits` : { kind: "integer", value: value | 0, column };
  }
  return `${text} is not a number: write 255, 0FFH, 1010Q or 2.5`;
}

/** A float constant, which a final I marks as IEEE. */
export function readFloat(text: string, column: number): Expression {
  return { kind: "float", value: Number.parseFloat(text), isIeee: /i$/i.test(text), column };
}

/** A `T#` constant, or else what is wrong with it. */
export function readTime(text: string, column: number): Expression | string {
  const amounts = TIME.exec(text);
  if (!amounts) return `${text} is not a time: write T#5S or T#250MS`;
  const total = TIME_UNITS_MS.reduce((sum, unit, index) => sum + unit * Number(amounts[index + 1] ?? 0), 0);
  const milliseconds = Math.round(total);
  return Number.isSafeInteger(milliseconds) ? { kind: "time", milliseconds, column } : `${text} is too long a time`;
}
