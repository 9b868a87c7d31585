import type { ProjectSource } from "@pcd-sdk/build";
import type { Diagnostic, Encoding } from "@pcd-sdk/core";
import { type FuplaDocument, type FuplaPage, type FuplaSymbol, readFupla } from "@pcd-sdk/fupla";
import { type GraftecDocument, readGraftec } from "@pcd-sdk/graftec";

/** A page with its place in its file. */
export interface NumberedPage {
  /** Counted from 1 through the file. */
  readonly number: number;
  readonly page: FuplaPage;
  /** The symbol of its block. */
  readonly block: FuplaSymbol | undefined;
}

/** A source file, read as far as its kind allows. */
export type OpenedSource = Pick<ProjectSource, "fileName" | "content"> &
  (
    | { readonly kind: "fupla"; readonly document: FuplaDocument; readonly diagnostics: readonly Diagnostic[] }
    | { readonly kind: "graftec"; readonly document: GraftecDocument; readonly diagnostics: readonly Diagnostic[] }
    | { readonly kind: "il" | "symbols" | "include" }
  );

export type SourceOf<Kind extends OpenedSource["kind"]> = OpenedSource & { readonly kind: Kind };

export function openSource({ fileName, kind, content }: ProjectSource, encoding?: Encoding): OpenedSource {
  if (kind === "fupla") return { fileName, content, kind, ...readFupla(content, fileName) };
  if (kind === "graftec") return { fileName, content, kind, ...readGraftec(content, fileName, { encoding }) };
  return { fileName, content, kind: kind ?? "include" };
}

export function listPages({ blocks, symbols }: FuplaDocument): NumberedPage[] {
  const byId = new Map(symbols.map((symbol) => [symbol.id, symbol]));
  return blocks
    .flatMap(({ pages, symbolId = -1 }) => pages.map((page) => ({ page, block: byId.get(symbolId) })))
    .map((entry, index) => ({ ...entry, number: index + 1 }));
}

export function pageTitle({ number, page }: NumberedPage): string {
  return page.name.trim() || `Page ${number}`;
}
