import {
  checkOptions,
  createDiagnostic,
  type DecodeTextOptions,
  decodeText,
  type GeneratedIl,
  hasErrors,
  splitLines,
} from "@pcd-sdk/core";
import { readMap } from "../map/read-map.ts";
import { addEntry } from "../table/entry.ts";
import { SymbolCollector } from "../table/symbol-collector.ts";
import { hasUnknownFormat, type ReadSymbolFileResult } from "../table/symbol-definition.ts";
import { isSymbolRow, readHeader } from "./columns.ts";
import { extensionOf, requireFile } from "./file-arguments.ts";
import type { GridFile } from "./grid.ts";
import { isGeneratedSy5, readSy5 } from "./read-sy5.ts";
import { readTable } from "./read-table.ts";
import { findSeparator, readTextGrid } from "./text-grid.ts";
import { isWorkbook, readWorkbook } from "./workbooks.ts";
import { compileSymbols } from "./write-il.ts";

/** The extensions that {@link readSymbolFile} knows. */
export const SYMBOL_FILE_EXTENSIONS: readonly string[] = [
  ".sy5",
  ".rxp",
  ".txt",
  ".csv",
  ".tsv",
  ".xls",
  ".xlsx",
  ".map",
];

const TABLE_ADVICE = "A table has a header such as Symbol, Type, Address, Comment, or these columns in this order.";

/**
 * Reads a symbol file, in the format that its extension names. A faulty row is a diagnostic, and the other rows are
 * still returned.
 */
export function readSymbolFile(
  content: string | Uint8Array,
  fileName: string,
  options?: DecodeTextOptions,
): ReadSymbolFileResult {
  checkOptions(options, ["encoding"]);
  requireFile(content, fileName);
  const extension = extensionOf(fileName);
  if (!SYMBOL_FILE_EXTENSIONS.includes(extension)) {
    const message = `${fileName} is not a symbol file: those end in ${SYMBOL_FILE_EXTENSIONS.join(", ")}`;
    const at = { file: fileName, line: 1, column: 1 };
    return { symbols: [], diagnostics: [createDiagnostic("symbols/unknown-format", message, at)] };
  }
  if (extension === ".map") {
    const { map, diagnostics } = readMap(content, fileName, options);
    return { symbols: map.symbols.map(({ usedBy: _, ...symbol }) => symbol), diagnostics };
  }
  if (typeof content !== "string" && isWorkbook(content)) {
    return withIntegerRegisters(readGrids(readWorkbook(content, fileName), fileName));
  }
  const { text, diagnostics } = decodeText(content, fileName, options);
  if (hasErrors(diagnostics)) return { symbols: [], diagnostics };
  const lines = splitLines(text);
  const list = extension === ".sy5" ? readSy5(lines, fileName) : readTextTable(lines, fileName);
  const result = isGeneratedSy5(lines) ? list : withIntegerRegisters(list);
  return { ...result, diagnostics: [...diagnostics, ...result.diagnostics] };
}

/** Reads a symbol file and turns it into IL for the assembler, with each line mapped to its row. */
export function compileSymbolFile(
  content: string | Uint8Array,
  fileName: string,
  options?: DecodeTextOptions,
): GeneratedIl {
  const { symbols, diagnostics } = readSymbolFile(content, fileName, options);
  // In a build, another file may define what this one refers to.
  const findings = diagnostics.filter(({ code }) => code !== "symbols/unknown-reference");
  return { ...compileSymbols(symbols, fileName), diagnostics: findings };
}

/** A file that could mark a register as a float and does not says that it is an integer. */
function withIntegerRegisters({ symbols, diagnostics }: ReadSymbolFileResult): ReadSymbolFileResult {
  return {
    symbols: symbols.map((symbol) =>
      hasUnknownFormat(symbol) && symbol.scope !== "external" ? { ...symbol, format: "int32" } : symbol,
    ),
    diagnostics,
  };
}

function readTextTable(lines: readonly string[], file: string): ReadSymbolFileResult {
  const separator = findSeparator(lines);
  if (separator !== undefined) return readGrids(readTextGrid(lines, separator, file), file);
  const words = (line: string): string[] =>
    line
      .trim()
      .split(/[\s;]+/, 6)
      .filter((word) => !/^P?EQU$/i.test(word));
  const isEntry = (line: string): boolean => /^\s*[^\s;]/.test(line) && !readHeader(words(line));
  const entries = [...lines.entries()].filter(([, line]) => isEntry(line));
  if (!entries.some(([, line]) => isSymbolRow(words(line)))) {
    return readGrids({ grids: entries.length > 0 ? [{ file, rows: [] }] : [], diagnostics: [] }, file);
  }
  const collector = new SymbolCollector();
  for (const [index, line] of entries) addEntry(collector, line, { file, line: index + 1, column: 1 }, "public");
  return collector.finish();
}

function readGrids({ grids, diagnostics }: GridFile, file: string): ReadSymbolFileResult {
  const collector = new SymbolCollector();
  const at = { file, line: 1, column: 1 };
  const others = grids.filter((grid) => !readTable(grid, collector));
  if (others.length < grids.length) {
    for (const { sheet } of others)
      collector.report("symbols/row-skipped", `The sheet "${sheet}" holds no symbol table`, at);
  } else if (grids.length === 0 && diagnostics.length === 0) {
    collector.report("symbols/empty-file", "The file is empty", at);
  } else if (diagnostics.length === 0) {
    collector.report("symbols/no-table", "No symbol table was found in this file", at, { advice: TABLE_ADVICE });
  }
  const list = collector.finish();
  return { symbols: list.symbols, diagnostics: [...list.diagnostics, ...diagnostics] };
}
