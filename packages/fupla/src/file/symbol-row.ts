import type { SymbolScope } from "@pcd-sdk/core";
import { compact } from "@pcd-sdk/core/internal";
import type { FuplaSymbol } from "../model/document.ts";
import { invalidDocument, singleLine } from "./section-writer.ts";
import { parseInteger, quote } from "./sections.ts";

type Cells = Readonly<Record<string, string | undefined>>;

/** How one of the two file formats spells a symbol in tab-separated columns. */
export interface RowDialect {
  readonly columns: readonly string[];
  readonly scopes: Readonly<Record<SymbolScope, string>>;
  /** The types that it spells in its own way. */
  readonly types: Readonly<Record<string, string>>;
}

export const PROGRAM_ROWS: RowDialect = {
  columns: [
    "ID",
    "FullName",
    "Type",
    "Expression",
    "ScopeID",
    "Size",
    "Comment",
    "Override",
    "Tags",
    "BlockID",
    "Hidden",
  ],
  scopes: { public: "1", external: "2", local: "3" },
  types: {},
};

export const EXPORT_ROWS: RowDialect = {
  columns: ["ID", "ScopeID", "FullName", "Type", "Expression", "Count", "Unused", "Comment"],
  scopes: { public: "Public", external: "Extern", local: "Local" },
  types: { "": "Const", TEXT: "Text", "TEXT RAM": "RText" },
};

const SCOPES: readonly SymbolScope[] = ["public", "external", "local"];
const TYPE_ALIASES = new Map([
  ["CONST", ""],
  ["RTEXT", "TEXT RAM"],
]);
export const NO_SIZE = -1;

/** Splits `100[8] := 1` into its address, its number of elements and its first-time value. */
function parseExpression(text: string): Pick<FuplaSymbol, "expression" | "count" | "initialValue"> {
  const cut = /^\s*["']/.test(text) ? -1 : text.indexOf(":=");
  const place = (cut < 0 ? text : text.slice(0, cut)).trim();
  const [, address, count] = /^(\d*) *\[ *(\d+) *\]$/.exec(place) ?? [];
  return {
    expression: address ?? place,
    count: count === undefined ? undefined : Number(count),
    initialValue: cut < 0 ? undefined : text.slice(cut + 2).trim(),
  };
}

/** Gives undefined for a row that has no id, or that ends before its scope. */
export function parseSymbolRow(row: string, dialect: RowDialect): FuplaSymbol | undefined {
  const values = row.split("\t");
  const cell = (column: string): string | undefined => values[dialect.columns.indexOf(column)];
  const id = parseInteger(cell("ID") ?? "");
  const scopeText = cell("ScopeID")?.trim().toLowerCase();
  if (id === undefined || scopeText === undefined) return undefined;
  const type = (cell("Type") ?? "").trim().toUpperCase().replace(/\s+/g, " ");
  const place = parseExpression(cell("Expression") ?? "");
  const count = parseInteger(cell("Count") ?? "") ?? 1;
  const size = parseInteger(cell("Size") ?? "") ?? NO_SIZE;
  const name = (cell("FullName") ?? "").trim();
  const isPublic = scopeText === "global";
  return compact({
    id,
    name,
    type: TYPE_ALIASES.get(type) ?? type,
    ...place,
    count: count > 1 ? count : place.count,
    scope:
      SCOPES.find((scope) => scopeText.startsWith(dialect.scopes[scope].toLowerCase())) ??
      (isPublic ? "public" : "local"),
    comment: (cell("Comment") ?? "").trimEnd(),
    hidden: (name !== "" && cell("Hidden")?.trim() === "1") || undefined,
    size: size < 0 ? undefined : size,
  });
}

function symbolCells(symbol: FuplaSymbol, dialect: RowDialect): Cells {
  const length = symbol.count === undefined || dialect.columns.includes("Count") ? "" : `[${symbol.count}]`;
  const initial = symbol.initialValue === undefined ? "" : ` := ${symbol.initialValue}`;
  return {
    ID: String(symbol.id),
    FullName: symbol.name,
    Type: new Map(Object.entries(dialect.types)).get(symbol.type) ?? symbol.type,
    Expression: `${symbol.expression}${length}${initial}`.trim(),
    ScopeID: dialect.scopes[symbol.scope],
    Size: String(symbol.size ?? NO_SIZE),
    Count: String(symbol.count ?? 1),
    Comment: symbol.comment,
    BlockID: "-1",
    Hidden: symbol.name === "" || symbol.hidden ? "1" : "0",
  };
}

/** The row of a symbol. Of the row that it was read from, only the cells that were edited change. */
export function formatSymbolRow(
  symbol: FuplaSymbol,
  dialect: RowDialect,
  old?: { row: string; symbol: FuplaSymbol },
): string {
  const before = old ? symbolCells(old.symbol, dialect) : {};
  const after = symbolCells(symbol, dialect);
  const values = old?.row.split("\t") ?? dialect.columns.map(() => "");
  dialect.columns.forEach((column, index) => {
    const value = after[column] ?? "";
    if (value === (before[column] ?? "")) return;
    if (value.includes("\t")) throw invalidDocument(`${quote(value)} cannot be saved in a symbol: it holds a tab`);
    values[index] = singleLine(value);
  });
  return values.join("\t");
}
