import { type PcdSymbol, symbolKey } from "@pcd-sdk/core";
import { findNamesakes, qualifiedName } from "../symbols/program-symbols.ts";
import type { Unit, UnitSymbol } from "../unit.ts";

const PUBLIC = ":public";
const ANYWHERE = ":anywhere";

/** Pairs each dynamic symbol with what it was in the previous program, if it was there with the same type. */
export function matchPrevious(units: readonly Unit[], previous: readonly PcdSymbol[]): Map<UnitSymbol, PcdSymbol> {
  const matches = new Map<UnitSymbol, PcdSymbol>();
  if (previous.length === 0) return matches;
  const candidates = indexPrevious(previous);
  const taken = new Set<PcdSymbol>();
  // COBs run in the order of their numbers, which must not depend on earlier builds.
  const symbols = units.flatMap((unit) => unit.symbols).filter(({ source }) => source.dynamic && source.type !== "COB");
  const namesakes = new Set(units.flatMap((unit) => [...findNamesakes(unit)]));
  const nameOf = (symbol: UnitSymbol): string => (namesakes.has(symbol) ? qualifiedName(symbol) : symbol.source.name);
  const homes = ({ source, unit }: UnitSymbol): string[] =>
    source.scope === "public" ? [PUBLIC] : [unit.name, source.position.file];
  // From the surest match to the loosest, in which a symbol has changed its file or its scope.
  const attempts: readonly ((symbol: UnitSymbol) => (readonly [name: string, home: string])[])[] = [
    (symbol) => homes(symbol).map((home) => [nameOf(symbol), home]),
    (symbol) =>
      homes(symbol).flatMap((home) => [
        [qualifiedName(symbol), home],
        [symbol.source.name, home],
      ]),
    (symbol) => [[nameOf(symbol), ANYWHERE]],
  ];
  for (const keysOf of attempts) {
    for (const symbol of symbols.filter((each) => !matches.has(each))) {
      for (const [name, home] of keysOf(symbol)) {
        const queue = candidates.get(keyOf(symbol.source.type, name, home)) ?? [];
        let match = queue.pop();
        while (match && taken.has(match)) match = queue.pop();
        if (!match) continue;
        matches.set(symbol, match);
        taken.add(match);
        break;
      }
    }
  }
  return matches;
}

/** Each list is in reverse order, so that `pop` gives the first. */
function indexPrevious(previous: readonly PcdSymbol[]): Map<string, PcdSymbol[]> {
  const index = new Map<string, PcdSymbol[]>();
  for (const symbol of previous.toReversed()) {
    const { name, type, address, scope, file = "", dynamic } = symbol;
    if (!Number.isInteger(address) || scope === "external") continue;
    const home = scope === "local" ? file : PUBLIC;
    for (const place of scope !== "local" || dynamic ? [home, ANYWHERE] : [home]) {
      const key = keyOf(type, name, place);
      const list = index.get(key) ?? [];
      index.set(key, list);
      list.push(symbol);
    }
  }
  return index;
}

function keyOf(type: string | undefined, name: string, home: string): string {
  return `${type} ${symbolKey(name)} ${home.toLowerCase()}`;
}
