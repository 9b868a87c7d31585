import { type Address, type BitMedium, formatAddress, isBitMedium, type Medium, requireRange } from "./address.ts";
import { describeValue, PcdError, requireInteger } from "./error.ts";
import { decodeDouble, decodeFfp, decodeIeee, encodeDouble, encodeFfp, encodeIeee } from "./float.ts";

const VALUE_FORMATS = ["int32", "uint32", "ffp", "ieee", "double"] as const;

/** How a register's 32 bits are read. A `double` takes two registers, the high half first. */
export type ValueFormat = (typeof VALUE_FORMATS)[number];

/** The value of one element: a boolean for a bit, otherwise a number. */
export type Value = boolean | number;

/** An address together with how to read it. Plain data, so a tag list can be stored as JSON. */
export interface Tag<M extends Medium = Medium> extends Address<M> {
  readonly name?: string;
  /** Registers only. Default `int32`. */
  readonly format?: ValueFormat;
  /** The value is `raw * scale + offset`. Writing to an integer format rounds to the nearest raw value. */
  readonly scale?: number;
  readonly offset?: number;
  /** Registers only: the value is this one bit, 0 being the lowest. */
  readonly bit?: number;
  /** The number of elements, where the tag names an array. Reading the tag itself gives the first. */
  readonly count?: number;
}

/** What can be read or written: an address as text, a symbol name or a tag. */
export type Reference = string | Tag;

type AddressText<M extends string> = `${M | Lowercase<M>}${"" | " "}${bigint}`;

/** The type of value behind a reference, as far as the compiler can tell. */
export type ValueOf<Ref> = Ref extends AddressText<BitMedium> | { type: BitMedium } | { bit: number }
  ? boolean
  : Ref extends AddressText<"R" | "T" | "C">
    ? number
    : Ref extends { type: "R" | "T" | "C" }
      ? "bit" extends keyof Ref
        ? Value
        : number
      : Value;

/** The number of consecutive addresses that one value of the tag takes. */
export function tagWidth(tag: Tag): number {
  return tag.format === "double" ? 2 : 1;
}

export function checkTag(tag: Tag): void {
  requireRange(tag, tagWidth(tag));
  const { type, format = "int32", bit, scale = 1, offset = 0 } = tag;
  const refuse = (reason: string): never => {
    throw new PcdError("core/invalid-argument", `${describeTag(tag)}: ${reason}`);
  };
  if (!VALUE_FORMATS.includes(format)) refuse(`the format must be one of ${VALUE_FORMATS.join(", ")}`);
  if (type !== "R" && (format !== "int32" || bit !== undefined)) refuse("only a register has a format or a bit");
  if (bit !== undefined) requireInteger(`The bit of ${describeTag(tag)}`, bit, 0, 31);
  if (!Number.isFinite(scale) || scale === 0 || !Number.isFinite(offset)) {
    refuse("scale and offset must be finite, and the scale not 0");
  }
  if ((isBitMedium(type) || bit !== undefined) && (scale !== 1 || offset !== 0)) refuse("a bit cannot be scaled");
}

/** The tag's value, from the raw elements that start at `raw[index]`. Bits are 0 or 1. */
export function decodeValue(tag: Tag, raw: ArrayLike<number>, index = 0): Value {
  if (!(index >= 0 && index + tagWidth(tag) <= raw.length)) {
    throw new PcdError("core/invalid-argument", `The data ends before the value of ${describeTag(tag)}`);
  }
  const word = raw[index] as number;
  if (isBitMedium(tag.type)) return word !== 0;
  if (tag.bit !== undefined) return ((word >>> tag.bit) & 1) === 1;
  const value = decodeNumber(tag.format, word, raw[index + 1] ?? 0);
  if (tag.scale === undefined && tag.offset === undefined) return value;
  const { scale = 1, offset = 0 } = tag;
  // 3 * 0.1 is not 0.3, but 3 / 10 is.
  return (Number.isInteger(1 / scale) ? value / (1 / scale) : value * scale) + offset;
}

function decodeNumber(format: ValueFormat | undefined, word: number, next: number): number {
  if (format === "ffp") return decodeFfp(word);
  if (format === "ieee") return decodeIeee(word);
  if (format === "double") return decodeDouble(word, next);
  return format === "uint32" ? word >>> 0 : word | 0;
}

/**
 * The raw elements for a value: signed words, or 0 or 1 for a bit (also the bit of a register, which the caller merges).
 * Throws `core/invalid-value` rather than truncate or wrap.
 */
export function encodeValue(tag: Tag, value: Value): number[] {
  const refuse = (expected: string): never => {
    throw new PcdError("core/invalid-value", `${describeTag(tag)} takes ${expected}, not ${describeValue(value)}`);
  };
  if (isBitMedium(tag.type) || tag.bit !== undefined) {
    return typeof value === "boolean" || value === 0 || value === 1 ? [Number(value)] : refuse("true, false, 1 or 0");
  }
  if (typeof value !== "number" || !Number.isFinite(value)) return refuse("a finite number");
  const { scale = 1, offset = 0 } = tag;
  const raw = (value - offset) / scale;
  if (tag.format === "ffp") return [encodeFfp(raw)];
  if (tag.format === "double") return encodeDouble(raw);
  if (tag.format === "ieee") return Number.isFinite(Math.fround(raw)) ? [encodeIeee(raw)] : refuse("an IEEE single");
  const isScaled = scale !== 1 || offset !== 0;
  const whole = isScaled ? Math.round(raw) : raw;
  const min = tag.type === "R" && tag.format !== "uint32" ? -(2 ** 31) : 0;
  const max = tag.format === "uint32" ? 2 ** 32 - 1 : 2 ** 31 - 1;
  if (Number.isInteger(whole) && whole >= min && whole <= max) return [whole | 0];
  return refuse(`${isScaled ? "a value that scales to " : ""}a whole number from ${min} to ${max}`);
}

function describeTag(tag: Tag): string {
  return tag.name === undefined ? formatAddress(tag) : `${tag.name} (${formatAddress(tag)})`;
}
