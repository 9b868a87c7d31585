import {
  type Code,
  createDiagnostic,
  type DecodeTextOptions,
  type Diagnostic,
  decodeText,
  hasErrors,
  type ParseValueOptions,
  requireInteger,
  splitLines,
} from "@pcd-sdk/core";
import { DEFAULT_TIME_BASE_MS } from "@pcd-sdk/core/internal";
import { findOverwrites } from "./overwrites.ts";
import { parseLine } from "./parse-line.ts";
import type { DataSeparator, DataSet, DataStep } from "./types.ts";
import { DATA_FILE_VERSION, SEPARATORS } from "./write-data-file.ts";

/** What {@link readDataFile} gives. A file with any error gives no data, so that no part of it is restored. */
export type ReadDataFileResult =
  | { readonly ok: true; readonly data: DataSet; readonly diagnostics: readonly Diagnostic[] }
  | { readonly ok: false; readonly diagnostics: readonly Diagnostic[] };

interface Line {
  readonly text: string;
  readonly line: number;
  /** The separator with which a spreadsheet has filled the row up to the longest. */
  readonly padding?: string;
}

type Report = (code: Code, message: string, line: number, column?: number) => void;

const MOST_ERRORS = 100;

/** Reads a `.dt5` file of data and commands. One written by hand needs neither the `$DT5` line nor `END`. */
export function readDataFile(
  content: string | Uint8Array,
  fileName: string,
  { timeBaseMs = DEFAULT_TIME_BASE_MS, ...options }: DecodeTextOptions & ParseValueOptions = {},
): ReadDataFileResult {
  requireInteger("timeBaseMs", timeBaseMs, 1, 10_000);
  const decoded = decodeText(content, fileName, options);
  const diagnostics = [...decoded.diagnostics];
  if (hasErrors(diagnostics)) return { ok: false, diagnostics };
  const report: Report = (code, message, line, column = 1) => {
    if (diagnostics.length < MOST_ERRORS)
      diagnostics.push(createDiagnostic(code, message, { file: fileName, line, column }));
  };
  const lines = splitLines(decoded.text)
    .map((text, index) => ({ ...withoutPadding(withoutQuotes(withoutComment(text))), line: index + 1 }))
    .filter(({ text }) => text !== "");
  const data = readLines(lines, timeBaseMs, report);
  for (const { message, line } of findOverwrites(data.steps)) report("online/value-overwritten", message, line);
  return hasErrors(diagnostics) ? { ok: false, diagnostics } : { ok: true, data, diagnostics };
}

/** A comment needs a space before it, so that values joined by semicolons are never dropped. A spreadsheet may quote it. */
function withoutComment(text: string): string {
  const start = text.search(/(?<!\S)"?;/);
  return (start < 0 ? text : text.slice(0, start)).trimEnd();
}

/** Quotes stay around a cell that holds a separator, such as "21,5" or "1 200", which must not become two values. */
function withoutQuotes(text: string): string {
  return text.replace(/(?<![^\t,;])"([A-Z$][^"\t,;:]*|[^"\s,;:]*)"(?![^\t,;])/gi, "$1").trimEnd();
}

function withoutPadding(text: string): Omit<Line, "line"> {
  const padding = [",", ";"].find((separator) => text.endsWith(separator));
  let end = text.length;
  while (end > 0 && text[end - 1] === padding) end--;
  return { text: text.slice(0, end).trimEnd(), padding };
}

function readLines(lines: Line[], timeBaseMs: number, report: Report): DataSet {
  const take = (pattern: RegExp): string[] => {
    const match = pattern.exec(lines[0]?.text.trim() ?? "");
    if (match) lines.shift();
    return match ?? [];
  };
  const [firstLine = 1, lastLine = 1] = [lines[0]?.line, lines.at(-1)?.line];
  const version = Number(/^\s*\$DT5\s+(\d+)/i.exec(lines[0]?.text ?? "")?.[1]);
  if (version > DATA_FILE_VERSION) {
    report(
      "online/newer-format",
      `The file has version ${version}, and this release reads up to ${DATA_FILE_VERSION}`,
      firstLine,
    );
    return { steps: [] };
  }
  const padding = lines[0]?.padding;
  const [header, separatorName] = take(/^\$DT5\s+1(?:\s+(TAB|SPACE|COMMA|COLON))?$/i);
  const [, programId] = take(/^\$PROGRAM\s+(\w+)$/i);
  if (lines.at(-1)?.text.trim().toUpperCase() === "END") lines.pop();
  else if (header)
    report("online/data-file-incomplete", "The last line is not END, so the file may be cut short", lastLine);
  if (!header && lines.length === 0) report("online/invalid-data", "The file holds no data and no command", 1);
  // A file that was saved again as CSV has the spreadsheet's separator, whatever its first line says.
  const separator = separatorName && (padding ?? SEPARATORS[separatorName.toLowerCase() as DataSeparator]);
  return { ...(programId && { programId }), steps: readSteps(lines, separator, timeBaseMs, report) };
}

function readSteps(
  lines: readonly Line[],
  separator: string | undefined,
  timeBaseMs: number,
  report: Report,
): DataStep[] {
  return lines.flatMap(({ text, line }) => {
    const parsed = parseLine(text, separator, timeBaseMs);
    if (Array.isArray(parsed)) return parsed.map((step) => ({ ...step, line }));
    report("online/invalid-data", parsed.message, line, parsed.index + 1);
    return [];
  });
}
