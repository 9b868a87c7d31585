import type { FuplaDocument } from "../model/document.ts";
import type { FuplaSection } from "../model/source.ts";
import { SectionReader } from "./section-reader.ts";
import { emptySection, mergeFields } from "./section-writer.ts";
import { findSection, IGNORE, parseInteger, sectionName } from "./sections.ts";
import { PROGRAM_ROWS } from "./symbol-row.ts";
import type { Format } from "./symbol-table.ts";

export const DEFAULT_CODE_PAGE = 1252;
/** New files are those of PG5 2.1, the last version known to give each page a `[PAGEDEF]`. */
const FILE_VERSION = 529;
const FUPLA_VERSION = "V2.1.410";
const EXPORT_HEADER = /^\s*\/\/IF:/i;

export function detectFormat(sections: readonly FuplaSection[]): Format | undefined {
  if (findSection(sections, "FILEHEADER")) return "fup";
  const firstLine = sections[0]?.lines.find((line) => line.trim() !== "") ?? "";
  return EXPORT_HEADER.test(firstLine) ? "fxp" : undefined;
}

/** The code page that the start of a file declares. */
export function declaredCodePage(start: string): number {
  const [, declared] = /^[ \t]*(?:CodePage *= *|\/\/IF:.{0,40}?CP: *)(\d{1,6})/im.exec(start) ?? [];
  return Number(declared ?? 0) || DEFAULT_CODE_PAGE;
}

export function hasPageLengths(sections: readonly FuplaSection[]): boolean {
  const header = new SectionReader(findSection(sections, "FILEHEADER"), IGNORE);
  return parseInteger(header.text("Version")) === FILE_VERSION;
}

/** The file-wide sections of a new file, without symbols. */
export function newFileSections(format: Format): FuplaSection[] {
  if (format === "fxp") {
    const parts = ["resources used ascii", "Text/DB resources", "Tag information"];
    return [
      { lines: [`//IF:${FILE_VERSION} - CP:${DEFAULT_CODE_PAGE} - FV:${FUPLA_VERSION}`], line: 1 },
      ...parts.flatMap((part) => [emptySection(`//begin of ${part}//`), emptySection(`//end of ${part}//`)]),
    ];
  }
  const header = {
    Version: String(FILE_VERSION),
    Compiler: "310",
    Bues: "0",
    VisiPlus: "0",
    UpdateGlobals: "1",
    DnldInRun: "0",
    FuplaVersion: FUPLA_VERSION,
    CodePage: String(DEFAULT_CODE_PAGE),
    MacroID: "1",
    ModuleVersion: "",
    AdjustLog: "0",
    Comment: "",
    LastPageID: "1",
  };
  const columns = PROGRAM_ROWS.columns.map((column) => `{${column}}`).join("\t");
  return [
    { ...emptySection("[FILEHEADER]"), lines: mergeFields([], {}, header) },
    { ...emptySection("[RESOURCES]"), lines: ["DBVersion=270340", "DBCount=0", `Format=${columns}`], trailing: true },
  ];
}

/** PG5 numbers its next box from `MacroID`, which must therefore pass those made in code. */
function nextBoxId(document: FuplaDocument): number {
  const added = document.blocks.flatMap((block) => block.pages.flatMap((page) => page.boxes));
  return added.reduce((next, box) => (box.line === undefined ? Math.max(next, box.id + 1) : next), 0);
}

function writeProgramHeader(section: FuplaSection, document: FuplaDocument): string[] {
  const stored = parseInteger(new SectionReader(section, IGNORE).text("MacroID")) ?? 0;
  const next = nextBoxId(document);
  const before = { CodePage: String(declaredCodePage(section.lines.join("\n"))) };
  const after = { CodePage: String(document.codePage), MacroID: next > Math.max(0, stored) ? String(next) : undefined };
  return mergeFields(section.lines, before, after);
}

function writeExportHeader(line: string, codePage: number): string {
  if (!EXPORT_HEADER.test(line) || declaredCodePage(line) === codePage) return line;
  return line.replace(/CP: *\d+/i, `CP:${codePage}`);
}

/** The file-wide sections with the header brought up to date. */
export function writeHeader(sections: readonly FuplaSection[], document: FuplaDocument): FuplaSection[] {
  const header = sections.find((section) => sectionName(section) === "FILEHEADER");
  return sections.map((section) => {
    if (section === header) return { ...section, lines: writeProgramHeader(section, document) };
    if (header || section.heading !== undefined) return section;
    return { ...section, lines: section.lines.map((line) => writeExportHeader(line, document.codePage)) };
  });
}
