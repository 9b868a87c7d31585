import numberFormats from "ssf";
import { type GridRow, isFilled } from "../files/grid.ts";

const MOST_COLUMNS = 256;
const DAY_MS = 86_400_000;

/** Its message completes "The workbook cannot be read:". */
export class Unreadable extends Error {}

/** Cells that are merged, counted from 0. */
export interface Merge {
  readonly firstRow: number;
  readonly lastRow: number;
  readonly column: number;
}

/** The cells of a sheet as text. Rows and columns count from 0. */
export class Sheet {
  readonly name: string;
  readonly merges: Merge[] = [];
  readonly #rows = new Map<number, string[]>();

  constructor(name: string) {
    this.name = name;
  }

  set(row: number, column: number, text: string): void {
    if (column >= MOST_COLUMNS) return;
    const cells = this.#rows.get(row) ?? [];
    while (cells.length < column) cells.push("");
    cells[column] = text;
    this.#rows.set(row, cells);
  }

  /** A merged cell holds for each of its rows. Left empty, an address would pass for a dynamic one. */
  rows(): GridRow[] {
    const rows = Array.from(this.#rows, ([row, cells]) => ({ line: row + 1, cells })).filter(isFilled);
    rows.sort((a, b) => a.line - b.line);
    const indexOf = new Map(rows.map(({ line }, index) => [line - 1, index]));
    const filledUpTo: number[] = [];
    for (const { firstRow, lastRow, column } of this.merges.toSorted((a, b) => a.firstRow - b.firstRow)) {
      const text = this.#rows.get(firstRow)?.[column];
      if (!text?.trim() || firstRow <= (filledUpTo[column] ?? -1)) continue;
      filledUpTo[column] = lastRow;
      for (let index = indexOf.get(firstRow) ?? rows.length; index < rows.length; index++) {
        const row = (rows[index]?.line ?? 0) - 1;
        if (row > lastRow) break;
        this.set(row, column, text);
      }
    }
    return rows;
  }
}

/** How a workbook shows its numbers. */
export class NumberStyles {
  /** The formats that are not built in, by their id. */
  readonly formats = new Map<number, string>();
  /** The id of each style's format. */
  readonly styles: number[] = [];
  countsFrom1904 = false;

  /** A time of day and 50% are both stored as fractions, and a date must not pass for an address. */
  show(value: number, style: number): string {
    const id = this.styles[style] ?? 0;
    const format = this.formats.get(id) ?? numberFormats.get_table()[id] ?? (isLocalDate(id) ? "m/d/yy" : "General");
    if (format === "General") return String(value);
    const isDate = numberFormats.is_date(format);
    if (isDate && (value >= 1 || value < 0)) return this.#date(value);
    try {
      const shown = isDate || format.includes("%") ? numberFormats.format(format, value) : "";
      return isDate || shown.endsWith("%") ? shown : String(value);
    } catch {
      return isDate ? this.#date(value) : String(value);
    }
  }

  #date(days: number): string {
    // Excel has a 29 February 1900.
    const start = this.countsFrom1904 ? Date.UTC(1904, 0, 1) : Date.UTC(1899, 11, days < 61 ? 31 : 30);
    return formatDate(new Date(start + Math.round(days * DAY_MS)).toJSON() ?? String(days));
  }
}

export function formatDate(isoText: string): string {
  return `${isoText.slice(0, 10)} (a date)`;
}

/** The built-in date formats of Asian versions of Excel. */
function isLocalDate(id: number): boolean {
  return (id >= 27 && id <= 36) || (id >= 50 && id <= 58);
}
