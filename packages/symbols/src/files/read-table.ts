import type { Code, SymbolScope } from "@pcd-sdk/core";
import { oneLine } from "@pcd-sdk/core/internal";
import { readValueCell } from "../table/cells.ts";
import type { SymbolCollector } from "../table/symbol-collector.ts";
import { readTypeName } from "../table/symbol-types.ts";
import { type ColumnName, type Columns, DEFAULT_COLUMNS, isDerivedColumn, isSymbolRow, readHeader } from "./columns.ts";
import { extensionOf } from "./file-arguments.ts";
import { unguardFormula } from "./formula-guard.ts";
import { cellPosition, type Grid, type GridRow } from "./grid.ts";

const SCOPES: readonly (readonly [SymbolScope, RegExp])[] = [
  ["public", /^(|1|publi(c|que)|globale?|öffentlich)$/],
  ["external", /^(2|extern(al|e)?)$/],
  ["local", /^([03]|lo[ck]ale?)$/],
];
// #REF! and #N/A are a spreadsheet's errors, not comments.
const COMMENT_ROW = /^\s*(;|#(?![A-Z/0]+[!?]|N\/A)|\/\/)/;
const LIKE_AN_ADDRESS = /^\s*[A-Z]{0,4}\s*\d+\s*$/i;
const TYPE_ADVICE = "Use I, O, F, R, R FLOAT, T, C, K, TEXT, DB or a block type, or no type for a constant.";

/** Adds the symbols of a table. Returns false, having added nothing, if the grid is no symbol table. */
export function readTable(grid: Grid, collector: SymbolCollector): boolean {
  const rows = grid.rows.filter(({ cells }) => !COMMENT_ROW.test(cells[0] ?? "") || readHeader(cells));
  const hasHeader = rows.some(({ cells }) => readHeader(cells));
  if (!hasHeader && !rows.some(({ cells }) => isSymbolRow(cells))) return false;
  // What stands above the table is its title. Without a header, any row of several cells may be a faulty symbol.
  const opensTable = ({ cells }: GridRow): boolean =>
    hasHeader ? readHeader(cells) !== undefined || isSymbolRow(cells) : cells.slice(1).some((cell) => cell.trim());
  const reader = new TableReader(grid, collector);
  for (const row of rows.slice(rows.findIndex(opensTable))) reader.read(row);
  return true;
}

class TableReader {
  readonly #grid: Grid;
  readonly #collector: SymbolCollector;
  /** A text table may be meant for a spreadsheet, but an .rxp is for PG5 alone. */
  readonly #isGuarded: boolean;
  #columns: Columns = DEFAULT_COLUMNS;
  #headings: readonly string[] | undefined;
  /** Columns that are read, or of which the user has been told that they are not. */
  #accountedFor = new Set(Object.values(DEFAULT_COLUMNS));

  constructor(grid: Grid, collector: SymbolCollector) {
    this.#grid = grid;
    this.#collector = collector;
    this.#isGuarded = grid.separator !== undefined && extensionOf(grid.file) !== ".rxp";
  }

  read(row: GridRow): void {
    const columns = readHeader(row.cells);
    if (columns) {
      this.#columns = columns;
      this.#headings = row.cells;
      this.#accountedFor = new Set(Object.values(columns));
      return;
    }
    const whole = this.#withoutSurplus(row);
    if (!whole) return;
    if (this.#cell(whole, "type") || this.#cell(whole, "address") || this.#scope(whole) === "external") {
      this.#noteUnreadColumns(whole);
      this.#addSymbol(whole);
    } else {
      const text = oneLine(row.cells.join(" ")).trim();
      this.#report("symbols/row-skipped", `"${text}" has neither a type nor an address, and is left out`, row, "name");
    }
  }

  /** A separator that is not in quotes shifts the cells after it. That can be undone only in a last comment. */
  #withoutSurplus(row: GridRow): GridRow | undefined {
    const { separator } = this.#grid;
    const width = this.#headings?.length ?? Object.keys(DEFAULT_COLUMNS).length;
    if (separator === undefined || row.cells.slice(width).every((cell) => cell.trim() === "")) return row;
    const cause = `This row has more than the table's ${width} cells`;
    const advice = "Put a cell that holds the separator in quotes.";
    if (this.#columns.comment !== width - 1 || (separator === "," && this.#cell(row, "address").includes(":="))) {
      this.#report("symbols/surplus-cells", cause, row, width, advice);
      return undefined;
    }
    this.#report("symbols/cells-joined", `${cause}: the rest is taken as its comment`, row, width, advice);
    return { ...row, cells: [...row.cells.slice(0, width - 1), row.cells.slice(width - 1).join(separator)] };
  }

  #noteUnreadColumns(row: GridRow): void {
    for (const [index, cell] of row.cells.entries()) {
      if (this.#accountedFor.has(index) || cell.trim() === "") continue;
      this.#accountedFor.add(index);
      const heading = this.#headings?.[index]?.trim() ?? "";
      const message = `Column ${heading ? `"${heading}"` : index + 1} is not read`;
      // "No." before the names counts the rows. Beside the type it may well be the address.
      if (this.#columns.address === undefined && index > (this.#columns.name ?? 0) && LIKE_AN_ADDRESS.test(cell)) {
        const cause = `${message}, and the table has no addresses, so the linker chooses them all`;
        this.#report("symbols/column-ignored", cause, row, index, 'If it holds the addresses, head it "Address".');
      } else if (!isDerivedColumn(heading)) this.#report("symbols/column-ignored", message, row, index);
    }
  }

  #addSymbol(row: GridRow): void {
    const cell = (column: ColumnName): string | undefined => this.#cell(row, column) || undefined;
    const name = cell("name") ? [cell("group"), cell("name")].filter(Boolean).join(".").normalize() : "";
    const kind = readTypeName(cell("type") ?? "");
    const scope = this.#scope(row);
    const value = kind && readValueCell(kind, oneLine(cell("address") ?? ""));
    if (value === undefined) {
      this.#report("symbols/unknown-type", `${name}: "${cell("type")}" is not a symbol type`, row, "type", TYPE_ADVICE);
    } else if (typeof value === "string") {
      this.#report("symbols/invalid-value", `${name}: ${value}`, row, "address");
    } else if (scope === undefined) {
      const advice = "Use Public, Local or External. If this is part of a comment, put the comment in quotes.";
      this.#report("symbols/unknown-scope", `${name}: "${cell("scope")}" is not a scope`, row, "scope", advice);
    } else {
      const tags = cell("tags")
        ?.split(/[,;]/)
        .map((tag) => tag.trim())
        .filter(Boolean);
      const content = cell("content") ?? value.content;
      const known = { name, scope, comment: cell("comment"), tags, content, charset: cell("charset") };
      const position = cellPosition(this.#grid, row, this.#columns.address ?? 0);
      const nameAt = cellPosition(this.#grid, row, this.#columns.name ?? 0);
      this.#collector.add({ known, syntax: value.syntax, text: value.text, position }, { nameAt });
    }
  }

  #scope(row: GridRow): SymbolScope | undefined {
    const text = this.#cell(row, "scope").toLowerCase();
    return SCOPES.find(([, spellings]) => spellings.test(text))?.[0];
  }

  #cell({ cells }: GridRow, column: ColumnName): string {
    const text = cells[this.#columns[column] ?? -1]?.trim() ?? "";
    return column !== "address" && this.#isGuarded ? unguardFormula(text) : text;
  }

  #report(code: Code, message: string, row: GridRow, column: ColumnName | number, advice?: string): void {
    const at = cellPosition(this.#grid, row, typeof column === "number" ? column : (this.#columns[column] ?? 0));
    const where = this.#grid.sheet === undefined ? "" : ` (sheet "${this.#grid.sheet}")`;
    this.#collector.report(code, message + where, at, advice ? { advice } : {});
  }
}
