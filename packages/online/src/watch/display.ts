import {
  type AnyTag,
  type DataBlockTag,
  isBitMedium,
  PcdError,
  type Tag,
  type Value,
  type ValueFormat,
} from "@pcd-sdk/core";
import { DECIMAL_NUMBER, encodeFloat, formatHex, parseHex, shortestFloat } from "../numbers.ts";
import type { DisplayFormat } from "./types.ts";

const REGISTER_FORMATS: Readonly<Record<DisplayFormat, ValueFormat | undefined>> = {
  auto: undefined,
  decimal: "int32",
  unsigned: "uint32",
  hex: "int32",
  binary: "int32",
  float: "ffp",
  ieee: "ieee",
  ascii: "int32",
};

export const DISPLAY_FORMATS = Object.keys(REGISTER_FORMATS) as readonly DisplayFormat[];

const BIT_PATTERNS: readonly DisplayFormat[] = ["hex", "binary", "ascii"];

const BIT_WORDS = new Map([
  ...["1", "on", "true"].map((word) => [word, true] as const),
  ...["0", "off", "false"].map((word) => [word, false] as const),
]);

/** Any display but `auto` shows the register itself, without the symbol's format or scale. */
export function displayTag(tag: AnyTag, display: DisplayFormat): AnyTag {
  const format = REGISTER_FORMATS[display];
  if (format === undefined || tag.type === "TEXT" || isBit(tag)) return tag;
  const { scale, offset, unit, min, max, deadband, ...raw } = tag;
  // The limits are those of the scaled value, so a raw one cannot be held against them.
  const isLimited = min !== undefined || max !== undefined;
  const word = isLimited ? ({ ...raw, access: "read" } as const) : raw;
  if (tag.half && BIT_PATTERNS.includes(display)) return { ...word, format: "uint32" };
  return { ...word, format: (tag.type === "T" || tag.type === "C") && format === "uint32" ? "int32" : format };
}

export function formatDisplay(value: Value | string, tag: AnyTag, display: DisplayFormat): string {
  if (typeof value === "string" || tag.type === "TEXT") return JSON.stringify(value);
  const { format, scale, offset } = tag;
  if (typeof value === "boolean") return value ? "1" : "0";
  if (display === "hex") return formatHex(value);
  if (display === "binary")
    return bytesOf(value)
      .map((byte) => byte.toString(2).padStart(8, "0"))
      .join(" ");
  if (display === "ascii") return `'${bytesOf(value).map(formatCharacter).join("")}'`;
  if ((format !== "ffp" && format !== "ieee") || scale !== undefined || offset !== undefined) return String(value);
  const word = encodeFloat(value, format);
  return String((word === undefined ? undefined : shortestFloat(word, format)) ?? value);
}

/** The reverse of `formatDisplay`. Bare digits are in the base of the display. */
export function parseDisplay(text: string, tag: AnyTag, display: DisplayFormat): Value | string {
  if (tag.type === "TEXT") return text;
  const value = isBit(tag) ? BIT_WORDS.get(text.trim().toLowerCase()) : parseNumber(text.trim(), tag, display);
  if (value !== undefined) return value;
  const expected = isBit(tag) ? "1, 0, on or off" : (EXAMPLES[display] ?? "a number such as 12 or 21.5");
  throw new PcdError("core/invalid-value", `"${text}" is not a value for ${tag.name ?? "this row"}: write ${expected}`);
}

const EXAMPLES: Partial<Record<DisplayFormat, string>> = {
  hex: "up to 8 hex digits",
  binary: "up to 32 binary digits",
  ascii: "up to 4 characters",
};

function parseNumber(
  text: string,
  { format = "int32", scale, offset }: Tag | DataBlockTag,
  display: DisplayFormat,
): number | undefined {
  if (display === "hex") return parseHex(text) ?? parseHex(`${text}H`);
  if (display === "binary") return parseBinary(text.replaceAll(" ", ""));
  if (display === "ascii") return parseCharacters(text.replace(/^'(.*)'$/, "$1"));
  if (DECIMAL_NUMBER.test(text)) return Number(text);
  const word = scale === undefined && offset === undefined ? parseHex(text) : undefined;
  if (format === "uint32") return word && word >>> 0;
  return format === "int32" ? word : undefined;
}

function parseBinary(digits: string): number | undefined {
  return /^[01]{1,32}$/.test(digits) ? Number.parseInt(digits, 2) | 0 : undefined;
}

function parseCharacters(text: string): number | undefined {
  const parts = text.match(/<\d{1,3}>|./gsu) ?? [];
  const bytes = parts.map((part) => (part.length > 2 ? Number(part.slice(1, -1)) : part.charCodeAt(0)));
  const fits = bytes.length >= 1 && bytes.length <= 4 && bytes.every((byte) => byte <= 255);
  return fits ? bytes.reduce((word, byte) => (word << 8) | byte, 0) : undefined;
}

function formatCharacter(byte: number): string {
  const character = String.fromCharCode(byte);
  return /[ -;=-~]/.test(character) ? character : `<${byte}>`;
}

function bytesOf(word: number): number[] {
  return [24, 16, 8, 0].map((shift) => (word >>> shift) & 0xff);
}

function isBit(tag: Tag | DataBlockTag): boolean {
  return isBitMedium(tag.type) || tag.bit !== undefined;
}
