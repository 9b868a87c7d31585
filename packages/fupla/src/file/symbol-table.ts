import { symbolKey } from "@pcd-sdk/core";
import { compact } from "@pcd-sdk/core/internal";
import type { FuplaDocument, FuplaSymbol } from "../model/document.ts";
import type { FuplaSection } from "../model/source.ts";
import { SectionReader } from "./section-reader.ts";
import { findSection, IGNORE, isListKey, parseInteger, quote, type Report } from "./sections.ts";
import { EXPORT_ROWS, PROGRAM_ROWS, parseSymbolRow, type RowDialect } from "./symbol-row.ts";

export type Format = FuplaDocument["format"];

/** The names of the sections with the symbols, and with the contents of texts and DBs. */
export const TABLE_SECTIONS = {
  fup: { symbols: "RESOURCES", texts: "TEXTCONTENTS" },
  fxp: { symbols: "BEGIN OF RESOURCES USED ASCII", texts: "BEGIN OF TEXT/DB RESOURCES" },
} as const;

/** A line of a table, with the symbol that it defines or belongs to if that is known. */
export interface TableRow {
  readonly row: string;
  readonly symbol?: FuplaSymbol;
}

/** The symbol table of a file as it was read. */
export interface SymbolTable {
  readonly dialect: RowDialect;
  readonly symbols: readonly FuplaSymbol[];
  readonly rows: readonly TableRow[];
  readonly textRows: readonly TableRow[];
}

function tableLines(
  section: FuplaSection | undefined,
  format: Format,
  prefix: string,
  report: Report,
): { row: string; line: number }[] {
  if (!section) return [];
  if (format === "fxp") {
    return section.lines.flatMap((row, index) => (row.trim() === "" ? [] : [{ row, line: section.line + index }]));
  }
  const { entries } = new SectionReader(section, report).reportStrayLines("fupla/damaged-line");
  return entries.filter(({ key }) => isListKey(key, prefix)).map(({ value, line }) => ({ row: value, line }));
}

/** A program file names its columns, which differ between versions of PG5. */
function dialectOf(section: FuplaSection | undefined, format: Format): RowDialect {
  if (format === "fxp") return EXPORT_ROWS;
  const names = new SectionReader(section, IGNORE).text("Format").match(/\{\w*\}/g);
  const known = new Map(PROGRAM_ROWS.columns.map((column) => [`{${column.toLowerCase()}}`, column]));
  return names
    ? { ...PROGRAM_ROWS, columns: names.map((name) => known.get(name.toLowerCase()) ?? name) }
    : PROGRAM_ROWS;
}

interface TextRow {
  /** The id of the symbol in a program file, its name in a page export. */
  readonly owner: string;
  readonly field: string;
  readonly value: string;
}

function textOwner(symbol: FuplaSymbol, format: Format): string {
  return format === "fup" ? String(symbol.id) : symbolKey(symbol.name);
}

export function parseTextRow(row: string, format: Format): TextRow | undefined {
  const [head, name = "", field = ""] = /^([^\t]*)\.\[(\w+)\](?:\t|$)/.exec(row) ?? [];
  if (head === undefined) return undefined;
  const owner = format === "fup" ? (name.trim().split(" ")[0] ?? "") : symbolKey(name.trim());
  return { owner, field: field.toLowerCase(), value: row.slice(head.length).trimEnd() };
}

function withText(symbol: FuplaSymbol, rows: readonly TextRow[] | undefined): FuplaSymbol {
  if (!rows) return symbol;
  const size = parseInteger(rows.find(({ field }) => field === "size")?.value.split("\t")[0] ?? "");
  const contents = rows.filter(({ field }) => /^\d+$/.test(field)).map(({ value }) => value);
  return compact({
    ...symbol,
    size: size !== undefined && size >= 0 ? size : symbol.size,
    contents: contents.length > 0 ? contents : undefined,
  });
}

function readTexts(
  section: FuplaSection | undefined,
  format: Format,
  report: Report,
): { row: string; text?: TextRow }[] {
  return tableLines(section, format, "text", report).map(({ row, line }) => {
    const text = parseTextRow(row, format);
    if (!text) report("fupla/stray-line", `${quote(row)} is not a line of a text or DB`, line);
    return { row, text };
  });
}

export function readSymbolTable(sections: readonly FuplaSection[], format: Format, report: Report): SymbolTable {
  const section = findSection(sections, TABLE_SECTIONS[format].symbols);
  const dialect = dialectOf(section, format);
  const texts = readTexts(findSection(sections, TABLE_SECTIONS[format].texts), format, report);
  const textsByOwner = new Map<string, TextRow[]>();
  for (const { text } of texts) {
    if (text && textsByOwner.get(text.owner)?.push(text) === undefined) textsByOwner.set(text.owner, [text]);
  }

  const byId = new Map<number, FuplaSymbol>();
  const rows = tableLines(section, format, "hsym", report).map(({ row, line }): TableRow => {
    const parsed = parseSymbolRow(row, dialect);
    if (!parsed || byId.has(parsed.id)) {
      const message = parsed ? `A second symbol has the id ${parsed.id}` : `${quote(row)} is not a row of symbols`;
      report("fupla/damaged-line", message, line);
      return { row };
    }
    const symbol = { ...withText(parsed, textsByOwner.get(textOwner(parsed, format))), line };
    byId.set(symbol.id, symbol);
    return { row, symbol };
  });
  const symbols = [...byId.values()];
  const owners = new Map(symbols.map((symbol) => [textOwner(symbol, format), symbol]));
  const textRows = texts.map(({ row, text }) => ({ row, symbol: text && owners.get(text.owner) }));
  return { dialect, symbols, rows, textRows };
}
