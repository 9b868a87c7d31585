import type { Diagnostic, Origin, Position } from "./diagnostic.ts";

/** The place in a page or chart file that one generated line comes from. */
export interface GeneratedLine extends Position {
  readonly origin?: Origin;
}

/** What a compiler to IL returns. `il` is meant for the assembler only when no diagnostic is an error. */
export interface GeneratedIl {
  readonly il: string;
  /** Entry `n` describes line `n + 1` of `il`. */
  readonly lines: readonly (GeneratedLine | undefined)[];
  readonly diagnostics: readonly Diagnostic[];
}
