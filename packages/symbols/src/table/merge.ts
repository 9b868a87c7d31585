import { createDiagnostic, type Diagnostic, symbolKey } from "@pcd-sdk/core";
import { withFormat } from "./edit.ts";
import { positionOf, type SymbolDefinition } from "./symbol-definition.ts";

/** The merged symbols, and where the lists disagree. */
export interface MergeSymbolsResult {
  readonly symbols: readonly SymbolDefinition[];
  readonly diagnostics: readonly Diagnostic[];
}

/**
 * Joins lists by name, such as a map, which has the addresses, and symbol files, which have formats and comments. An
 * earlier list wins, and a later one fills its gaps. A different type or address is a warning.
 */
export function mergeSymbols(...lists: readonly (readonly SymbolDefinition[])[]): MergeSymbolsResult {
  const merged = new Map<string, SymbolDefinition>();
  const diagnostics: Diagnostic[] = [];
  for (const [index, list] of lists.entries()) {
    for (const symbol of list) {
      // A symbol file may hold as local what a source makes public.
      const published = index > 0 && !merged.has(keyOf(symbol)) ? merged.get(symbolKey(symbol.name)) : undefined;
      const key =
        published && published.scope !== "external" && agree(published, symbol) ? keyOf(published) : keyOf(symbol);
      const first = merged.get(key);
      if (first === undefined || first.scope === "external") merged.set(key, symbol);
      else if (symbol.scope === "external") continue;
      else if (agree(first, symbol)) merged.set(key, { ...symbol, ...adoptFormat(first, symbol) });
      else diagnostics.push(conflict(first, symbol));
    }
  }
  return { symbols: [...merged.values()], diagnostics };
}

/** A map names a file without its folder. */
function keyOf({ name, scope, file = "" }: SymbolDefinition): string {
  return scope === "local" ? `${symbolKey(name)} ${file.toLowerCase().split(/[/\\]/).at(-1)}` : symbolKey(name);
}

function adoptFormat(first: SymbolDefinition, { format }: SymbolDefinition): SymbolDefinition {
  return first.type === "R" && first.format === undefined && format ? withFormat(first, format) : first;
}

function agree(a: SymbolDefinition, b: SymbolDefinition): boolean {
  const isOpen = (symbol: SymbolDefinition): boolean => symbol.address === undefined && symbol.value === undefined;
  if ([a, b].some((symbol) => isOpen(symbol) && symbol.type === undefined)) return true;
  const isSameValue = a.value === b.value || (Number.isInteger(a.value) && Number(a.value) === Number(b.value) >>> 0);
  return a.type === b.type && (isOpen(a) || isOpen(b) || (a.address === b.address && isSameValue));
}

function conflict(first: SymbolDefinition, other: SymbolDefinition): Diagnostic {
  const describe = ({ type, address, value }: SymbolDefinition): string =>
    `${type ?? ""} ${address ?? value ?? ""}`.trim();
  const message = `${other.name} is ${describe(other)} here, but ${describe(first)} earlier, which is kept`;
  return createDiagnostic("symbols/merge-conflict", message, positionOf(other), { advice: "One file is out of date." });
}
