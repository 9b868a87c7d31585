import {
  checkOptions,
  createDiagnostic,
  type DecodeTextOptions,
  type Diagnostic,
  PcdError,
  splitLines,
} from "@pcd-sdk/core";
import { compact } from "@pcd-sdk/core/internal";
import type { FuplaBlock, FuplaDocument } from "../model/document.ts";
import type { FuplaPage } from "../model/page.ts";
import type { FuplaSection } from "../model/source.ts";
import { checkSymbols } from "./check-symbols.ts";
import { decodeFupla } from "./decode.ts";
import { DEFAULT_CODE_PAGE, detectFormat } from "./header.ts";
import { readLabels } from "./label-list.ts";
import { type BlockOutline, outline } from "./outline.ts";
import { readBlockProperties } from "./properties.ts";
import { readPage } from "./read-page.ts";
import { findSection, headingLine, type Report, splitSections } from "./sections.ts";
import { type Format, readSymbolTable } from "./symbol-table.ts";

/** The largest Fupla file that is read, in bytes. The largest real one known has 4 MB. */
export const MAX_FUPLA_FILE_SIZE: number = 64 * 1024 * 1024;

/** What {@link readFupla} returns. There is always a document, with as much as could be read. */
export interface ReadFuplaResult {
  readonly document: FuplaDocument;
  readonly diagnostics: readonly Diagnostic[];
}

/**
 * Reads a Fupla file (`.fup`) or a page export (`.fxp`), in the code page that its header names unless
 * `options.encoding` says otherwise. `writeFupla` gives the same bytes again, line ends aside, even for a damaged file.
 */
export function readFupla(
  content: Uint8Array | string,
  fileName: string,
  options?: DecodeTextOptions,
): ReadFuplaResult {
  checkOptions(options, ["encoding"]);
  if (typeof content !== "string" && !ArrayBuffer.isView(content)) {
    throw new PcdError("core/invalid-argument", "readFupla takes the content of a file, as bytes or a string");
  }
  const diagnostics: Diagnostic[] = [];
  const report: Report = (code, message, line, details) => {
    diagnostics.push(createDiagnostic(code, message, { file: fileName, line, column: 1 }, details));
  };
  const empty: FuplaDocument = { fileName, format: "fup", codePage: DEFAULT_CODE_PAGE, blocks: [], symbols: [] };
  if (content.length > MAX_FUPLA_FILE_SIZE) {
    report("fupla/file-too-large", `The file has ${content.length} bytes; the limit is ${MAX_FUPLA_FILE_SIZE}`, 1);
    return { document: empty, diagnostics };
  }

  const { text, codePage, storage, diagnostics: damage } = decodeFupla(content, fileName, options?.encoding);
  const sections = splitSections(text);
  const format = detectFormat(sections);
  if (!format) report("fupla/not-fupla", "This is not a Fupla file: it has neither [FILEHEADER] nor //IF:", 1);
  const contents = format ? readContents(sections, format, report) : { source: [{ lines: splitLines(text), line: 1 }] };
  return {
    document: { ...empty, codePage, storage, ...contents },
    diagnostics: [...damage, ...diagnostics.sort((first, second) => first.line - second.line)],
  };
}

function asExported(section: FuplaSection): FuplaSection {
  return { ...section, exported: true };
}

function readContents(sections: readonly FuplaSection[], format: Format, report: Report): Partial<FuplaDocument> {
  const { file, blocks: outlines } = outline(format === "fxp" ? sections.map(asExported) : sections, report);
  let pageCount = 0;
  const blocks = outlines.map((block) => {
    const pagesBefore = pageCount;
    pageCount += block.pages.length;
    return readBlock(block, pagesBefore, format, report);
  });
  const table = readSymbolTable(file, format, report);
  const last = sections.at(-1);
  const lastLine = last ? Math.max(1, last.line + last.lines.length - 1) : 1;
  const symbolsLost = checkSymbols(blocks, table, { sections: file, format, lastLine }, report) || undefined;
  const labels = readLabels(file);
  return compact({
    format,
    blocks,
    symbols: table.symbols,
    labels: labels.length > 0 ? labels : undefined,
    symbolsLost,
    source: file,
  });
}

function readBlock({ sections, pages }: BlockOutline, pagesBefore: number, format: Format, report: Report): FuplaBlock {
  const section = findSection(sections, "BLOCK");
  const first = section ?? pages[0]?.[0];
  const line = first ? headingLine(first) : 1;
  const properties = readBlockProperties(section, report);
  if (format === "fup" && properties.symbolId === undefined) {
    report("fupla/damaged-structure", section ? "The block has no BlockSym" : "No [BLOCK] precedes this page", line);
  }
  const readNumbered = (source: readonly FuplaSection[], index: number): FuplaPage =>
    readPage(source, (code, message, at) => report(code, message, at, { origin: { page: pagesBefore + index + 1 } }));
  return { ...properties, pages: pages.map(readNumbered), line, source: sections };
}
