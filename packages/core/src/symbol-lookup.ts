import { isMedium, parseAddress } from "./address.ts";
import { describeValue, PcdError } from "./error.ts";
import { suggest } from "./suggest.ts";
import { type PcdSymbol, symbolKey } from "./symbol.ts";
import { checkTag, type Reference, type Tag, tagWidth } from "./tag.ts";

/** Finds symbols by name. A `Map` of names to symbols or tags fits. */
export interface SymbolLookup {
  get(name: string): PcdSymbol | Tag | undefined;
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

/**
 * The checked tag behind an address, a symbol name, an array element (`Table[3]` or `Table+3`) or a tag. Text that
 * reads as an address is an address, even if a symbol has that name.
 */
export function resolveReference(reference: Reference, symbols?: SymbolLookup): Tag {
  if (typeof reference === "string") return parseAddress(reference) ?? resolveName(reference.trim(), symbols);
  if (typeof reference !== "object" || reference === null) {
    throw new PcdError("core/invalid-address", `${describeValue(reference)} is not an address, a symbol or a tag`);
  }
  checkTag(reference);
  return reference;
}

function resolveName(text: string, symbols: SymbolLookup | undefined): Tag {
  const element = /(?:\[(\d+)\]|\+ ?(\d+))$/.exec(text);
  const name = element ? text.slice(0, element.index).trimEnd() : text;
  const symbol = symbols?.get(name);
  if (!symbol) throw unknownSymbol(name, symbols);
  const { type, address, count = 1 } = symbol;
  if (!isMedium(type)) {
    throw new PcdError("core/not-a-medium", `${name} is a ${type ?? "constant"}, not an I, O, F, R, T or C`);
  }
  if (address === undefined) {
    throw new PcdError("core/not-a-medium", `${name} has no address yet: take the symbols from a build or its map`);
  }
  const { format, scale, offset, bit } = symbol as Partial<Tag>;
  const given = Object.entries({ format, scale, offset, bit }).filter(([, value]) => value !== undefined);
  const first: Tag = { type, address, name: symbol.name ?? name, ...Object.fromEntries(given) };
  const index = Number(element?.[1] ?? element?.[2] ?? 0);
  if (index >= count) {
    throw new PcdError("core/invalid-address", `${text} is outside ${name}, which has ${count} element(s)`);
  }
  const tag = element
    ? { ...first, name: `${first.name}[${index}]`, address: address + index * tagWidth(first) }
    : { ...first, ...(count > 1 ? { count } : {}) };
  checkTag(tag);
  return tag;
}

function unknownSymbol(name: string, symbols: SymbolLookup | undefined): PcdError {
  const near = suggest(name, symbols?.keys?.() ?? []);
  const cause = symbols
    ? "is neither an address nor a symbol"
    : "is not an address such as R 100, and no symbols are loaded";
  return new PcdError("core/unknown-symbol", `"${name}" ${cause}${near ? `. Did you mean ${near}?` : ""}`);
}
