import { compact } from "@pcd-sdk/core/internal";
import type { FuplaBox } from "../model/box.ts";
import type { FuplaPage } from "../model/page.ts";
import type { FuplaSection } from "../model/source.ts";
import { boxTitle, parseBoxTitle, readBox } from "./box-section.ts";
import { readOrder } from "./page-order.ts";
import { CONNECTOR, NET, NOTE, rowsToWires, WIRE_ROW, WIRE_SECTIONS } from "./page-syntax.ts";
import { readPageProperties } from "./properties.ts";
import { fitPinRows, resolveNets } from "./resolve-nets.ts";
import { SectionReader } from "./section-reader.ts";
import { findSection, headingLine, type Report, sectionName } from "./sections.ts";

/** The sections of which a page has at most one, in PG5's order. The boxes follow `FBOX`. */
export const PAGE_SECTIONS: readonly string[] = ["PAGE", "FBOX", "HLINE", "VLINE", "NETWORK", "COMMENT", "CONNS"];

function checkSections(sections: readonly FuplaSection[], line: number, report: Report): void {
  const seen = new Set<string>();
  for (const section of sections) {
    const name = sectionName(section);
    if (seen.has(name)) report("fupla/damaged-structure", `The page has a second [${name}]`, headingLine(section));
    if (PAGE_SECTIONS.includes(name)) seen.add(name);
  }
  if (!seen.has("PAGE")) report("fupla/damaged-structure", "The page has no [PAGE] section", line);
}

function checkBoxList(boxes: readonly FuplaBox[], list: SectionReader, report: Report): void {
  const ids = new Set<number>();
  for (const box of boxes) {
    if (ids.has(box.id)) report("fupla/damaged-structure", `The page has two boxes with id ${box.id}`, box.line ?? 1);
    ids.add(box.id);
  }
  for (const { key, line } of list.entries) {
    const listed = parseBoxTitle(key.toUpperCase());
    if (listed && !ids.has(listed.id)) {
      report("fupla/damaged-structure", `The page lists the box ${boxTitle(listed)}, but does not define it`, line);
    }
  }
}

/** An end names its box by id, so of two boxes with one id only the last can have ends. */
function withUniqueIds(boxes: readonly FuplaBox[]): FuplaBox[] {
  return [...new Map(boxes.map((box) => [box.id, box])).values()];
}

/** Reads the sections of one page. */
export function readPage(sections: readonly FuplaSection[], report: Report): FuplaPage {
  const head = findSection(sections, "PAGE");
  const first = head ?? sections[0];
  const line = first ? headingLine(first) : 1;
  const program = (name: string): SectionReader =>
    new SectionReader(findSection(sections, name), report).reportStrayLines("fupla/damaged-line");
  const drawing = (name: string): SectionReader =>
    new SectionReader(findSection(sections, name), (_, message, at) => report("fupla/stray-line", message, at));

  checkSections(sections, line, report);
  const storedNets = program("NETWORK").list("N", NET);
  const boxes = fitPinRows(
    sections.flatMap((section) => readBox(section, report) ?? []),
    storedNets,
  );
  checkBoxList(boxes, program("FBOX"), report);
  const connectors = program("CONNS")
    .list("Conn", CONNECTOR)
    .map((entry, id) => ({ id, ...entry.value, line: entry.line }));
  const nets = resolveNets(storedNets, withUniqueIds(boxes), connectors, report);
  const wires = WIRE_SECTIONS.flatMap((section) => {
    const rows = drawing(section.name).reportStrayLines("fupla/stray-line").list(section.prefix, WIRE_ROW);
    return rowsToWires(
      rows.map(({ value }) => value),
      section,
    );
  });
  const notes = drawing("COMMENT")
    .reportStrayLines("fupla/stray-line")
    .list("Text", NOTE)
    .map(({ value }) => value);
  const page = { ...readPageProperties(head, report), boxes, connectors, nets, wires, notes, line, source: sections };
  return compact({ ...page, order: readOrder(page, head) });
}
