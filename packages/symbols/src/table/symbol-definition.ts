import { type Code, createDiagnostic, type Diagnostic, type PcdSymbol, type Position } from "@pcd-sdk/core";

const NO_FILE = "(symbols)";
const MOST_NAMES_LISTED = 5;

/** A symbol as a symbol file defines it. */
export interface SymbolDefinition extends PcdSymbol {
  /** The size and contents of a text or DB, as IL writes them after the name: `[20] "Ready"`, `[] 1, 2, 3`. */
  readonly content?: string;
  /** First-time values as written, where only a build can work them out: `T#5S`. */
  readonly initialExpression?: string;
  /** The `$CHARSET` of a text's contents, where it is not ANSI. */
  readonly charset?: string;
}

/** Symbols and what is wrong with them. */
export interface ReadSymbolFileResult {
  readonly symbols: readonly SymbolDefinition[];
  readonly diagnostics: readonly Diagnostic[];
}

/** Where a finding about a symbol stands. One from a map, or made in code, has no line to point at. */
export function positionOf({ file = NO_FILE, line }: PcdSymbol): Position {
  return line === undefined ? { file: NO_FILE, line: 1, column: 1 } : { file, line, column: 1 };
}

export function hasUnknownFormat(symbol: PcdSymbol): boolean {
  return symbol.type === "R" && symbol.format === undefined;
}

/** One diagnostic for all the symbols that share a fault, and none if there are none. */
export function reportAll(code: Code, symbols: readonly PcdSymbol[], fault: string, advice?: string): Diagnostic[] {
  const [first] = symbols;
  if (!first) return [];
  const names = symbols.slice(0, MOST_NAMES_LISTED).map((symbol) => symbol.name);
  const message = `${symbols.length} symbol(s) ${fault}: ${names.join(", ")}${symbols.length > names.length ? ", ..." : ""}`;
  return [createDiagnostic(code, message, positionOf(first), advice ? { advice } : {})];
}
