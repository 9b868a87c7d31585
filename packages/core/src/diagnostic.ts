import { CODES, type Code } from "./codes/all.ts";

/** A place in a user's file. Line and column count from 1; a finding about a whole file stands at 1:1. */
export interface Position {
  readonly file: string;
  readonly line: number;
  readonly column: number;
  /** Characters to underline. */
  readonly length?: number;
}

/** The element of a Fupla page or Graftec chart that generated code or a finding belongs to. */
export interface Origin {
  readonly block?: string;
  /** Counted from 1 through the whole file. */
  readonly page?: number;
  /** Counted from 1 in its block. A program that PG5 built has this in place of `page`. */
  readonly blockPage?: number;
  readonly pageName?: string;
  /** The FBox's id in its file. */
  readonly box?: number;
  readonly boxType?: string;
  readonly pin?: string;
  readonly chart?: string;
  readonly step?: string;
  readonly transition?: string;
}

/** Another place that explains a diagnostic: a macro call, an include, the first definition. */
export interface RelatedPosition extends Position {
  readonly message: string;
}

/** The optional parts of a diagnostic. @internal */
export interface DiagnosticDetails {
  /** What to do about it. */
  readonly advice?: string;
  readonly related?: readonly RelatedPosition[];
  readonly origin?: Origin;
  /** Where in a structured document, such as `devices[0].station`. */
  readonly path?: string;
}

/** A finding about user input. */
export interface Diagnostic extends Position, DiagnosticDetails {
  readonly code: Code;
  readonly severity: "error" | "warning";
  readonly message: string;
}

/** Makes a diagnostic with the severity that the code table gives its code. @internal */
export function createDiagnostic(code: Code, message: string, at: Position, details?: DiagnosticDetails): Diagnostic {
  const severity = CODES[code].kind === "warning" ? "warning" : "error";
  const { file, line, column, length } = at;
  return { code, severity, message, file, line, column, ...(length === undefined ? {} : { length }), ...details };
}

/** Whether any diagnostic is an error rather than a warning. */
export function hasErrors(diagnostics: readonly Diagnostic[]): boolean {
  return diagnostics.some((diagnostic) => diagnostic.severity === "error");
}
