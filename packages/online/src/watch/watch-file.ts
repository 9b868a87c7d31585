import {
  type Code,
  createDiagnostic,
  type DecodeTextOptions,
  type Diagnostic,
  decodeText,
  hasErrors,
  splitLines,
} from "@pcd-sdk/core";
import type { DisplayFormat, WatchEntry } from "./types.ts";

/** What {@link readWatchFile} gives. */
export interface ReadWatchFileResult {
  readonly entries: readonly WatchEntry[];
  readonly diagnostics: readonly Diagnostic[];
}

interface Section {
  readonly title: string;
  readonly line: number;
  readonly values: Map<string, string>;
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
  const lines = splitLines(decoded.text).map((line) => line.trim());
  if (!lines.some((line) => /^\[(SAIA Watch )?Window\]$/i.test(line))) {
    report("online/invalid-watch-file", "This is not a watch window: it has no [Window] section", 1);
    return { entries: [], diagnostics };
  }
  const sections = readSections(lines, report);
  const rows = sections.filter(({ title }) => /^line \d+$/.test(title));
  const window = sections.find(({ title }) => title === "window");
  const count = Number(window?.values.get("symbol count"));
  if (window && count > rows.length) {
    report("online/watch-file-incomplete", `The file announces ${count} rows and has ${rows.length}`, window.line);
  }
  return { entries: rows.flatMap((row) => readEntry(row, report)), diagnostics };
}

function readSections(lines: readonly string[], report: Report): Section[] {
  const sections: Section[] = [];
  for (const [index, text] of lines.entries()) {
    const title = /^\[(.*)\]$/.exec(text)?.[1]?.toLowerCase();
    const equals = text.indexOf("=");
    const section = sections.at(-1);
    if (title !== undefined) sections.push({ title, line: index + 1, values: new Map() });
    else if (section && equals > 0)
      section.values.set(text.slice(0, equals).trim().toLowerCase(), text.slice(equals + 1).trim());
    else if (text !== "" && !text.startsWith(";")) {
      report("online/invalid-watch-file", "Expected [Section], or Key=Value inside one", index + 1);
    }
  }
  return sections;
}

function readEntry({ values, line }: Section, report: Report): WatchEntry[] {
  const savedAddress = values.get("address");
  const reference = values.get("name") || savedAddress;
  if (!reference) return [];
  const units = values.get("display units") || "0";
  const display = DISPLAY_UNITS.get(units);
  if (!display) {
    report(
      "online/unknown-display",
      `Display Units=${units} is not known, so ${reference} is shown as its symbol says`,
      line,
    );
  }
  const comment = values.get("comment") || values.get("symbol comment");
  return [
    { reference, display: display ?? "auto", ...(savedAddress && { savedAddress }), ...(comment && { comment }) },
  ];
}
