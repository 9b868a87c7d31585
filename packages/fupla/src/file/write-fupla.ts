import { type Encoding, encodeString, PcdError } from "@pcd-sdk/core";
import type { FuplaBlock, FuplaDocument } from "../model/document.ts";
import type { FuplaPage } from "../model/page.ts";
import type { FuplaSection } from "../model/source.ts";
import { detectFormat, hasPageLengths, newFileSections, writeHeader } from "./header.ts";
import { writeLabels } from "./label-list.ts";
import { EXPORT_PAGE_MARK } from "./outline.ts";
import { writeBlockProperties } from "./properties.ts";
import { invalidDocument, mergeFields, sameLines } from "./section-writer.ts";
import { findSection, sectionLines } from "./sections.ts";
import type { Format } from "./symbol-table.ts";
import { writePage } from "./write-page.ts";
import { writeSymbols } from "./write-symbols.ts";

interface Target {
  readonly format: Format;
  /** The document was read from a file of this format. */
  readonly isOriginalFormat: boolean;
  readonly hasPageLengths: boolean;
  readonly encoding: Encoding;
}

const LINE_END = "\r\n";

/**
 * Writes a document in its `format` and code page, with CRLF. What was read from a file and not edited keeps its
 * spelling and its place, as does all that the model does not cover.
 *
 * @throws `fupla/invalid-document` if the file could not be read back, such as for a net that ends at a removed box.
 * @throws `core/unencodable-text` for a character that the code page lacks.
 */
export function writeFupla(document: FuplaDocument): Uint8Array {
  if (!Array.isArray(document?.blocks) || !Array.isArray(document.symbols)) {
    throw new PcdError("core/invalid-argument", "writeFupla takes a document, such as readFupla(…).document");
  }
  const { format, source, storage } = document;
  const isOriginalFormat = source !== undefined && (detectFormat(source) ?? format) === format;
  const base = isOriginalFormat ? source : newFileSections(format);
  const sections = writeHeader(writeLabels(writeSymbols(base, document.symbols, format), document), document);
  const encoding = storage?.encoding ?? document.codePage;
  const target = { format, isOriginalFormat, hasPageLengths: hasPageLengths(sections), encoding };
  const lines = [
    ...sections.filter((section) => !section.trailing).flatMap(sectionLines),
    ...document.blocks.flatMap((block) => writeBlock(block, target)),
    ...sections.filter((section) => section.trailing).flatMap(sectionLines),
  ];
  return encodeString(
    `${storage?.hasBom ? "\uFEFF" : ""}${lines.join(LINE_END)}${storage?.ending ?? LINE_END}`,
    encoding,
  );
}

function writeBlock(block: FuplaBlock, target: Target): string[] {
  const pages = block.pages.flatMap((page) => writeFramedPage(page, target));
  const [section, ...others] = block.source ?? [];
  const isAsRead = target.isOriginalFormat && block.source !== undefined;
  if (target.format === "fxp" && !(isAsRead && section)) return pages;
  if (block.symbolId === undefined && !isAsRead) throw invalidDocument("A block of a .fup file needs a symbolId");
  if (block.symbolId === undefined && !section) return pages;
  const heading = section?.heading ?? "[BLOCK]";
  return [heading, ...writeBlockProperties(section, block), ...others.flatMap(sectionLines), ...pages];
}

/** A page with what its file puts before it: the mark of a page export, or the page's length. */
function writeFramedPage(page: FuplaPage, target: Target): string[] {
  const mark = findSection(page.source, EXPORT_PAGE_MARK);
  const length = findSection(page.source, "PAGEDEF");
  const source = page.source?.filter((section) => section !== mark && section !== length) ?? [];
  // A file cut off just after the opening of a page has nothing of the page itself.
  if (page.source && source.length === 0 && isBlank(page)) return page.source.flatMap(sectionLines);
  const lines = writePage(page, source);
  const isAtHome =
    target.isOriginalFormat &&
    page.source !== undefined &&
    (page.source[0]?.exported === true) === (target.format === "fxp");
  const isUnedited = sameLines(lines, source.flatMap(sectionLines));
  if (isAtHome && isUnedited) return page.source.flatMap(sectionLines);
  if (target.format === "fxp") return [...(mark ? sectionLines(mark) : ["//begin of fupla page//"]), ...lines];
  if (isAtHome ? !length : !target.hasPageLengths) return lines;
  return [...writePageLength(length, lines, target.encoding), ...lines];
}

function isBlank(page: FuplaPage): boolean {
  return page.name === "" && page.boxes.length + page.connectors.length + page.notes.length === 0;
}

function writePageLength(section: FuplaSection | undefined, lines: readonly string[], encoding: Encoding): string[] {
  const bytes = encodeString(lines.join(LINE_END) + LINE_END, encoding).length;
  return [section?.heading ?? "[PAGEDEF]", ...mergeFields(section?.lines ?? [], {}, { PageLen: String(bytes) })];
}
