import { type PcdSymbol, symbolKey } from "@pcd-sdk/core";

/** A group with what it holds. The root has an empty name. */
export interface SymbolGroup<S extends PcdSymbol = PcdSymbol> {
  /** The last part of the path. */
  readonly name: string;
  /** With the enclosing groups: `Hall.Pump1`. */
  readonly path: string;
  readonly groups: readonly SymbolGroup<S>[];
  readonly symbols: readonly S[];
}

/** Sorts symbols into the tree of their groups, in order of appearance. A group keeps its first spelling. */
export function groupSymbols<S extends PcdSymbol>(symbols: readonly S[]): SymbolGroup<S> {
  const newGroup = (name: string, path: string) => ({ name, path, groups: [] as SymbolGroup<S>[], symbols: [] as S[] });
  const root = newGroup("", "");
  const byPath = new Map<string, typeof root>();
  for (const symbol of symbols) {
    let group = root;
    for (const name of symbol.name.split(".").slice(0, -1)) {
      const path = group === root ? name : `${group.path}.${name}`;
      let inner = byPath.get(symbolKey(path));
      if (!inner) {
        inner = newGroup(name, path);
        byPath.set(symbolKey(path), inner);
        group.groups.push(inner);
      }
      group = inner;
    }
    group.symbols.push(symbol);
  }
  return root;
}
