import { createDiagnostic, type Diagnostic, PcdError, symbolKey, type ValueFormat } from "@pcd-sdk/core";
import { checkAddresses, sizeOf } from "@pcd-sdk/core/internal";
import { checkSymbolName, nameDiagnostic } from "./names.ts";
import { findSymbols, type SymbolFilter } from "./search.ts";
import { positionOf, type SymbolDefinition } from "./symbol-definition.ts";
import { replaceReferences } from "./symbol-text.ts";

const FORMATS: readonly ValueFormat[] = ["int32", "uint32", "ffp", "ieee", "double"];

/** Checks the symbols of one or several files by the rules of PG5's symbol editor: names, addresses, duplicates. */
export function checkSymbols(symbols: readonly SymbolDefinition[]): Diagnostic[] {
  const defined = symbols.filter((symbol) => symbol.scope !== "external");
  const publics = new Set(defined.filter(isPublic).map((symbol) => symbolKey(symbol.name)));
  const firsts = new Map<string, SymbolDefinition>();
  const findings = (symbol: SymbolDefinition): (Diagnostic | undefined)[] => {
    const { name, type, address } = symbol;
    const at = positionOf(symbol);
    const first = firsts.get(identity(symbol));
    if (!first) firsts.set(identity(symbol), symbol);
    const related = first ? [{ ...positionOf(first), message: "first defined here" }] : [];
    const outside = type && address !== undefined && checkAddresses(type, address, sizeOf(symbol));
    const hides = !isPublic(symbol) && publics.has(symbolKey(name));
    return [
      nameDiagnostic(name, at),
      outside ? createDiagnostic("symbols/invalid-value", `${name}: ${outside}`, at) : undefined,
      first && createDiagnostic("symbols/duplicate-name", `${name} is defined twice`, at, { related }),
      hides ? createDiagnostic("symbols/hides-public", `The local ${name} hides a public symbol`, at) : undefined,
    ];
  };
  return defined.flatMap(findings).filter((finding) => finding !== undefined);
}

/** Renames a group with its subgroups, also where other symbols refer to its members. An empty name dissolves it. */
export function renameGroup<S extends SymbolDefinition>(symbols: readonly S[], from: string, to: string): S[] {
  const prefix = `${symbolKey(from)}.`;
  return rename(symbols, `group ${from}`, (name) =>
    symbolKey(name).startsWith(prefix) ? `${to}${to === "" ? "" : "."}${name.slice(prefix.length)}` : undefined,
  );
}

/** Renames a symbol, also where other symbols refer to it. */
export function renameSymbol<S extends SymbolDefinition>(symbols: readonly S[], from: string, to: string): S[] {
  return rename(symbols, `symbol ${from}`, (name) => (symbolKey(name) === symbolKey(from) ? to : undefined));
}

function rename<S extends SymbolDefinition>(
  symbols: readonly S[],
  what: string,
  newName: (name: string) => string | undefined,
): S[] {
  const staying = symbols.filter((symbol) => newName(symbol.name) === undefined);
  if (staying.length === symbols.length) throw new PcdError("core/unknown-symbol", `There is no ${what}`);
  const taken = new Set(staying.map((symbol) => symbolKey(symbol.name)));
  return symbols.map((symbol) => {
    const name = newName(symbol.name);
    if (name === undefined) return replaceReferences(symbol, newName);
    const problem = checkSymbolName(name);
    if (problem) throw new PcdError("symbols/invalid-name", problem);
    if (taken.has(symbolKey(name))) throw new PcdError("symbols/duplicate-name", `There is a symbol ${name} already`);
    return { ...replaceReferences(symbol, newName), name };
  });
}

/** Gives the registers that pass a filter a format, whatever they had. It throws if there is no such register. */
export function setRegisterFormat<S extends SymbolDefinition>(
  symbols: readonly S[],
  filter: string | SymbolFilter,
  format: ValueFormat,
): S[] {
  if (!FORMATS.includes(format)) {
    throw new PcdError("core/invalid-argument", `${format} is not a format: use ${FORMATS.join(", ")}`);
  }
  const chosen = new Set(findSymbols(symbols, filter).filter((symbol) => symbol.type === "R"));
  if (chosen.size === 0) throw new PcdError("core/unknown-symbol", `No register matches ${JSON.stringify(filter)}`);
  return symbols.map((symbol) => (chosen.has(symbol) ? withFormat(symbol, format) : symbol));
}

/** An array keeps its registers, so it has half as many doubles. */
export function withFormat<S extends SymbolDefinition>(symbol: S, format: ValueFormat): S {
  if (symbol.count === undefined) return { ...symbol, format };
  const count = Math.ceil(sizeOf(symbol) / sizeOf({ type: "R", format }));
  return { ...symbol, format, count };
}

function isPublic(symbol: SymbolDefinition): boolean {
  return symbol.scope !== "local";
}

function identity(symbol: SymbolDefinition): string {
  const fileName = isPublic(symbol) ? "" : (symbol.file ?? "").toLowerCase();
  return `${symbolKey(symbol.name)} ${isPublic(symbol) ? "" : ":"}${fileName}`;
}
