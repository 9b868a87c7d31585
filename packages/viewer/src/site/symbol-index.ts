import { type Encoding, symbolKey } from "@pcd-sdk/core";
import type { CrossReference } from "@pcd-sdk/linker";
import { isGenerated } from "../program/io-points.ts";
import { declaredSymbols, factsOf, mentionsIn, type SymbolFacts } from "./declared-symbols.ts";
import type { DocumentedFile, NameFile, Place } from "./files.ts";
import { inParts } from "./layout.ts";

/** A place that uses a symbol, and how. */
export interface SymbolUse extends Place {
  readonly kind: string;
}

/** A symbol with its entry in the cross-reference. */
export interface IndexedSymbol extends SymbolFacts {
  readonly anchor: string;
  readonly href: string;
  readonly uses: SymbolUse[];
}

type Listed = SymbolFacts & { readonly uses: SymbolUse[] };

const SYMBOLS_PER_PART = 300;
const BY_NAME = new Intl.Collator("en", { numeric: true });

/** The symbols of a device in the order of their names, cut into the files of the cross-reference. */
export class SymbolIndex {
  readonly parts: readonly { readonly file: string; readonly symbols: readonly IndexedSymbol[] }[];
  readonly #byKey = new Map<string, IndexedSymbol[]>();

  constructor(symbols: readonly Listed[], nameFile: NameFile) {
    const sorted = symbols.filter(({ name }) => !isGenerated(name)).sort((a, b) => BY_NAME.compare(a.name, b.name));
    this.parts = inParts(sorted, SYMBOLS_PER_PART).map((listed, part) => {
      const file = nameFile("cross-reference", part + 1);
      return {
        file,
        symbols: listed.map((symbol, row) => ({ ...symbol, anchor: `s${row}`, href: `${file}#s${row}` })),
      };
    });
    for (const symbol of this.parts.flatMap((part) => part.symbols)) {
      const key = symbolKey(symbol.name);
      this.#byKey.set(key, [...(this.#byKey.get(key) ?? []), symbol]);
    }
  }

  /** What the first known name stands for in a file: its own symbol, a public one, or the only one, of an include. */
  find(candidates: readonly string[], file?: string): IndexedSymbol | undefined {
    for (const name of candidates) {
      const all = this.#byKey.get(symbolKey(name.replace(/\s*(\[.*|\+.*)$/, ""))) ?? [];
      const defined = all.filter(({ scope }) => scope !== "external");
      const found =
        defined.find((symbol) => symbol.file === file) ??
        defined.find(({ scope }) => scope === "public") ??
        all.find((symbol) => symbol.file === file) ??
        (all.length === 1 ? all[0] : undefined);
      if (found) return found;
    }
    return undefined;
  }
}

export function indexBuiltSymbols({ symbols }: CrossReference, nameFile: NameFile): SymbolIndex {
  const listed = symbols.map(({ symbol, uses }) => {
    // The address that the linker chose tells more than the expression that led to it.
    const facts = factsOf(symbol.address === undefined ? symbol : { ...symbol, expression: undefined });
    return { ...facts, uses: [...uses] };
  });
  return new SymbolIndex(listed, nameFile);
}

export function indexDeclaredSymbols(
  files: readonly DocumentedFile[],
  nameFile: NameFile,
  encoding: Encoding | undefined,
): SymbolIndex {
  const declared = files.flatMap((file) => declaredSymbols(file, encoding));
  const published = new Set(declared.filter(({ scope }) => scope === "public").map(({ name }) => symbolKey(name)));
  const listed = declared.filter(({ name, scope }) => scope !== "external" || !published.has(symbolKey(name)));
  const index = new SymbolIndex(
    listed.map((symbol) => ({ ...symbol, uses: [] })),
    nameFile,
  );
  for (const mention of files.flatMap(mentionsIn)) {
    const symbol = index.find(mention.candidates, mention.file);
    const isDefinition = mention.line !== undefined && symbol?.file === mention.file && symbol?.line === mention.line;
    if (!isDefinition) symbol?.uses.push(mention);
  }
  return index;
}
