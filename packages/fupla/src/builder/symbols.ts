import {
  type Address,
  type BitMedium,
  formatAddress,
  isBitMedium,
  isMedium,
  type Medium,
  requireInteger,
  requireRange,
  type SymbolScope,
} from "@pcd-sdk/core";
import { isSymbolName } from "@pcd-sdk/symbols/syntax";
import type { WireType } from "../model/box.ts";
import type { FuplaSymbol } from "../model/document.ts";
import { invalidPage, requireKnownKeys, requireLine } from "./invalid-page.ts";

/** A type, alone for an address that the linker chooses, or with a number. */
export type WithNumber<Type extends string> = Type | `${Type} ${number}`;

/**
 * What a symbol stands for: an address such as `O(32)`, a type with or without its number such as `"F"` or
 * `"R FLOAT 100"`, a whole number, a float constant such as `"FLOAT 2.5"`, or an FB's parameter such as `"F =1"`.
 */
export type SymbolPlace =
  | Address
  | number
  | WithNumber<Medium | "R FLOAT" | "TEXT" | "DB" | "COB" | "PB" | "FB" | "SB" | "ST">
  | `FLOAT ${number}`
  | `${Medium | "R FLOAT"} =${number}`;

/** The type of wire that a place fits, or `none`. */
export type PlaceType<Place> = Place extends `${"R FLOAT" | "FLOAT"}${string}`
  ? "float"
  : Place extends Address<BitMedium> | BitMedium | `${BitMedium} ${string}`
    ? "binary"
    : Place extends Address | number | Medium | `${Medium} ${string}`
      ? "integer"
      : "none";

/** Whether a page may write to a place. Inputs and constants are read-only. */
export type IsWritable<Place> = Place extends Address<"I"> | number | "I" | `I ${string}` | `FLOAT ${string}`
  ? false
  : true;

/** A symbol for pages built in code. It enters a file's symbol table when a page uses it. */
export interface PageSymbol<Type extends WireType | "none" = WireType | "none", Writable extends boolean = boolean> {
  readonly kind: "symbol";
  readonly carries: Type;
  readonly writable: Writable;
  readonly row: Omit<FuplaSymbol, "id">;
}

/** Options of {@link defineSymbol}. */
export interface DefineSymbolOptions {
  /** Default `public`. An `external` symbol is defined by another file, and takes a type without a number. */
  readonly scope?: SymbolScope;
  readonly comment?: string;
  /** The first-time value of a register or flag. */
  readonly initialValue?: number | boolean;
  /** The number of elements of an array. */
  readonly count?: number;
  /** The content of a `TEXT`, in IL's syntax with its quotes. */
  readonly text?: string;
}

const PLACE = /^(R FLOAT|FLOAT|TEXT|DB|COB|PB|FB|SB|ST|[IOFRTC])(?: (\S+))?$/;
const TAG_KEYS = ["format", "scale", "offset", "bit"];
const INT32_MIN = -(2 ** 31);
const INT32_MAX = 2 ** 31 - 1;
const MAX_ELEMENTS = 16_384;

/** Spells a value as IL does: a float always has a point. */
export function formatLiteral(value: number | boolean, type: WireType | "none"): string {
  if (type === "binary" && [true, false, 0, 1].includes(value)) return String(Number(value));
  if (type === "integer") return String(requireInteger("An integer", value, INT32_MIN, INT32_MAX));
  if (type === "float" && Number.isFinite(value)) return String(value).replace(/^(-?\d+)(?=e|$)/, "$1.0");
  throw invalidPage(`${value} is not a value of the type ${type}`);
}

function carriedBy(type: string): WireType | "none" {
  if (type === "R FLOAT") return "float";
  if (isBitMedium(type)) return "binary";
  return isMedium(type) ? "integer" : "none";
}

function symbolAt(type: string, expression: string, carries: WireType | "none"): PageSymbol {
  const writable = carries !== "none" && type !== "" && type !== "I";
  return { kind: "symbol", carries, writable, row: { name: "", type, expression, scope: "local", comment: "" } };
}

/** A value typed on a connector. */
export function literalSymbol(value: number | boolean, type: WireType): PageSymbol {
  return symbolAt("", formatLiteral(value, type), type);
}

/** A place as a symbol without a name. */
function namelessSymbol(place: SymbolPlace): PageSymbol {
  if (typeof place === "number") return literalSymbol(place, "integer");
  const text = typeof place === "object" && place !== null ? formatAddress(place) : String(place);
  const [, type, expression = ""] = PLACE.exec(text) ?? [];
  if (type === "FLOAT" && expression !== "") return literalSymbol(Number(expression), "float");
  if (type === undefined || type === "FLOAT" || !/^(=?\d+)?$/.test(expression)) {
    throw invalidPage(`"${text}" is not an address, a type or a constant`);
  }
  const medium = type === "R FLOAT" ? "R" : type;
  if (isMedium(medium) && /^\d/.test(expression)) requireRange({ type: medium, address: Number(expression) });
  const extra = typeof place === "object" ? TAG_KEYS.find((key) => key in place) : undefined;
  if (extra) throw invalidPage(`A page cannot apply the ${extra} of the tag ${text}. A float register is "R FLOAT"`);
  return symbolAt(type, expression, carriedBy(type));
}

/** In a template, `#` stands for the index. */
export function requireSymbolName(name: string): string {
  if (typeof name === "string" && isSymbolName(name.replaceAll("#", "1"))) return name;
  throw invalidPage(`"${name}" is not a valid name for a symbol`);
}

/**
 * Defines a symbol for pages built in code. Its place decides which pins it fits.
 *
 * @example
 * ```ts
 * import { O } from "@pcd-sdk/core";
 * import { defineSymbol } from "@pcd-sdk/fupla";
 *
 * export const light = defineSymbol("Hall.Light", O(32));
 * export const onTime = defineSymbol("Hall.OnTime", "R", { initialValue: 3000, comment: "Tenths of a second" });
 * ```
 */
export function defineSymbol<const Place extends SymbolPlace>(
  name: string,
  place: Place,
  options: DefineSymbolOptions = {},
): PageSymbol<PlaceType<Place>, IsWritable<Place>> {
  requireKnownKeys(options, ["scope", "comment", "initialValue", "count", "text"], `The options of ${name}`);
  const symbol = namelessSymbol(place);
  const isParameter = symbol.row.expression.startsWith("=");
  const { scope = isParameter ? "local" : "public", comment = "", initialValue, count, text } = options;
  if (!["public", "local", "external"].includes(scope)) throw invalidPage(`${scope} is not public, local or external`);
  const row = {
    ...symbol.row,
    name: requireSymbolName(name),
    scope,
    comment: requireLine(comment, `The comment of ${name}`),
    ...(initialValue === undefined ? {} : { initialValue: formatLiteral(initialValue, symbol.carries) }),
    ...(count === undefined ? {} : { count: requireInteger("count", count, 1, MAX_ELEMENTS) }),
    ...(text === undefined ? {} : { contents: [requireLine(text, `The text of ${name}`)] }),
  };
  return { ...symbol, row } as PageSymbol<PlaceType<Place>, IsWritable<Place>>;
}

/** The symbol behind what a caller gave for a connector or a field. */
export function toSymbol(given: unknown, what: string): PageSymbol {
  if (typeof given === "object" && given !== null) {
    if ("kind" in given && given.kind === "symbol") return given as PageSymbol;
    if ("address" in given) return namelessSymbol(given as Address);
  }
  throw invalidPage(`${what} cannot take ${typeof given === "string" ? `the text "${given}"` : typeof given}`);
}
