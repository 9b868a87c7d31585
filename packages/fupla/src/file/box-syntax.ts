import { compact } from "@pcd-sdk/core/internal";
import type {
  FuplaAdjust,
  FuplaAdjustKind,
  FuplaConstant,
  FuplaPin,
  FuplaStretch,
  FuplaVariable,
  WireType,
} from "../model/box.ts";
import type { Syntax } from "./section-reader.ts";
import { parseAll, parseInteger, parseIntegers, words } from "./sections.ts";

/** The most repetitions of a pin. The longest known box has 32. */
const MAX_STRETCH = 256;

export const TYPE_LETTERS: Readonly<Record<WireType, string>> = { binary: "B", integer: "I", float: "F" };
export const WIRE_TYPES: Readonly<Record<string, WireType>> = { B: "binary", I: "integer", F: "float" };

const ADJUST_LETTERS: Readonly<Record<FuplaAdjustKind, string>> = {
  value: "a",
  view: "v",
  button: "b",
  "button-view": "bv",
  comment: "c",
};
const ADJUST_KINDS = new Map(
  Object.entries(ADJUST_LETTERS).map(([kind, letters]) => [letters, kind as FuplaAdjustKind]),
);
const ADJUST_HEAD = /^\s*([a-z]+) +([^\s=]+)(?: +(\d+)(?!\S))?(?: +(%[^\s=]*))? */i;
// A quote ends a text only where the row can go on, since PG5 does not escape the quotes inside one.
const ADJUST_VALUE = /^(?:"(.*?)"(?=:"|\s*$| [{\\])|([^\s:]*))/;

/** PG5 ends each word of a list with a space. */
function wordList<T>(
  expected: string,
  parse: (word: string) => T | undefined,
  format: (item: T) => string,
): Syntax<readonly T[]> {
  return {
    expected,
    parse: (text) => parseAll(words(text), parse),
    format: (items) => items.map((item) => `${format(item)} `).join(""),
  };
}

/** Splits `name_type=12` at the last underscore. A name may be empty, or hold `=` and `_`. */
function parseTypedWord(word: string): { name: string; type: string; symbolId?: number } | undefined {
  const cut = word.lastIndexOf("_");
  const match = cut < 0 ? null : /^([^=]+)(?:=(-?\d*))?$/.exec(word.slice(cut + 1));
  if (!match?.[1]) return undefined;
  return compact({ name: word.slice(0, cut), type: match[1], symbolId: validSymbolId(Number(match[2])) });
}

export function validSymbolId(id: number | undefined): number | undefined {
  return id !== undefined && id > 0 ? id : undefined;
}

function withSymbol(word: string, symbolId: number | undefined): string {
  return symbolId === undefined ? word : `${word}=${symbolId}`;
}

export const PINS = wordList<FuplaPin>(
  "a list of pins such as En_B In_I",
  (word) => {
    const typed = parseTypedWord(word);
    const letters = typed?.type.toUpperCase() ?? "";
    const type = WIRE_TYPES[letters.slice(-1)];
    const has = (letter: string): true | undefined => letters.includes(letter) || undefined;
    return typed && type && compact({ name: typed.name, type, repeated: has("N"), edge: has("E"), static: has("S") });
  },
  (pin) =>
    `${pin.name}_${pin.repeated ? "N" : ""}${pin.edge ? "E" : ""}${pin.static ? "S" : ""}${TYPE_LETTERS[pin.type]}`,
);

export const CONSTANTS = wordList<FuplaConstant>(
  "a list of constants such as Add_Ir=12",
  parseTypedWord,
  ({ name, type, symbolId }) => withSymbol(`${name}_${type}`, symbolId),
);

export const VARIABLES = wordList<FuplaVariable>(
  "a list of variables such as Tim_T Sta_2F",
  (word) => {
    const typed = parseTypedWord(word);
    const [, count, medium] = /^(\d*)(\D.*)$/.exec(typed?.type ?? "") ?? [];
    if (!typed || !medium) return undefined;
    return compact({ name: typed.name, medium, count: count ? Number(count) : 1, symbolId: typed.symbolId });
  },
  ({ name, medium, count, symbolId }) => withSymbol(`${name}_${count === 1 ? "" : count}${medium}`, symbolId),
);

/** A file counts the repetitions from 0. */
export const STRETCH: Syntax<FuplaStretch> = {
  expected: `a stretch of four numbers for at most ${MAX_STRETCH} pins`,
  parse(text) {
    const [min, max, , current] = parseIntegers(text) ?? [];
    if (min === undefined || max === undefined || current === undefined) return undefined;
    return current >= 0 && current < MAX_STRETCH ? { min: min + 1, max: max + 1, count: current + 1 } : undefined;
  },
  format: ({ min, max, count }) => `${min - 1} ${max - 1} 1 ${count - 1}`,
};

function takeAdjustValue(text: string): { value: number | string; rest: string } {
  const [whole = "", quoted, bare = ""] = ADJUST_VALUE.exec(text) ?? [];
  return { value: quoted ?? parseInteger(bare) ?? bare, rest: text.slice(whole.length) };
}

function parseRange(text: string): { min: number; max: number } | undefined {
  const [min, max = min] = parseAll(text.split(".."), parseInteger) ?? [];
  return min === undefined || max === undefined ? undefined : { min, max };
}

function parseAdjust(text: string): FuplaAdjust | undefined {
  const [head, letters = "", name = "", index, format] = ADJUST_HEAD.exec(text) ?? [];
  if (head === undefined) return undefined;
  // Rows of a kind that we do not know stay in the file, and have no bearing on the program.
  const kind = ADJUST_KINDS.get(letters.toLowerCase()) ?? "comment";
  const tail = text.slice(head.length);
  const initial = tail.startsWith("=") ? takeAdjustValue(tail.slice(1)) : undefined;
  const current = initial?.rest.startsWith(":") ? takeAdjustValue(initial.rest.slice(1)) : initial;
  const rest = (current?.rest ?? tail).trim();
  const [braces = "", rangeList] = /^\{([^}]*)\}/.exec(rest) ?? [];
  const ranges = rangeList === undefined ? undefined : parseAll(rangeList.split(","), parseRange);
  const flags = (ranges ? rest.slice(braces.length).trim() : rest) || undefined;
  const values = { defaultValue: initial?.value, value: current?.value };
  return compact({
    kind,
    name,
    index: index === undefined ? undefined : Number(index),
    format,
    ...values,
    ranges,
    flags,
  });
}

function formatAdjust(row: FuplaAdjust): string {
  const spelled = (value: number | string): string => (typeof value === "string" ? `"${value}"` : String(value));
  const initial = row.defaultValue ?? row.value;
  const change = row.value === undefined || row.value === initial ? "" : `:${spelled(row.value)}`;
  const values = initial === undefined ? undefined : `=${spelled(initial)}${change}`;
  const ranges =
    row.ranges && `{${row.ranges.map(({ min, max }) => (min === max ? min : `${min}..${max}`)).join(",")}}`;
  const parts = [ADJUST_LETTERS[row.kind], row.name, row.index, row.format, values, ranges, row.flags];
  return `${parts.filter((part) => part !== undefined).join(" ")} `;
}

export const ADJUST: Syntax<FuplaAdjust> = {
  expected: "a row of an adjust window",
  parse: parseAdjust,
  format: formatAdjust,
};
