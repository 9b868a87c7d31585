import { checkOptions, type Diagnostic, type Position, type SymbolScope } from "@pcd-sdk/core";
import { splitComment } from "../syntax.ts";
import { readValueCell } from "./cells.ts";
import { SymbolCollector } from "./symbol-collector.ts";
import type { SymbolDefinition } from "./symbol-definition.ts";
import { readTypeName } from "./symbol-types.ts";

/** The symbol of a one-line entry, or why there is none. */
export type ParseSymbolEntryResult =
  | { readonly ok: true; readonly symbol: SymbolDefinition; readonly diagnostics: readonly Diagnostic[] }
  | { readonly ok: false; readonly diagnostics: readonly Diagnostic[] };

/** Options of {@link parseSymbolEntry}. */
export interface ParseSymbolEntryOptions {
  /** Default `local`, as in PG5's editors. */
  readonly scope?: SymbolScope;
}

/** Reads the quick entry of PG5's symbol editor: `name type address ;comment`. */
export function parseSymbolEntry(text: string, options: ParseSymbolEntryOptions = {}): ParseSymbolEntryResult {
  checkOptions(options, ["scope"]);
  const collector = new SymbolCollector();
  addEntry(collector, text, { file: "entry", line: 1, column: 1 }, options.scope ?? "local");
  const { symbols, diagnostics } = collector.finish();
  if (!symbols[0]) return { ok: false, diagnostics };
  const { file: _file, line: _line, ...symbol } = symbols[0];
  return { ok: true, symbol, diagnostics };
}

export function addEntry(collector: SymbolCollector, text: string, position: Position, scope: SymbolScope): void {
  const { code, comment } = splitComment(text);
  const [, name = "", rest = ""] = /^(\S*)\s*(?:P?EQU\s+)?(.*)$/is.exec(code.trim()) ?? [];
  const [, typeName = "", address = ""] =
    /^(\p{L}+(?: +(?:FLOAT|IEEE|DOUBLE|RAM|TEXT|DB))?)(?:$|(?=[\s[:]))(.*)$/isu.exec(rest) ?? [];
  const kind = typeName === "" ? undefined : readTypeName(typeName);
  const value = readValueCell(kind ?? {}, kind ? address.trim() : rest);
  if (typeof value === "string") {
    collector.report("symbols/invalid-value", `${name}: ${value}`, position);
  } else {
    const known = { name, scope, comment: comment?.trim() || undefined, content: value.content };
    collector.add({ known, syntax: value.syntax, text: value.text, position });
  }
}
