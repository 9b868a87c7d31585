import { type Code, createDiagnostic, type Diagnostic, type GeneratedLine, type Position } from "@pcd-sdk/core";

/** The diagnostics of one link. A macro or an include that repeats a fault is reported once. */
export class Findings {
  readonly diagnostics: Diagnostic[] = [];
  /** The code is somebody else's finished program, so its sense is not judged. */
  readonly isVerbatim: boolean;
  hasErrors = false;
  readonly #seen = new Set<string>();

  constructor(isVerbatim: boolean) {
    this.isVerbatim = isVerbatim;
  }

  add(code: Code, message: string, at: GeneratedLine, advice?: string): void {
    this.#push(createDiagnostic(code, message, at, advice === undefined ? {} : { advice }), at);
  }

  /** For two places that cannot both stand. */
  addClash(code: Code, message: string, at: GeneratedLine, { file, line, column }: Position): void {
    this.#push(
      createDiagnostic(code, message, at, { related: [{ file, line, column, message: "the first is here" }] }),
      at,
    );
  }

  #push(diagnostic: Diagnostic, { origin }: GeneratedLine): void {
    const key = `${diagnostic.file}:${diagnostic.line}:${diagnostic.message}`;
    if (this.#seen.has(key)) return;
    this.#seen.add(key);
    this.diagnostics.push(origin ? { ...diagnostic, origin } : diagnostic);
    this.hasErrors ||= diagnostic.severity === "error";
  }
}
