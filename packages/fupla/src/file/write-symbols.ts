import type { FuplaSymbol } from "../model/document.ts";
import type { FuplaSection } from "../model/source.ts";
import { SectionReader } from "./section-reader.ts";
import { emptySection, invalidDocument, mergeFields, replaceList, sameLines, singleLine } from "./section-writer.ts";
import { findSection, IGNORE, parseInteger } from "./sections.ts";
import { formatSymbolRow, NO_SIZE } from "./symbol-row.ts";
import {
  type Format,
  parseTextRow,
  readSymbolTable,
  type SymbolTable,
  TABLE_SECTIONS,
  type TableRow,
} from "./symbol-table.ts";

function unownedRows(rows: readonly TableRow[]): string[] {
  return rows.filter(({ symbol }) => !symbol).map(({ row }) => row);
}

/** The rows to write, or undefined if no symbol was edited. */
function editedSymbolRows(table: SymbolTable, symbols: readonly FuplaSymbol[]): string[] | undefined {
  const old = new Map(table.rows.flatMap(({ row, symbol }) => (symbol ? [[symbol.id, { row, symbol }] as const] : [])));
  const before = [...old.values()].map(({ row }) => row);
  const after = symbols.map((symbol) => formatSymbolRow(symbol, table.dialect, old.get(symbol.id)));
  return sameLines(before, after) ? undefined : [...after, ...unownedRows(table.rows)];
}

function textRows(symbol: FuplaSymbol, format: Format, oldRows: readonly string[]): string[] {
  if (symbol.size === undefined && symbol.contents === undefined && oldRows.length === 0) return [];
  const owner = format === "fup" ? `${symbol.id} ${symbol.name}` : symbol.name;
  const textFormat = oldRows.map((row) => parseTextRow(row, format)).find((row) => row?.field === "format")?.value;
  return [
    `${owner}.[size]\t${symbol.size ?? NO_SIZE}${format === "fxp" ? "\tText size" : ""}`,
    `${owner}.[format]\t${textFormat ?? 0}`,
    ...(symbol.contents ?? []).map((value, index) => `${owner}.[${index}]\t${value}`),
  ];
}

/** The rows to write, or undefined if no text was edited. Edited texts stay in their place, and new ones go last. */
function editedTextRows(table: SymbolTable, symbols: readonly FuplaSymbol[], format: Format): string[] | undefined {
  const oldSymbols = new Map(table.symbols.map((symbol) => [symbol.id, symbol]));
  const oldRows = new Map<number, string[]>();
  for (const { row, symbol } of table.textRows) {
    if (symbol && oldRows.get(symbol.id)?.push(row) === undefined) oldRows.set(symbol.id, [row]);
  }
  const edits = new Map<number, string[]>([...oldRows.keys()].map((id) => [id, []]));
  for (const symbol of symbols) {
    const old = oldSymbols.get(symbol.id);
    const kept = oldRows.get(symbol.id) ?? [];
    const after = textRows(symbol, format, kept);
    if (sameLines(old ? textRows(old, format, kept) : [], after)) edits.delete(symbol.id);
    else edits.set(symbol.id, after.map(singleLine));
  }
  if (edits.size === 0) return undefined;
  const rows = table.textRows.flatMap(({ row, symbol }) => {
    const edit = symbol && edits.get(symbol.id);
    if (!edit) return [row];
    edits.set(symbol.id, []);
    return edit;
  });
  return [...rows, ...[...edits.values()].flat()];
}

/** Moves a count by as much as its list has grown, so that a file that has lost rows still shows it. */
function replaceCountedList(
  section: FuplaSection,
  countKey: string,
  prefix: string,
  rows: readonly string[],
  oldCount: number,
): string[] {
  const count = parseInteger(new SectionReader(section, IGNORE).text(countKey)) ?? oldCount;
  const counted = mergeFields(section.lines, {}, { [countKey]: String(count + rows.length - oldCount) });
  return replaceList(counted, prefix, rows);
}

function requireUniqueIds(symbols: readonly FuplaSymbol[]): void {
  const ids = new Set<number>();
  for (const { id } of symbols) {
    if (!Number.isInteger(id) || ids.has(id)) throw invalidDocument(`The symbol id ${id} is not a unique whole number`);
    ids.add(id);
  }
}

function addedSections(name: string, format: Format): FuplaSection[] {
  if (format === "fup") return [{ ...emptySection(`[${name}]`), trailing: true }];
  const title = name === TABLE_SECTIONS.fxp.texts ? "Text/DB resources" : "resources used ascii";
  return [emptySection(`//begin of ${title}//`), emptySection(`//end of ${title}//`)];
}

/** The file-wide sections with `symbols` as their symbol table. */
export function writeSymbols(
  source: readonly FuplaSection[],
  symbols: readonly FuplaSymbol[],
  format: Format,
): FuplaSection[] {
  requireUniqueIds(symbols);
  const table = readSymbolTable(source, format, IGNORE);
  const names = TABLE_SECTIONS[format];
  const tables = [
    { name: names.symbols, count: "DBCount", prefix: "HSYM", old: table.rows, rows: editedSymbolRows(table, symbols) },
    {
      name: names.texts,
      count: "Count",
      prefix: "TEXT",
      old: table.textRows,
      rows: editedTextRows(table, symbols, format),
    },
  ];
  let sections = [...source];
  for (const { name, count, prefix, old, rows } of tables) {
    if (!rows) continue;
    if (!findSection(sections, name)) sections.push(...addedSections(name, format));
    const target = findSection(sections, name);
    sections = sections.map((section) => {
      if (section !== target) return section;
      return {
        ...section,
        lines: format === "fxp" ? rows : replaceCountedList(section, count, prefix, rows, old.length),
      };
    });
  }
  return sections;
}
