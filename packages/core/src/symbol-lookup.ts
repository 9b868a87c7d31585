import { PcdError } from "./error.ts";
import { type PcdSymbol, symbolKey } from "./symbol.ts";
import type { AnyTag, Tag } from "./tag.ts";

/** Finds symbols by name. A `Map` of names to symbols or tags fits. */
export interface SymbolLookup<T extends AnyTag = Tag> {
  get(name: string): PcdSymbol | T | undefined;
  /** All names, for "did you mean". */
  keys?(): Iterable<string>;
}

/**
 * A look-up that ignores letter case. A public symbol wins over local ones of the same name. A local name that several
 * files define throws `core/ambiguous-symbol`, and is reached as `file:name`.
 */
export function createSymbolLookup(symbols: Iterable<PcdSymbol>): SymbolLookup {
  const byKey = new Map<string, PcdSymbol[]>();
  for (const symbol of symbols) {
    const key = symbolKey(symbol.name);
    const namesakes = byKey.get(key);
    if (namesakes) namesakes.push(symbol);
    else byKey.set(key, [symbol]);
  }
  return {
    keys: () => Array.from(byKey.values(), (namesakes) => namesakes[0]?.name ?? ""),
    get(name) {
      const colon = name.lastIndexOf(":");
      const file = colon < 0 ? undefined : name.slice(0, colon).toLowerCase();
      const namesakes = byKey.get(symbolKey(name.slice(colon + 1))) ?? [];
      return choose(name, file === undefined ? namesakes : namesakes.filter((s) => s.file?.toLowerCase() === file));
    },
  };
}

function choose(name: string, namesakes: readonly PcdSymbol[]): PcdSymbol | undefined {
  if (namesakes.length < 2) return namesakes[0];
  const defined = namesakes.filter((symbol) => symbol.scope !== "external");
  const published = defined.filter((symbol) => symbol.scope === "public");
  const [first = namesakes[0], ...others] = published.length > 0 ? published : defined;
  if (others.every((other) => other.type === first?.type && other.address === first?.address)) return first;
  const choices = [first, ...others].map((symbol) => `${symbol?.file}:${symbol?.name}`);
  throw new PcdError("core/ambiguous-symbol", `${name} is defined more than once: use one of ${choices.join(", ")}`);
}
