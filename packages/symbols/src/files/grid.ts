import type { Diagnostic, Position } from "@pcd-sdk/core";

/** One row of a table that is not empty. */
export interface GridRow {
  readonly line: number;
  readonly cells: readonly string[];
  /** The row's first line, in a text file. */
  readonly text?: string;
}

/** A text table or one sheet of a workbook, before its columns have a meaning. */
export interface Grid {
  readonly file: string;
  readonly rows: readonly GridRow[];
  /** In a workbook of several sheets. */
  readonly sheet?: string;
  /** In a text file. */
  readonly separator?: string;
}

export interface GridFile {
  readonly grids: readonly Grid[];
  readonly diagnostics: readonly Diagnostic[];
}

export interface WorkbookFormat {
  read(bytes: Uint8Array, file: string): GridFile;
  write(rows: readonly (readonly string[])[]): Uint8Array;
}

export function isFilled({ cells }: GridRow): boolean {
  return cells.some((cell) => cell.trim() !== "");
}

/** The character position of a cell in a text file, and its column number in a sheet. */
export function cellPosition({ file }: Grid, { line, cells, text }: GridRow, index: number): Position {
  if (text === undefined) return { file, line, column: index + 1 };
  const leastOffset = cells.slice(0, index).reduce((sum, cell) => sum + cell.length + 1, 0);
  const cell = cells[index]?.trim() ?? "";
  const offset = text.indexOf(cell, leastOffset);
  return offset < 0 ? { file, line, column: 1 } : { file, line, column: offset + 1, length: cell.length || 1 };
}
