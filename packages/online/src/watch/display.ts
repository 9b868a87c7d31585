import { type AnyTag, PcdError, parseValue, type Value, type ValueFormat } from "@pcd-sdk/core";
import { formatHex, formatNumber, isBitTag, parseLiteral } from "@pcd-sdk/core/internal";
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

const BARE_DIGITS = {
  hex: { digits: /^[\da-f]+$/i, letter: "H", expected: "up to 8 hex digits" },
  binary: { digits: /^[01 ]+$/, letter: "Q", expected: "up to 32 binary digits" },
};

/** Any display but `auto` shows the register itself, without the symbol's format or scale. */
export function displayTag(tag: AnyTag, display: DisplayFormat): AnyTag {
  const format = REGISTER_FORMATS[display];
  if (format === undefined || tag.type === "TEXT" || isBitTag(tag)) return tag;
  const { scale, offset, unit, min, max, deadband, ...raw } = tag;
  // The limits are those of the scaled value, so a raw one cannot be held against them.
  const isLimited = min !== undefined || max !== undefined;
  const word = isLimited ? ({ ...raw, access: "read" } as const) : raw;
  if (tag.half && BIT_PATTERNS.includes(display)) return { ...word, format: "uint32" };
  return { ...word, format: (tag.type === "T" || tag.type === "C") && format === "uint32" ? "int32" : format };
}

export function formatDisplay(value: Value | string, tag: AnyTag, display: DisplayFormat): string {
  if (typeof value === "string" || tag.type === "TEXT") return JSON.stringify(value);
  if (typeof value === "boolean") return value ? "1" : "0";
  if (display === "hex") return formatHex(value);
  if (display === "binary")
    return bytesOf(value)
      .map((byte) => byte.toString(2).padStart(8, "0"))
      .join(" ");
  if (display === "ascii") return `'${bytesOf(value).map(formatCharacter).join("")}'`;
  return formatNumber(value, tag);
}

/** The reverse of `formatDisplay`. Bare digits are in the base of the display. */
export function parseDisplay(text: string, tag: AnyTag, display: DisplayFormat, timeBaseMs?: number): Value | string {
  if (tag.type === "TEXT") return text;
  const refuse = (expected: string): never => {
    throw new PcdError(
      "core/invalid-value",
      `"${text}" is not a value for ${tag.name ?? "this row"}: write ${expected}`,
    );
  };
  const shown = isBitTag(tag) ? "auto" : display;
  if (shown === "ascii") return parseCharacters(text.trim().replace(/^'(.*)'$/, "$1")) ?? refuse("up to 4 characters");
  const bare = shown === "hex" || shown === "binary" ? BARE_DIGITS[shown] : undefined;
  const written = bare?.digits.test(text.trim()) ? text.replace(/\s/g, "") + bare.letter : text;
  const { kind } = parseLiteral(written) ?? {};
  if (bare && kind !== "pattern" && kind !== "time") return refuse(bare.expected);
  // Beside rows that show the bits of a float, hex could mean those as well as the number.
  const isPlain = /int/.test(tag.format ?? "int32") && tag.scale === undefined && tag.offset === undefined;
  return kind === "pattern" && !isPlain
    ? refuse("a number such as 12 or 21.5")
    : parseValue(written, tag, { timeBaseMs });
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
