import type { SymbolScope } from "@pcd-sdk/core";
import { oneLine } from "@pcd-sdk/core/internal";
import type { SymbolDefinition } from "../table/symbol-definition.ts";
import { formatSymbolValue } from "../table/symbol-text.ts";
import { formatSymbolType } from "../table/symbol-types.ts";
import { guardFormula } from "./formula-guard.ts";

/** How one kind of file spells a table. */
export interface TableStyle {
  readonly headings: readonly string[];
  readonly scopes: Readonly<Record<SymbolScope, string>>;
  /** What is done to a name, a comment, tags and contents. */
  readonly writeText: (text: string) => string;
}

export const SHEET_STYLE: TableStyle = {
  headings: ["SYMBOLNAME", "TYPE", "ADDRESS", "COMMENT", "SCOPE", "TAGS"],
  scopes: { public: "Public", external: "External", local: "Local" },
  writeText: (text) => text,
};
export const TEXT_STYLE: TableStyle = { ...SHEET_STYLE, writeText: guardFormula };
export const RXP_STYLE: TableStyle = {
  headings: ["SYMBOL", "MEDIA", "ADDRESS", "COMMENT", "SCOPE", "TAGS"],
  scopes: { public: "1", external: "2", local: "3" },
  writeText: oneLine,
};

/** The header and a row for each symbol. PG5's columns cannot hold a text's contents, so those get their own. */
export function tableRows(
  symbols: readonly SymbolDefinition[],
  { headings, scopes, writeText }: TableStyle,
): string[][] {
  const extras = (["content", "charset"] as const).filter((field) => symbols.some((symbol) => symbol[field]));
  const toRow = (symbol: SymbolDefinition): string[] => [
    writeText(symbol.name),
    formatSymbolType(symbol),
    addressCell(symbol),
    writeText(symbol.comment ?? ""),
    scopes[symbol.scope ?? "public"],
    writeText(symbol.tags?.join(",") ?? ""),
    ...extras.map((field) => writeText(symbol[field] ?? "")),
  ];
  return [[...headings, ...extras.map((field) => field.toUpperCase())], ...symbols.map(toRow)];
}

export function joinRows(rows: readonly (readonly string[])[], separator: string): string {
  const quote = (cell: string): string =>
    cell.includes(separator) || /["\r\n]/.test(cell) ? `"${cell.replaceAll('"', '""')}"` : cell;
  return rows.map((row) => `${row.map(quote).join(separator)}\r\n`).join("");
}

/** Brackets keep a spreadsheet from taking `-Offset` for a formula. */
function addressCell(symbol: SymbolDefinition): string {
  const { expression = "" } = symbol;
  return formatSymbolValue(/^[=+\-@]/.test(expression) ? { ...symbol, expression: `(${expression})` } : symbol);
}
