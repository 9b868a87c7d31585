import { createDiagnostic, type Diagnostic } from "@pcd-sdk/core";
import { isSymbolRow, readHeader } from "./columns.ts";
import { CsvError, parse } from "./csv-parser.ts";
import { type GridFile, type GridRow, isFilled } from "./grid.ts";

const SEPARATORS = ["\t", ";", ",", "|"];
const SNIFFED_LINES = 200;
const SEPARATOR_HINT = /^"?sep=(.)"?\s*$/i;

/** The separator that makes a header, or else the most symbol rows, of the first lines. */
export function findSeparator(lines: readonly string[]): string | undefined {
  const hinted = SEPARATOR_HINT.exec(lines[0] ?? "")?.[1];
  if (hinted && hinted !== '"') return hinted;
  const sample = lines.filter((line) => /\w/.test(line)).slice(0, SNIFFED_LINES);
  let best = { separator: undefined as string | undefined, score: 0 };
  for (const separator of SEPARATORS) {
    const rows = sample.map((line) => roughCells(line, separator));
    const score = rows.some(readHeader) ? Infinity : rows.filter((cells) => isSymbolRow(cells)).length;
    if (score > best.score) best = { separator, score };
  }
  return best.separator;
}

/** Splits separated values, with quotes as Excel writes them. */
export function readTextGrid(lines: readonly string[], separator: string, file: string): GridFile {
  const rows: GridRow[] = [];
  const diagnostics: Diagnostic[] = [];
  let line = 1;
  const reportQuote = (message: string): void => {
    const advice = 'Close the quote, or write a quote inside a cell as "".';
    diagnostics.push(createDiagnostic("symbols/open-quote", message, { file, line, column: 1 }, { advice }));
  };
  const addRow = (cells: string[]): null => {
    const furtherLines = cells.flatMap((cell) => (cell.includes("\n") ? cell.split("\n").slice(1) : []));
    if (furtherLines.some((further) => isSymbolRow(roughCells(further, separator)))) {
      reportQuote(`A quote in this row runs on to line ${line + furtherLines.length}, over other symbols`);
    } else if (line > 1 || !SEPARATOR_HINT.test(lines[0] ?? "")) {
      rows.push({ line, cells, text: lines[line - 1] ?? "" });
    }
    line += 1 + furtherLines.length;
    return null;
  };
  try {
    const dialect = { delimiter: separator, record_delimiter: "\n", relax_quotes: true, relax_column_count: true };
    parse(lines.join("\n"), { ...dialect, on_record: addRow });
  } catch (error) {
    if (!(error instanceof CsvError)) throw error;
    reportQuote("A quote in this row is never closed, so the rest of the file cannot be read");
  }
  return { grids: [{ file, separator, rows: rows.filter(isFilled) }], diagnostics };
}

function roughCells(line: string, separator: string): string[] {
  return line.replaceAll('"', "").split(separator);
}
