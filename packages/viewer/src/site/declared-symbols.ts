// Symbols and their uses as the sources alone tell them, for a device that does not build.
import type { Encoding, PcdSymbol } from "@pcd-sdk/core";
import type { FuplaDocument, FuplaPage, FuplaSymbol } from "@pcd-sdk/fupla";
import { formatSymbolType, formatSymbolValue, readSymbolFile } from "@pcd-sdk/symbols";
import { listPages } from "../program/sources.ts";
import type { DocumentedFile, Place } from "./files.ts";

/** A symbol as the site shows it. */
export interface SymbolFacts extends Place {
  readonly name: string;
  readonly type: string;
  readonly value: string;
  readonly scope: string;
  readonly comment: string;
}

/** A place that names a symbol. */
export interface Mention extends Place {
  readonly candidates: readonly string[];
  readonly kind: string;
}

export function factsOf(symbol: PcdSymbol): SymbolFacts {
  const { name, scope = "local", comment = "", file, line } = symbol;
  return { name, type: formatSymbolType(symbol), value: formatSymbolValue(symbol), scope, comment, file, line };
}

function factsOfRow(row: Omit<FuplaSymbol, "id">, file: string): SymbolFacts {
  const { name, type, expression, count, initialValue, scope, comment } = row;
  const value = [expression, count && `[${count}]`, initialValue && `:= ${initialValue}`].filter(Boolean).join(" ");
  return { name, type, value, scope, comment, file };
}

export function declaredSymbols(
  { source, declarations = [] }: DocumentedFile,
  encoding: Encoding | undefined,
): SymbolFacts[] {
  const { fileName, content } = source;
  if (source.kind === "fupla" || source.kind === "graftec") {
    return source.document.symbols.filter(({ name }) => name !== "").map((row) => factsOfRow(row, fileName));
  }
  if (source.kind === "symbols") return readSymbolFile(content, fileName, { encoding }).symbols.map(factsOf);
  return declarations.map(({ position, call = position, ...symbol }) =>
    factsOf({ ...symbol, file: fileName, line: call.line }),
  );
}

/** The named symbols on a page's connectors and boxes. */
export function symbolsOnPage(
  { connectors, boxes }: FuplaPage,
  byId: ReadonlyMap<number, FuplaSymbol>,
): { readonly name: string; readonly kind: string }[] {
  const fields = boxes.flatMap(({ constants, statics }) => [...constants, ...statics]);
  return [
    ...connectors.map(({ symbolId, direction }) => ({ symbolId, kind: direction })),
    ...fields.map(({ symbolId }) => ({ symbolId, kind: "mention" })),
  ].flatMap(({ symbolId = -1, kind }) => {
    const name = byId.get(symbolId)?.name;
    return name ? [{ name, kind }] : [];
  });
}

export function symbolsById({ symbols }: FuplaDocument): Map<number, FuplaSymbol> {
  return new Map(symbols.map((symbol) => [symbol.id, symbol]));
}

export function mentionsIn({ source, lines }: DocumentedFile): Mention[] {
  const file = source.fileName;
  if (source.kind !== "fupla") {
    return lines.flatMap((tokens, index) =>
      tokens.flatMap(({ candidates }) => (candidates ? [{ candidates, kind: "mention", file, line: index + 1 }] : [])),
    );
  }
  const byId = symbolsById(source.document);
  return listPages(source.document).flatMap(({ number, page }) =>
    symbolsOnPage(page, byId).map(({ name, kind }) => ({ candidates: [name], kind, file, origin: { page: number } })),
  );
}
