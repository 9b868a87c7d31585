import { requireRange } from "./address.ts";
import { checkAddresses, ITEM_POSITIONS } from "./address-space.ts";
import { invalidArgument, requireOneOf } from "./arguments.ts";
import { requireEncoding } from "./encoding.ts";
import { PcdError, requireInteger } from "./error.ts";
import { suggest } from "./suggest.ts";
import type { PcdSymbol } from "./symbol.ts";
import {
  type AnyTag,
  type DataBlockTag,
  describeTag,
  isBitTag,
  type Tag,
  type TextTag,
  tagWidth,
  VALUE_FORMATS,
} from "./tag.ts";

const COMMON_KEYS = ["type", "address", "name", "access", "meta"] as const;
const NUMBER_KEYS = ["format", "scale", "offset", "bit", "half", "count", "unit", "min", "max", "deadband"] as const;
const MEDIUM_KEYS = new Set<keyof Tag>([...COMMON_KEYS, ...NUMBER_KEYS]);
const DB_KEYS = new Set<keyof DataBlockTag>([...MEDIUM_KEYS, "element"]);
const TEXT_KEYS = new Set<keyof TextTag>([...COMMON_KEYS, "position", "length", "encoding"]);

/** A symbol may serve as a tag. These keys of a program's, a symbol file's or a map's symbols only describe it. */
const DESCRIBING_KEYS: ReadonlySet<string> = new Set<
  keyof PcdSymbol | "content" | "initialExpression" | "charset" | "usedBy"
>([
  "value",
  "expression",
  "ram",
  "dynamic",
  "initialValues",
  "scope",
  "comment",
  "tags",
  "file",
  "line",
  "content",
  "initialExpression",
  "charset",
  "usedBy",
]);

function keysFor(type: unknown): ReadonlySet<string> {
  return type === "DB" ? DB_KEYS : type === "TEXT" ? TEXT_KEYS : MEDIUM_KEYS;
}

/** What a tag takes from an entry of a look-up. The entry may have keys of its own, but no misspelt one. */
export function pickTagKeys(entry: PcdSymbol | AnyTag, name: string): object {
  const known = keysFor(entry.type);
  const picked: Record<string, unknown> = {};
  for (const key of known) {
    const value: unknown = Reflect.get(entry, key);
    if (value !== undefined) picked[key] = value;
  }
  for (const key of Object.keys(entry)) {
    if (!known.has(key) && !DESCRIBING_KEYS.has(key) && suggest(key, known)) throw unknownKey(name, key, known);
  }
  return picked;
}

export function checkTag(tag: AnyTag): void {
  checkPlace(tag);
  const known = keysFor(tag.type);
  for (const key in tag) {
    if (known.has(key) || DESCRIBING_KEYS.has(key) || Reflect.get(tag, key) === undefined) continue;
    throw unknownKey(describeTag(tag), key, known);
  }
  if (tag.access !== undefined) requireOneOf(`The access of ${describeTag(tag)}`, tag.access, ["read", "read-write"]);
  if (tag.type === "TEXT") {
    if (tag.encoding !== undefined) requireEncoding(tag.encoding);
    return;
  }
  if (tag.bit !== undefined) requireInteger(`The bit of ${describeTag({ ...tag, bit: undefined })}`, tag.bit, 0, 31);
  const problem = findFormatProblem(tag) ?? findScaleProblem(tag);
  if (problem) throw invalidArgument(`${describeTag(tag)}: ${problem}`);
}

function unknownKey(subject: string, key: string, known: ReadonlySet<string>): PcdError {
  const near = suggest(key, known);
  const advice = near ? `Did you mean ${near}?` : "Put data of your own under meta";
  return invalidArgument(`${subject}: this kind of tag has no key ${key}. ${advice}`);
}

export function checkPlace(tag: AnyTag): void {
  if (tag.type === "DB") checkBlockPlace(tag, "element", tag.element, tagWidth(tag));
  else if (tag.type !== "TEXT") requireRange(tag, tagWidth(tag));
  else {
    const length = requireInteger(`The length of TEXT ${tag.address}`, tag.length, 1, ITEM_POSITIONS);
    checkBlockPlace(tag, "position", tag.position ?? 0, length);
  }
}

function checkBlockPlace({ type, address }: DataBlockTag | TextTag, key: string, first: number, count: number): void {
  const problem = checkAddresses(type, address);
  if (problem) throw new PcdError("core/invalid-address", problem);
  if (Number.isInteger(first) && first >= 0 && first + count <= ITEM_POSITIONS) return;
  const message = `The ${key} in ${type} ${address} must be from 0 to ${ITEM_POSITIONS - count}, not ${first}`;
  throw new PcdError("core/invalid-address", message);
}

function findFormatProblem({ type, format = "int32", bit, half, count = 1 }: Tag | DataBlockTag): string | undefined {
  if (!VALUE_FORMATS.includes(format)) return `the format must be one of ${VALUE_FORMATS.join(", ")}`;
  if (type !== "R" && type !== "DB" && (format !== "int32" || bit !== undefined || half !== undefined)) {
    return "only a register or a DB element has a format, a bit or a half";
  }
  if (!(Number.isInteger(count) && count >= 0)) return "the count must be a whole number";
  if (half === undefined) return undefined;
  if (half !== "low" && half !== "high") return "the half must be low or high";
  if (bit !== undefined) return "give a bit or a half, not both";
  return format === "int32" || format === "uint32" ? undefined : "the format of a half is int32 or uint32";
}

function findScaleProblem(tag: Tag | DataBlockTag): string | undefined {
  const { scale = 1, offset = 0, min, max, unit = "", deadband = 0 } = tag;
  if (!Number.isFinite(scale) || scale === 0 || !Number.isFinite(offset)) {
    return "scale and offset must be finite, and the scale not 0";
  }
  if (typeof unit !== "string") return "the unit must be a string";
  if (!(Number.isFinite(deadband) && deadband >= 0)) return "the dead band must be a number from 0 up";
  const isBit = isBitTag(tag);
  if (isBit && (scale !== 1 || offset !== 0)) return "a bit cannot be scaled";
  if (min === undefined && max === undefined) return undefined;
  if (isBit) return "a bit has no limits";
  const isSound = [min, max].every((limit) => limit === undefined || Number.isFinite(limit));
  return isSound && !(Number(min) > Number(max)) ? undefined : "min and max must be finite, and min not above max";
}
