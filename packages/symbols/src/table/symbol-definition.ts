import type { Diagnostic, PcdSymbol, Position } from "@pcd-sdk/core";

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
export interface SymbolList {
  readonly symbols: readonly SymbolDefinition[];
  readonly diagnostics: readonly Diagnostic[];
}

/** Where a finding about a symbol stands. A symbol that was made in code has no file. */
export function positionOf({ file = "symbols", line = 1 }: PcdSymbol): Position {
  return { file, line, column: 1 };
}
