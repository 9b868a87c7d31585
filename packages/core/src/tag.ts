import { type Address, formatAddress, isBitMedium, type Medium } from "./address.ts";
import type { Encoding } from "./encoding.ts";
import { describeValue, PcdError } from "./error.ts";
import { decodeDouble, decodeFfp, decodeIeee, encodeDouble, encodeFfp, encodeIeee } from "./float.ts";

export const VALUE_FORMATS = ["int32", "uint32", "ffp", "ieee", "double"] as const;

/** How a register's 32 bits are read. A `double` takes two registers, the high half first. */
export type ValueFormat = (typeof VALUE_FORMATS)[number];

/** The value of one element: a boolean for a bit, otherwise a number. */
export type Value = boolean | number;

/** What every kind of tag may have. */
export interface TagLabel {
  readonly name?: string;
  /** With `read`, a client refuses to write the tag. Default `read-write`. */
  readonly access?: "read" | "read-write";
  /** Your own data, which is passed along unread. Any other unknown key is refused. */
  readonly meta?: unknown;
}

/** How a bit or a number is read and written. */
export interface TagProperties extends TagLabel {
  /** Registers and DB elements only. Default `int32`. */
  readonly format?: ValueFormat;
  /** The value is `raw * scale + offset`. Writing to an integer format rounds to the nearest raw value. */
  readonly scale?: number;
  readonly offset?: number;
  /** Registers and DB elements only: the value is this one bit, 0 being the lowest. */
  readonly bit?: number;
  /** Registers and DB elements only: the value is these 16 bits, signed unless the format is `uint32`. */
  readonly half?: "low" | "high";
  /** The number of elements, where the tag names an array. Reading the tag itself gives the first. */
  readonly count?: number;
  /** Of the scaled value, such as `°C`. */
  readonly unit?: string;
  /** The least and the greatest scaled value that may be written. A value that is read is given as it is. */
  readonly min?: number;
  readonly max?: number;
  /** A subscription reports the value when it has moved by more than this. */
  readonly deadband?: number;
}

/** An address together with how to read it. Plain data, so a tag list can be stored as JSON. */
export interface Tag<M extends Medium = Medium> extends Address<M>, TagProperties {}

/** An element of the data block with the number `address`, counted from 0. */
export interface DataBlockTag extends TagProperties {
  readonly type: "DB";
  readonly address: number;
  readonly element: number;
}

/** Characters of the text with the number `address`. Its value is a string. */
export interface TextTag extends TagLabel {
  readonly type: "TEXT";
  readonly address: number;
  /** Counted from 0, which is the default. */
  readonly position?: number;
  /** In bytes. A shorter value is written with spaces after it. */
  readonly length: number;
  /** Default Windows-1252. */
  readonly encoding?: Encoding;
}

/** A tag of any kind that a client reads and writes. */
export type AnyTag = Tag | DataBlockTag | TextTag;

/** The number of consecutive addresses or DB elements that one value of the tag takes. @internal */
export function tagWidth(tag: Tag | DataBlockTag): number {
  return tag.format === "double" ? 2 : 1;
}

/** Whether the tag's value is a boolean. */
export function isBitTag({ type, bit }: Pick<Tag | DataBlockTag, "type" | "bit">): boolean {
  return isBitMedium(type) || bit !== undefined;
}

/** The bits of its word that a tag stands for, and the number of the lowest. The mask of a whole word is -1. */
export function tagField({ bit, half }: Tag | DataBlockTag): { readonly mask: number; readonly shift: number } {
  if (bit !== undefined) return { mask: 1 << bit, shift: bit };
  if (half === undefined) return { mask: -1, shift: 0 };
  return half === "low" ? { mask: 0xffff, shift: 0 } : { mask: 0xffff << 16, shift: 16 };
}

/** A tag's place in the form that every call reads: `R 5`, `R 5.3`, `R 5.UH`, `DB 4000.2` or `TEXT 7.0..19`. */
export function formatTag(tag: AnyTag): string {
  if (tag.type === "TEXT") {
    const { address, position = 0, length } = tag;
    return `TEXT ${address}.${position}..${position + length - 1}`;
  }
  const word = tag.type === "DB" ? `DB ${tag.address}.${tag.element}` : formatAddress(tag);
  if (tag.half === undefined) return tag.bit === undefined ? word : `${word}.${tag.bit}`;
  return `${word}.${tag.format === "uint32" ? "U" : ""}${tag.half === "low" ? "L" : "H"}`;
}

/** The tag's value, from the raw elements that start at `raw[index]`. Bits are 0 or 1. */
export function decodeValue(tag: Tag | DataBlockTag, raw: ArrayLike<number>, index = 0): Value {
  if (!(index >= 0 && index + tagWidth(tag) <= raw.length)) {
    throw new PcdError("core/invalid-argument", `The data ends before the value of ${describeTag(tag)}`);
  }
  const word = raw[index] as number;
  if (isBitMedium(tag.type)) return word !== 0;
  if (tag.bit !== undefined) return ((word >>> tag.bit) & 1) === 1;
  const value = tag.half ? decodeHalf(tag, word) : decodeNumber(tag.format, word, raw[index + 1] ?? 0);
  if (tag.scale === undefined && tag.offset === undefined) return value;
  const { scale = 1, offset = 0 } = tag;
  // 3 * 0.1 is not 0.3, but 3 / 10 is.
  return (Number.isInteger(1 / scale) ? value / (1 / scale) : value * scale) + offset;
}

function decodeHalf({ half, format }: TagProperties, word: number): number {
  const onTop = half === "low" ? word << 16 : word;
  return format === "uint32" ? onTop >>> 16 : onTop >> 16;
}

function decodeNumber(format: ValueFormat | undefined, word: number, next: number): number {
  if (format === "ffp") return decodeFfp(word);
  if (format === "ieee") return decodeIeee(word);
  if (format === "double") return decodeDouble(word, next);
  return format === "uint32" ? word >>> 0 : word | 0;
}

/**
 * The raw elements for a value: signed words, or 0 or 1 for a bit. A bit or a half of a word comes in the lowest bits,
 * and the caller merges it by {@link tagField}. Throws `core/invalid-value` rather than truncate, wrap or pass a limit.
 */
export function encodeValue(tag: Tag | DataBlockTag, value: Value): number[] {
  const refuse = (expected: string): never => {
    throw new PcdError("core/invalid-value", `${describeTag(tag)} takes ${expected}, not ${describeValue(value)}`);
  };
  if (isBitTag(tag)) {
    return typeof value === "boolean" || value === 0 || value === 1 ? [Number(value)] : refuse("true, false, 1 or 0");
  }
  if (typeof value !== "number" || !Number.isFinite(value)) return refuse("a finite number");
  if (value < (tag.min ?? value) || value > (tag.max ?? value)) return refuse(describeLimits(tag));
  const { scale = 1, offset = 0 } = tag;
  const raw = (value - offset) / scale;
  if (tag.format === "ffp") return [encodeFfp(raw)];
  if (tag.format === "double") return encodeDouble(raw);
  if (tag.format === "ieee") return Number.isFinite(Math.fround(raw)) ? [encodeIeee(raw)] : refuse("an IEEE single");
  const isScaled = scale !== 1 || offset !== 0;
  const whole = isScaled ? Math.round(raw) : raw;
  const [min, max] = rawLimits(tag);
  if (Number.isInteger(whole) && whole >= min && whole <= max) return [tag.half ? whole & 0xffff : whole | 0];
  return refuse(`${isScaled ? "a value that scales to " : ""}a whole number from ${min} to ${max}`);
}

/** The whole numbers that a register, timer, counter or DB element holds. */
export function rawLimits({
  type,
  format,
  half,
}: Pick<Tag | DataBlockTag, "type" | "format" | "half">): [min: number, max: number] {
  const size = half ? 2 ** 16 : 2 ** 32;
  if (format === "uint32") return [0, size - 1];
  return [type === "T" || type === "C" ? 0 : -size / 2, size / 2 - 1];
}

function describeLimits({ min, max, unit }: TagProperties): string {
  const limits = min === undefined ? `at most ${max}` : max === undefined ? `at least ${min}` : `${min} to ${max}`;
  return unit ? `${limits} ${unit}` : limits;
}

export function describeTag(tag: AnyTag): string {
  return tag.name === undefined ? formatTag(tag) : `${tag.name} (${formatTag(tag)})`;
}
