import type { Position } from "@pcd-sdk/core";
import { canBeDynamic, checkAddresses, compact, sizeOf } from "@pcd-sdk/core/internal";
import { namesIn } from "../syntax/names.ts";
import { type Constant, type Expression, evaluateExpression, type SymbolValueSyntax } from "../syntax.ts";
import type { SymbolDefinition } from "./symbol-definition.ts";
import type { SymbolKind } from "./symbol-types.ts";

/** A symbol as it was read, before its expressions are worked out. */
export interface Draft {
  readonly known: Pick<SymbolDefinition, "name" | "scope" | "comment" | "tags" | "content" | "charset">;
  readonly syntax: SymbolValueSyntax;
  /** The line or cell that holds the value. */
  readonly text: string;
  /** The groups around it, in which its expressions are looked up first. */
  readonly group?: string;
  readonly position: Position;
}

/** The symbol that a name in an expression stands for, if the file defines it. */
export type FindSymbol = (name: string) => SymbolDefinition | undefined;

type Meaning = Omit<SymbolDefinition, "name">;

export function evaluate(expression: Expression, find: FindSymbol): Constant | undefined {
  return evaluateExpression(expression, (name) => {
    const { type, address, value = address, format } = find(name) ?? {};
    if (typeof value !== "number") return undefined;
    if (type) return { type, value };
    return format ? { value, format: format === "ieee" ? "ieee" : "ffp" } : { value: value | 0 };
  });
}

/** The finished symbol, or why there is none. */
export function completeDraft(draft: Draft, find: FindSymbol): SymbolDefinition | string {
  const { type, format, ram } = draft.syntax;
  let meaning: Meaning = { type, format, ram: ram || undefined };
  for (const step of [withValue, withCount, withInitialValues, checkAddress]) {
    const next = step(meaning, draft, find);
    if (typeof next === "string") return next;
    meaning = next;
  }
  const { name, ...details } = draft.known;
  const { file, line } = draft.position;
  return compact({ name, ...meaning, ...details, file, line });
}

function withValue(kind: Meaning, { known, syntax }: Draft, find: FindSymbol): Meaning | string {
  const { value, valueText = "" } = syntax;
  if (value === undefined) return known.scope === "external" ? kind : asDynamic(kind);
  if (value.kind === "string") return kind.type ? `a ${kind.type} cannot be a string` : { value: value.text };
  const names = namesIn(valueText);
  const base = names.map(find).find((symbol) => symbol?.type !== undefined);
  const constant = evaluate(value, find);
  const type = kind.type ?? constant?.type ?? base?.type;
  const inherited = base?.type === type ? base : undefined;
  const expression = names.length > 0 || constant === undefined ? valueText : undefined;
  const meaning = { type, format: kind.format ?? inherited?.format, ram: kind.ram ?? inherited?.ram, expression };
  if (constant === undefined)
    return names.length > 0 || /T#|@/i.test(valueText) ? meaning : `${valueText} has no value`;
  if (type) return constant.format ? `${valueText} is not a whole number` : { ...meaning, address: constant.value };
  const isHex = /^\d\w*H$/i.test(valueText);
  return { ...meaning, value: isHex ? constant.value >>> 0 : constant.value, format: constant.format ?? kind.format };
}

function asDynamic(kind: SymbolKind): Meaning | string {
  if (kind.type === undefined) return "it has neither a type nor a value";
  return canBeDynamic(kind.type) ? { ...kind, dynamic: true } : `a symbol of type ${kind.type} needs an address`;
}

function withCount(meaning: Meaning, { syntax }: Draft, find: FindSymbol): Meaning | string {
  if (syntax.count === undefined) return meaning;
  const count = evaluate(syntax.count, find);
  if (count && !count.format && count.value >= 1) return { ...meaning, count: count.value };
  return "the size of an array must be a whole number from 1, or a constant of this file";
}

function withInitialValues(meaning: Meaning, { syntax, text }: Draft, find: FindSymbol): Meaning | string {
  const constants = syntax.initialValues?.map((expression) => evaluate(expression, find));
  if (constants === undefined) return meaning;
  const { type, count = 1 } = meaning;
  if (type !== undefined && type !== "DB" && constants.length > count) {
    return `${constants.length} first-time values are given for ${count} element(s); a decimal mark is a point`;
  }
  const values = constants.filter((constant) => constant !== undefined);
  if (values.length < constants.length)
    return { ...meaning, initialExpression: text.slice(text.indexOf(":=") + 2).trim() };
  const floatFormat = type === "R" ? values.find(({ format }) => format)?.format : undefined;
  return { ...meaning, format: meaning.format ?? floatFormat, initialValues: values.map(({ value }) => value) };
}

function checkAddress(meaning: Meaning): Meaning | string {
  const { type, address, count = 1 } = meaning;
  if (type === undefined || address === undefined) return meaning;
  return checkAddresses(type, address, sizeOf({ ...meaning, count })) ?? meaning;
}
