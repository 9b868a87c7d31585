import type { FuplaPage } from "../model/page.ts";
import { createEndPlacer } from "../model/page-index.ts";
import type { FuplaSection } from "../model/source.ts";
import { boxTitle, isBoxSection, readBox, writeBox } from "./box-section.ts";
import { writeOrder } from "./page-order.ts";
import {
  CONNECTOR,
  NET,
  NOTE,
  rowsToWires,
  type StoredNet,
  WIRE_ROW,
  WIRE_SECTIONS,
  type WireSection,
  wiresToRows,
} from "./page-syntax.ts";
import { writePageProperties } from "./properties.ts";
import { PAGE_SECTIONS, readPage } from "./read-page.ts";
import { SectionReader } from "./section-reader.ts";
import { type Fields, invalidDocument, mergeFields, mergeList, sameLines } from "./section-writer.ts";
import { findSection, IGNORE, quote, sectionLines, sectionName } from "./sections.ts";

function storedNets(page: FuplaPage): StoredNet[] {
  const place = createEndPlacer(page);
  return page.nets.map(({ type, ends }, index) => ({
    type,
    ends: ends.map((end) => {
      const placed = place(end);
      if (placed) return placed;
      throw invalidDocument(`Net ${index} of the page ${quote(page.name)} ends at a ${end.kind} that the page lacks`);
    }),
  }));
}

function writeWires(section: FuplaSection | undefined, page: FuplaPage, direction: WireSection): readonly string[] {
  const stored = new SectionReader(section, IGNORE).list(direction.prefix, WIRE_ROW).map(({ value }) => value);
  const before = wiresToRows(rowsToWires(stored, direction), direction);
  const after = wiresToRows(page.wires, direction);
  const lines = section?.lines ?? [];
  const isUnchanged = sameLines(before.map(WIRE_ROW.format), after.map(WIRE_ROW.format));
  return isUnchanged ? lines : mergeList(lines, direction.prefix, WIRE_ROW, after);
}

function boxList(boxes: FuplaPage["boxes"]): Fields {
  return Object.fromEntries(boxes.map((box) => [boxTitle(box), ""]));
}

function writeSection(name: string, source: readonly FuplaSection[], page: FuplaPage): readonly string[] {
  const section = findSection(source, name);
  const lines = section?.lines ?? [];
  const direction = WIRE_SECTIONS.find((candidate) => candidate.name === name);
  if (direction) return writeWires(section, page, direction);
  if (name === "PAGE") return writeOrder(page, writePageProperties(section, page));
  if (name === "NETWORK") return mergeList(lines, "N", NET, storedNets(page));
  if (name === "COMMENT") return mergeList(lines, "Text", NOTE, page.notes);
  if (name === "CONNS") return mergeList(lines, "Conn", CONNECTOR, page.connectors);
  return mergeFields(lines, boxList(source.flatMap((old) => readBox(old, IGNORE) ?? [])), boxList(page.boxes));
}

/** A section on its way into the file. `rank` is its place in PG5's order, if it has one. */
interface Part {
  readonly rank?: number;
  readonly lines: readonly string[];
}

const BOX_RANK = PAGE_SECTIONS.indexOf("FBOX") + 0.5;

function insertPart(parts: Part[], rank: number, lines: readonly string[]): void {
  parts.splice(parts.findLastIndex((part) => part.rank !== undefined && part.rank <= rank) + 1, 0, { rank, lines });
}

/** The lines of a page from `[PAGE]` on, given the sections that it had there. */
export function writePage(page: FuplaPage, source: readonly FuplaSection[]): string[] {
  if (source.length > 0 && !findSection(source, "PAGE") && isAsRead(page, source)) return source.flatMap(sectionLines);
  const unwritten = new Set(PAGE_SECTIONS);
  const boxes = page.boxes.map(writeBox);
  let boxesWritten = 0;
  const parts = source.map((section): Part => {
    const name = sectionName(section);
    if (isBoxSection(section)) return { rank: BOX_RANK, lines: boxes[boxesWritten++] ?? [] };
    if (!unwritten.delete(name)) return { lines: sectionLines(section) };
    return {
      rank: PAGE_SECTIONS.indexOf(name),
      lines: sectionLines({ ...section, lines: writeSection(name, source, page) }),
    };
  });
  for (const name of unwritten) {
    const lines = writeSection(name, source, page);
    if (lines.length > 0) insertPart(parts, PAGE_SECTIONS.indexOf(name), [`[${name}]`, ...lines]);
  }
  if (boxesWritten < boxes.length) insertPart(parts, BOX_RANK, boxes.slice(boxesWritten).flat());
  return parts.flatMap((part) => part.lines);
}

/** A page that has lost its `[PAGE]` gets one only if it was edited. */
function isAsRead(page: FuplaPage, source: readonly FuplaSection[]): boolean {
  return sameLines(writePage(page, []), writePage(readPage(source, IGNORE), []));
}
