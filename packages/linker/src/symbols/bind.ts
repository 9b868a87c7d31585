import { symbolKey } from "@pcd-sdk/core";
import type { Findings } from "../findings.ts";
import type { Unit, UnitSymbol } from "../unit.ts";

/** Ties each external symbol to the public one of its name. Returns the public symbols by their keys. */
export function bindExternals(units: readonly Unit[], findings: Findings): ReadonlyMap<string, UnitSymbol> {
  const publics = new Map<string, UnitSymbol>();
  const symbols = units.flatMap((unit) => unit.symbols);
  for (const symbol of symbols) {
    const { name, scope, position } = symbol.source;
    if (scope !== "public") continue;
    const first = publics.get(symbolKey(name));
    if (!first) {
      publics.set(symbolKey(name), symbol);
      continue;
    }
    const message = `${name} is public in both ${first.unit.name} and ${symbol.unit.name}`;
    findings.addClash("link/duplicate-public", message, position, first.source.position);
  }
  for (const symbol of symbols) {
    if (symbol.source.scope === "external") symbol.definition = publics.get(symbolKey(symbol.source.name));
  }
  return publics;
}
