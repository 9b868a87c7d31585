import {
  type Diagnostic,
  decodeText,
  type FileSystem,
  hasErrors,
  isPcdError,
  type PcdError,
  type Progress,
  renderDiagnostics,
} from "@pcd-sdk/core";

/** Standard output or standard error. */
export interface Stream {
  write(text: string): unknown;
  readonly isTTY?: boolean;
  readonly columns?: number;
}

const CLEAR_LINE = "\r\x1b[K";
const MOST_DIAGNOSTICS_SHOWN = 200;

/** Prints results on standard output, as text or JSON, and everything else on standard error. */
export class Output {
  /** Set by `--json`. */
  json = false;
  /** Whether the command should exit with status 1. */
  failed = false;
  readonly stdout: Stream;
  readonly #stderr: Stream;
  readonly #fileSystem: FileSystem;
  #pendingDiagnostics: readonly Diagnostic[] = [];
  #showsProgress = false;

  constructor(stdout: Stream, stderr: Stream, fileSystem: FileSystem) {
    this.stdout = stdout;
    this.#stderr = stderr;
    this.#fileSystem = fileSystem;
  }

  /** Prints `text`, or with `--json` one line `{ ok, ...data, diagnostics }`. A lasting command calls it for each event. */
  result(data: object, text: string): void {
    this.#clearProgress();
    if (this.json) {
      this.stdout.write(`${JSON.stringify({ ok: !this.failed, ...data, diagnostics: this.#pendingDiagnostics })}\n`);
      this.#pendingDiagnostics = [];
    } else if (text !== "") {
      this.stdout.write(text.endsWith("\n") ? text : `${text}\n`);
    }
  }

  /** A remark for a person. */
  note(text: string): void {
    this.#clearProgress();
    if (!this.json) this.#stderr.write(`${text}\n`);
  }

  /** Shows findings with their source lines, and returns whether the command may go on. An error makes it fail. */
  report(diagnostics: readonly Diagnostic[]): boolean {
    const hasFailed = hasErrors(diagnostics);
    this.failed ||= hasFailed;
    if (this.json) this.#pendingDiagnostics = this.#pendingDiagnostics.concat(diagnostics);
    else if (diagnostics.length > 0) this.note(this.#render(diagnostics));
    return !hasFailed;
  }

  /** An `onProgress` callback that keeps one line up to date on a terminal. */
  readonly progress = ({ phase, done, total, item = "" }: Progress): void => {
    if (this.json || !this.#stderr.isTTY) return;
    const line = `${phase} ${done}/${total} ${item}`.slice(0, (this.#stderr.columns || 80) - 1);
    this.#stderr.write(`${CLEAR_LINE}${line}`);
    this.#showsProgress = true;
  };

  /** Prints a failed operation. */
  error({ code, message, diagnostics }: Pick<PcdError, "code" | "message" | "diagnostics">): void {
    this.report(diagnostics);
    this.failed = true;
    this.note(`error ${code}: ${message}`);
    this.result({ error: { code, message } }, "");
  }

  /** Prints the diagnostics that no result has carried. */
  flush(): void {
    this.#clearProgress();
    if (this.#pendingDiagnostics.length > 0) this.result({}, "");
  }

  #render(diagnostics: readonly Diagnostic[]): string {
    const hidden = diagnostics.length - MOST_DIAGNOSTICS_SHOWN;
    const readSource = (file: string): string | undefined => this.#readSource(file);
    if (hidden <= 0) return renderDiagnostics(diagnostics, { readSource });
    const errorsFirst = diagnostics.toSorted((a, b) => Number(b.severity === "error") - Number(a.severity === "error"));
    const shown = renderDiagnostics(errorsFirst.slice(0, MOST_DIAGNOSTICS_SHOWN), { readSource });
    return `${shown}\n... and ${hidden} more; --json lists them all`;
  }

  #readSource(file: string): string | undefined {
    try {
      const { text, diagnostics } = decodeText(this.#fileSystem.readFile(file), file);
      return hasErrors(diagnostics) ? undefined : text;
    } catch (error) {
      // Generated code has no file to quote.
      if (isPcdError(error)) return undefined;
      throw error;
    }
  }

  #clearProgress(): void {
    if (this.#showsProgress) this.#stderr.write(CLEAR_LINE);
    this.#showsProgress = false;
  }
}
