import { compact, parseIpAddress } from "@pcd-sdk/core/internal";
import type { FBoxDefinition } from "../fboxes/definition.ts";
import { describeStatic } from "../fboxes/notation.ts";
import { PINS } from "../file/box-syntax.ts";
import type { FuplaAdjust, FuplaBox, FuplaConstant, FuplaPin, FuplaVariable } from "../model/box.ts";
import { invalidPage, requireKnownKeys, requireLine } from "./invalid-page.ts";
import type { BoxOptions } from "./page-builder.ts";
import type { SymbolRegistry } from "./symbol-registry.ts";
import { formatLiteral, literalSymbol, toSymbol } from "./symbols.ts";

const OPTION_KEYS = ["constants", "adjust", "texts", "statics", "stretch", "name", "reference"];
/** A grid unit holds about this many characters. */
export const CHARACTERS_PER_UNIT = 1.5;
const CONSTANT_FIELD_WIDTH = 12;

function makeConstants(box: FBoxDefinition, given: BoxOptions["constants"], symbols: SymbolRegistry): FuplaConstant[] {
  requireKnownKeys(given ?? {}, Object.keys(box.constants), `The constants of ${box.title}`);
  return Object.entries(box.constants).map(([key, { notation, accepts }]) => {
    const value = given?.[key];
    const what = `The constant ${key} of ${box.title}`;
    if (value === undefined) throw invalidPage(`${what} is missing`);
    const isFloat = typeof value === "number" && !Number.isInteger(value);
    const { row } =
      typeof value === "number" ? literalSymbol(value, isFloat ? "float" : "integer") : toSymbol(value, what);
    const type = row.type.split(" ")[0] || "K";
    if (!accepts.some((accepted) => accepted === type))
      throw invalidPage(`${what} takes ${accepts.join(", ")}, not ${type}`);
    const cut = notation.lastIndexOf("_");
    return { name: notation.slice(0, cut), type: notation.slice(cut + 1), symbolId: symbols.use(row) };
  });
}

function makeStatics(box: FBoxDefinition, given: BoxOptions["statics"], symbols: SymbolRegistry): FuplaVariable[] {
  requireKnownKeys(given ?? {}, Object.keys(box.statics), `The static variables of ${box.title}`);
  return Object.entries(box.statics).map(([name, notation]) => {
    const { medium, type, count } = describeStatic(notation);
    if (given?.[name] === undefined) return { name, medium, count };
    const what = `The static variable ${name} of ${box.title}`;
    const { row } = toSymbol(given[name], what);
    if (row.type.split(" ")[0] !== type.split(" ")[0] || (row.count ?? 1) < count) {
      throw invalidPage(`${what} needs a symbol of the type ${type}${count > 1 ? ` with count ${count}` : ""}`);
    }
    return { name, medium, count, symbolId: symbols.use(row) };
  });
}

function requireIpAddress(text: string, what: string): number {
  const word = parseIpAddress(text);
  if (word === undefined) throw invalidPage(`${what} must be an IP address such as 192.168.1.20, not ${text}`);
  return word;
}

function makeAdjust(box: FBoxDefinition, given: BoxOptions["adjust"]): FuplaAdjust[] {
  requireKnownKeys(given ?? {}, Object.keys(box.adjust), `The adjust parameters of ${box.title}`);
  return Object.entries(box.adjust).map(([key, { name, index, format, min, max, choices, default: defaultValue }]) => {
    const what = `The adjust parameter ${key} of ${box.title}`;
    const entry = given?.[key] ?? defaultValue;
    const value = format === "%0i" && typeof entry === "string" ? requireIpAddress(entry, what) : (entry as number);
    if (choices?.includes(value) === false) {
      throw invalidPage(`${what} must be one of ${choices.join(", ")}, not ${value}`);
    }
    if (!Number.isInteger(value) || value < (min ?? value) || value > (max ?? value)) {
      const range = `${min === undefined ? "" : ` from ${min}`}${max === undefined ? "" : ` up to ${max}`}`;
      throw invalidPage(`${what} must be a whole number${range}, not ${value}`);
    }
    formatLiteral(value, "integer");
    const span = min === undefined || max === undefined ? undefined : [{ min, max }];
    const ranges = choices?.map((choice) => ({ min: choice, max: choice })) ?? span;
    return compact<FuplaAdjust>({ kind: "value", name, index, format, defaultValue, value, ranges });
  });
}

function makeTexts(box: FBoxDefinition, given: BoxOptions["texts"]): FuplaAdjust[] {
  requireKnownKeys(given ?? {}, Object.keys(box.texts ?? {}), `The text parameters of ${box.title}`);
  return Object.entries(box.texts ?? {}).map(([key, { name, default: defaultValue }]) => {
    const value = requireLine(given?.[key] ?? defaultValue, `The text parameter ${key} of ${box.title}`);
    return { kind: "value", name, format: "%0T", defaultValue, value };
  });
}

function fittingWidth(box: FBoxDefinition, inputs: readonly FuplaPin[], outputs: readonly FuplaPin[]): number {
  const longest = (pins: readonly FuplaPin[]): number =>
    Math.max(0, ...pins.map(({ name, repeated }) => name.length + (repeated && name !== "" ? 2 : 0)));
  const characters = Math.max(box.face?.length ?? 0, longest(inputs) + longest(outputs));
  const forConstants = Object.keys(box.constants).length > 0 ? CONSTANT_FIELD_WIDTH : 0;
  return Math.max(2 + Math.ceil(characters / CHARACTERS_PER_UNIT), forConstants);
}

/** An instance of a box type, not yet placed. `count` is how often its stretched pins occur. */
export function makeBox(
  box: FBoxDefinition,
  id: number,
  count: number | undefined,
  options: BoxOptions,
  symbols: SymbolRegistry,
): FuplaBox {
  requireKnownKeys(options, OPTION_KEYS, `The options of ${box.title}`);
  const inputs = PINS.parse(Object.values(box.inputs).join(" ")) ?? [];
  const outputs = PINS.parse(Object.values(box.outputs).join(" ")) ?? [];
  const { name, reference } = options;
  return compact({
    id,
    macro: box.macro,
    family: box.family,
    version: box.version,
    face: box.face ?? "",
    x: 0,
    y: 0,
    width: box.width ?? fittingWidth(box, inputs, outputs),
    inputs,
    outputs,
    stretch: box.stretch && { min: box.stretch.min, max: box.stretch.max, count: count ?? box.stretch.min },
    constants: makeConstants(box, options.constants, symbols),
    statics: makeStatics(box, options.statics, symbols),
    dynamics: [],
    adjust: [...makeAdjust(box, options.adjust), ...makeTexts(box, options.texts)],
    name: name === undefined ? undefined : requireLine(name, "The name of a box"),
    reference: reference === undefined ? undefined : requireLine(reference, "The reference of a box"),
  });
}
