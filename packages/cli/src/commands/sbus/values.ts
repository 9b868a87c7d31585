import {
  formatAddress,
  PcdError,
  resolveReference,
  type Tag,
  tagWidth,
  type Value,
  type ValueFormat,
} from "@pcd-sdk/core";
import type { Client } from "@pcd-sdk/sbus";
import { Option } from "commander";

/** A value's place, with the name under which it is printed. */
export interface NamedTag {
  readonly name: string;
  readonly tag: Tag;
}

const BIT_WORDS = new Map<string, boolean>([
  ["true", true],
  ["on", true],
  ["false", false],
  ["off", false],
]);

export function formatOption(): Option {
  const formats: readonly ValueFormat[] = ["int32", "uint32", "ffp", "ieee", "double"];
  return new Option(
    "--format <format>",
    "how registers are read and written (default: as the symbol says, or int32)",
  ).choices(formats);
}

/** The elements that an address, a symbol, an array or a range such as `R10..19` stands for. */
export function expand(text: string, client: Client, format: ValueFormat | undefined): NamedTag[] {
  const [, start = text, last] = /^\s*([IOFRTC]\s*\d+)\s*(?:\.\.|-)\s*(\d+)\s*$/i.exec(text) ?? [];
  const found = client.resolve(start);
  const first = format && found.type === "R" ? resolveReference({ ...found, format }) : found;
  const width = tagWidth(first);
  const count = last === undefined ? (first.count ?? 1) : Math.ceil((Number(last) - first.address + 1) / width);
  if (count < 1) throw new PcdError("core/invalid-address", `${text} ends before it starts`);
  resolveReference({ ...first, address: first.address + (count - 1) * width });
  return Array.from({ length: count }, (_, i) => {
    const name = first.name !== undefined && count > 1 ? `${first.name}[${i}]` : first.name;
    const tag = { ...first, name, address: first.address + i * width, count: undefined };
    return { name: name ?? formatAddress(tag), tag };
  });
}

/** Reads true, false, on, off, a decimal number, or hex as 0xFF or 0FFH, which may give a register's 32 bits. */
export function parseValue(text: string, { name, tag }: NamedTag): Value {
  const word = text.trim().toLowerCase();
  const bit = BIT_WORDS.get(word);
  if (bit !== undefined) return bit;
  if (/^[+-]?(\d+\.?\d*|\.\d+)(e[+-]?\d+)?$/.test(word)) return Number(word);
  const digits = /^(?:0x([\da-f]{1,8})|0?([\da-f]{1,8})h)$/.exec(word)?.slice(1).join("");
  const isInteger = tag.format === undefined || tag.format === "int32" || tag.format === "uint32";
  if (digits && isInteger)
    return tag.type === "R" && tag.format !== "uint32" ? Number.parseInt(digits, 16) | 0 : Number.parseInt(digits, 16);
  throw new PcdError(
    "core/invalid-value",
    `"${text}" is not a value for ${name}: write true, false or a number such as 12 or 21.5`,
  );
}

/** JSON has no NaN or infinity, and would print null. */
export function describeValue({ name, tag }: NamedTag, value: Value): object {
  return { name, address: formatAddress(tag), value: Number.isFinite(Number(value)) ? value : String(value) };
}

/** A single-precision float is shown with the fewest digits that still mean it. */
export function formatValue({ tag }: NamedTag, value: Value): string {
  if (typeof value === "boolean" || (tag.format !== "ffp" && tag.format !== "ieee")) return String(value);
  const candidates = [6, 7, 8].map((digits) => Number(value.toPrecision(digits)));
  return String(candidates.find((short) => Math.fround(short) === value) ?? value);
}
