import { encodeDouble, isBitMedium, isMedium, type PcdSymbol } from "@pcd-sdk/core";
import type { LinkValue, ObjectSymbol } from "@pcd-sdk/isa";
import type { Expression } from "@pcd-sdk/symbols/syntax";
import type { Assembly } from "../assembly.ts";
import { Finding } from "../reporter.ts";
import { positionOf } from "../source/line.ts";
import { requireInteger } from "./operations.ts";
import type { OutsideSymbols } from "./outside.ts";
import { asWritten } from "./scope.ts";
import type { SymbolEntry } from "./table.ts";
import { floatValue, plainValue, symbolTypeOf, type Value } from "./value.ts";

export type Mutable<T> = { -readonly [Key in keyof T]: T[Key] };

/** Works out every definition in the order of the source, and marks the symbols that PUBL names. */
export function settleSymbols(assembly: Assembly): void {
  const { declarations, evaluator, reporter, table } = assembly;
  evaluator.knowsAllSymbols = true;
  for (const entry of declarations.definitions) reporter.attempt(() => evaluator.valueOf(entry));
  for (const place of declarations.published) {
    const entry = table.find(place.name, place.line);
    if (entry?.kind === "fixed" && entry.owner === undefined) entry.isPublic = true;
    else if (!entry) reporter.report(assembly.explainUnknown(place.name, place));
    else {
      const message = `${place.name} cannot be public: only a symbol that this file defines with EQU can`;
      reporter.report(new Finding("il/invalid-declaration", message, place, { length: place.name.length }));
    }
  }
}

/** The symbols of the object module. */
export function exportSymbols(assembly: Assembly): ObjectSymbol[] {
  const symbols: ObjectSymbol[] = [];
  // First-time values may name further external symbols, so the list can grow on the way.
  for (const entry of assembly.table.listed) {
    const value = assembly.reporter.attempt(() => assembly.evaluator.valueOf(entry));
    const symbol = describe(entry, value ?? plainValue(0));
    const { initialValues } = entry.syntax;
    const firstTimeValues =
      value && initialValues && assembly.reporter.attempt(() => rawValues(entry, value, initialValues, assembly));
    if (firstTimeValues) symbol.firstTimeValues = firstTimeValues;
    symbols.push(symbol);
  }
  return symbols;
}

/** What other files may know about the public symbols before linking. */
export function exportPublicSymbols({ table, outside }: Assembly, symbols: readonly ObjectSymbol[]): PcdSymbol[] {
  return symbols.flatMap((own, index) =>
    own.scope === "public" ? [beforeLinking(own, table.listed[index], outside)] : [],
  );
}

/** A symbol with as much of its type and value as is known without the linker. */
export function beforeLinking(own: ObjectSymbol, entry: SymbolEntry | undefined, outside: OutsideSymbols): PcdSymbol {
  const { name, scope, ram, count, dynamic, text, value, position } = own;
  const symbol: Mutable<PcdSymbol> = { name, scope, file: position.file, line: position.line };
  const settled = entry?.value && outside.complete(entry.value, entry);
  const { type = settled && symbolTypeOf(settled), format = settled?.format } = own;
  const number = value === undefined || !settled ? undefined : (settled.float ?? outside.numberOf(value));
  if (type) symbol.type = type;
  if (number !== undefined) symbol[type ? "address" : "value"] = number;
  if (text !== undefined) symbol.value = text;
  if (count !== undefined) symbol.count = count;
  if (format) symbol.format = format;
  if (ram) symbol.ram = ram;
  if (dynamic) symbol.dynamic = dynamic;
  return symbol;
}

export function describe(entry: SymbolEntry, value: Value): Mutable<ObjectSymbol> {
  const { syntax, kind, comment, owner, attributes } = entry;
  const scope = kind === "external" ? "external" : entry.isPublic ? "public" : "local";
  const symbol: Mutable<ObjectSymbol> = {
    name: asWritten(entry.name),
    scope,
    position: positionOf(entry.line, entry.column),
  };
  const type = symbolTypeOf(value);
  if (type) symbol.type = type;
  if (value.text !== undefined) symbol.text = value.text;
  else if (syntax.value) symbol.value = value.link;
  else if (kind !== "external") symbol.dynamic = true;
  if (syntax.valueText !== undefined && syntax.value && namesSymbol(syntax.value))
    symbol.expression = asWritten(syntax.valueText);
  if (value.format) symbol.format = value.format;
  if (value.ram) symbol.ram = true;
  if (value.count !== undefined) symbol.count = value.count;
  if (owner !== undefined) symbol.owner = owner;
  if (comment !== undefined) symbol.comment = comment;
  if (attributes?.tags) symbol.tags = attributes.tags;
  return symbol;
}

function namesSymbol(expression: Expression): boolean {
  let node = expression;
  for (; node.kind === "binary"; node = node.left) if (namesSymbol(node.right)) return true;
  if (node.kind === "unary" || node.kind === "prefixed") return namesSymbol(node.operand);
  return node.kind === "name" || node.kind === "element";
}

/** First-time values as the registers hold them. */
function rawValues(
  entry: SymbolEntry,
  target: Value,
  written: readonly Expression[],
  { evaluator, outside }: Assembly,
): LinkValue[] {
  const { type, count = 1, format } = outside.complete(target, entry);
  const { line, name } = entry;
  if (type !== undefined && (!isMedium(type) || type === "I")) {
    throw new Finding(
      "il/invalid-declaration",
      `Only O, F, R, T and C have first-time values, and ${name} is none of them`,
      entry,
    );
  }
  if (written.length > count) {
    const place = { line, column: written[count]?.column ?? entry.column };
    throw new Finding(
      "il/invalid-declaration",
      `${name} has ${count} element(s), but ${written.length} first-time values`,
      place,
    );
  }
  return written.flatMap((expression): LinkValue[] => {
    const place = { line, column: expression.column };
    if (format === "double") return encodeDouble(evaluator.real(expression, line));
    if (format === "ffp" || format === "ieee")
      return [floatValue(evaluator.real(expression, line), format, place).link];
    const value = outside.complete(evaluator.evaluate(expression, line), place);
    const { link } = type === "R" && value.float !== undefined ? value : requireInteger(value, place);
    if (
      typeof link === "number" &&
      type !== "R" &&
      type !== undefined &&
      (link < 0 || (isBitMedium(type) && link > 1))
    ) {
      throw new Finding(
        "il/invalid-value",
        `${name} takes ${isBitMedium(type) ? "0 or 1" : "no negative value"}, not ${link}`,
        place,
      );
    }
    return [link];
  });
}
