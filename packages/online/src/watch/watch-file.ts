import {
  type Code,
  createDiagnostic,
  type DecodeTextOptions,
  type Diagnostic,
  decodeText,
  hasErrors,
} from "@pcd-sdk/core";
import { type IniSection, parseIni } from "@pcd-sdk/core/internal";
import type { DisplayFormat, WatchEntry } from "./types.ts";

/** What {@link readWatchFile} gives. */
export interface ReadWatchFileResult {
  readonly entries: readonly WatchEntry[];
  readonly diagnostics: readonly Diagnostic[];
}

type Report = (code: Code, message: string, line: number) => void;

/** The numbers seen in real files. */
const DISPLAY_UNITS = new Map<string, DisplayFormat>([
  ["0", "auto"],
  ["3", "binary"],
]);

/** Reads a watch window of PG5 (`.5ww`). Empty rows and the settings of the chart are left out. */
export function readWatchFile(
  content: string | Uint8Array,
  fileName: string,
  options: DecodeTextOptions = {},
): ReadWatchFileResult {
  const decoded = decodeText(content, fileName, options);
  const diagnostics = [...decoded.diagnostics];
  if (hasErrors(diagnostics)) return { entries: [], diagnostics };
  const report: Report = (code, message, line) =>
    diagnostics.push(createDiagnostic(code, message, { file: fileName, line, column: 1 }));
  const { sections, strayLines } = parseIni(decoded.text);
  if (!sections.some(({ title }) => /^(SAIA Watch )?Window$/i.test(title))) {
    report("online/invalid-watch-file", "This is not a watch window: it has no [Window] section", 1);
    return { entries: [], diagnostics };
  }
  for (const line of strayLines)
    report("online/invalid-watch-file", "Expected [Section], or Key=Value inside one", line);
  const rows = sections.filter(({ title }) => /^line \d+$/i.test(title));
  const window = sections.find(({ title }) => title.toLowerCase() === "window");
  const count = Number(window && valuesOf(window).get("symbol count"));
  if (window && count > rows.length) {
    report("online/watch-file-incomplete", `The file announces ${count} rows and has ${rows.length}`, window.line);
  }
  return { entries: rows.flatMap((row) => readEntry(row, report)), diagnostics };
}

function valuesOf({ entries }: IniSection): Map<string, string> {
  return new Map(entries.map(({ key, value }) => [key.toLowerCase(), value.trim()]));
}

function readEntry(row: IniSection, report: Report): WatchEntry[] {
  const values = valuesOf(row);
  const savedAddress = values.get("address");
  const reference = values.get("name") || savedAddress;
  if (!reference) return [];
  const units = values.get("display units") || "0";
  const display = DISPLAY_UNITS.get(units);
  if (!display) {
    report(
      "online/unknown-display",
      `Display Units=${units} is not known, so ${reference} is shown as its symbol says`,
      row.line,
    );
  }
  const comment = values.get("comment") || values.get("symbol comment");
  return [
    { reference, display: display ?? "auto", ...(savedAddress && { savedAddress }), ...(comment && { comment }) },
  ];
}
