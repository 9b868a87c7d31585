import { parseInteger, parseTime } from "@pcd-sdk/core/internal";
import type { Expression } from "./tree.ts";

const LARGEST_INTEGER = 0xffffffff;
const SHORT_DECIMAL = /^\d{1,9}$/;

/** A decimal, hexadecimal or binary constant, or else what is wrong with it. */
export function readInteger(text: string, column: number): Expression | string {
  if (SHORT_DECIMAL.test(text)) return { kind: "integer", value: Number(text) | 0, column };
  const value = parseInteger(text);
  if (value === undefined) return `${text} is not a number: write 255, 0FFH, 1010Q or 2.5`;
  return value > LARGEST_INTEGER ? `${text} does not fit in 32 bits` : { kind: "integer", value: value | 0, column };
}

/** A float constant, which a final I marks as IEEE. */
export function readFloat(text: string, column: number): Expression {
  return { kind: "float", value: Number.parseFloat(text), isIeee: /i$/i.test(text), column };
}

/** A `T#` constant, or else what is wrong with it. */
export function readTime(text: string, column: number): Expression | string {
  const milliseconds = parseTime(text);
  if (milliseconds === undefined) return `${text} is not a time: write T#5S or T#250MS`;
  return Number.isSafeInteger(milliseconds) ? { kind: "time", milliseconds, column } : `${text} is too long a time`;
}
