import type { Diagnostic, Position } from "./diagnostic.ts";
import { checkOptions } from "./options.ts";
import { splitLines } from "./text.ts";

/** Options of {@link renderDiagnostics}. */
export interface RenderDiagnosticsOptions {
  /** Gives a file's text, so that the line can be shown with a caret. */
  readonly readSource?: (file: string) => string | undefined;
}

const EXCERPT_WIDTH = 160;
const CONTEXT_BEFORE_CARET = 60;

/** Lays diagnostics out for a terminal: `file:line:column: severity code: message`, the source line and a caret. */
export function renderDiagnostics(diagnostics: readonly Diagnostic[], options: RenderDiagnosticsOptions = {}): string {
  checkOptions(options, ["readSource"]);
  const linesByFile = new Map<string, readonly string[]>();
  const sourceLine = ({ file, line }: Position): string | undefined => {
    if (!linesByFile.has(file)) linesByFile.set(file, splitLines(options.readSource?.(file) ?? ""));
    return linesByFile.get(file)?.[line - 1];
  };
  return diagnostics
    .flatMap((diagnostic) => [
      `${place(diagnostic)}: ${diagnostic.severity} ${diagnostic.code}: ${diagnostic.message}`,
      ...excerpt(diagnostic, sourceLine(diagnostic)),
      ...relatedLines(diagnostic),
      ...(diagnostic.advice ? [`  help: ${diagnostic.advice}`] : []),
    ])
    .map(printable)
    .join("\n");
}

/** A warning may stand for hundreds of its kind. */
const MOST_RELATED_TO_WARNING = 12;

function relatedLines({ severity, related = [] }: Diagnostic): string[] {
  const shown = severity === "warning" ? related.slice(0, MOST_RELATED_TO_WARNING) : related;
  const rest = related.length - shown.length;
  return [...shown.map((each) => `  ${place(each)}: ${each.message}`), ...(rest > 0 ? [`  and ${rest} more`] : [])];
}

function place({ file, line, column }: Position): string {
  return `${file}:${line}:${column}`;
}

function excerpt({ line, column, length = 1 }: Position, source: string | undefined): string[] {
  if (!source) return [];
  const start = column > EXCERPT_WIDTH ? column - CONTEXT_BEFORE_CARET : 0;
  const shown = source.slice(start, start + EXCERPT_WIDTH);
  // Tabs are kept so that the caret lines up at any tab width.
  const indent = shown.slice(0, column - 1 - start).replace(/[^\t]/g, " ");
  const carets = "^".repeat(Math.max(1, Math.min(length, shown.length - indent.length)));
  return [`  ${line} | ${shown}`, `  ${" ".repeat(String(line).length)} | ${indent}${carets}`];
}

/** A user's file must not be able to send escape sequences to the terminal. */
function printable(text: string): string {
  return text.replace(/[^\P{Cc}\t\n]/gu, "\uFFFD");
}
