import type { FuplaSection } from "../model/source.ts";
import { isBoxSection } from "./box-section.ts";
import { PAGE_SECTIONS } from "./read-page.ts";
import { headingLine, type Report, sectionName } from "./sections.ts";

/** The sections of a file, grouped by what they belong to. */
export interface Outline {
  readonly file: readonly FuplaSection[];
  readonly blocks: readonly BlockOutline[];
}

export interface BlockOutline {
  /** Empty for pages that no `[BLOCK]` precedes. */
  readonly sections: FuplaSection[];
  readonly pages: FuplaSection[][];
}

export const EXPORT_PAGE_MARK = "BEGIN OF FUPLA PAGE";
/** The sections that may open a page, in their order. */
const PAGE_OPENERS = [EXPORT_PAGE_MARK, "PAGEDEF", "PAGE"];
const FILE_SECTIONS = ["FILEHEADER", "RESOURCES", "FBOXLIST", "LABELLIST", "TEXTCONTENTS"];

function isPagePart(section: FuplaSection): boolean {
  const name = sectionName(section);
  return PAGE_OPENERS.includes(name) || PAGE_SECTIONS.includes(name) || isBoxSection(section);
}

function isFilePart(section: FuplaSection): boolean {
  const name = sectionName(section);
  return FILE_SECTIONS.includes(name) || (name.startsWith("BEGIN OF ") && name !== EXPORT_PAGE_MARK);
}

function opensPage(section: FuplaSection, page: readonly FuplaSection[] | undefined): boolean {
  const previous = page?.at(-1);
  if (!previous) return isPagePart(section);
  const rank = PAGE_OPENERS.indexOf(sectionName(section));
  const previousRank = PAGE_OPENERS.indexOf(sectionName(previous));
  return rank >= 0 && (previousRank < 0 || previousRank >= rank);
}

function groupBlocks(body: readonly FuplaSection[], report: Report): BlockOutline[] {
  const blocks: BlockOutline[] = [];
  for (const section of body) {
    const name = sectionName(section);
    const block = (name === "BLOCK" ? undefined : blocks.at(-1)) ?? { sections: [], pages: [] };
    if (block !== blocks.at(-1)) blocks.push(block);
    if (opensPage(section, block.pages.at(-1))) block.pages.push([]);
    (block.pages.at(-1) ?? block.sections).push(section);
    if (isFilePart(section)) {
      report("fupla/damaged-structure", `${section.heading?.trim()} stands among the pages`, headingLine(section));
    }
  }
  return blocks;
}

/** A section that we do not know belongs to whatever precedes it. */
export function outline(sections: readonly FuplaSection[], report: Report): Outline {
  const isBodyPart = (section: FuplaSection): boolean => sectionName(section) === "BLOCK" || isPagePart(section);
  const first = sections.findIndex(isBodyPart);
  const last = sections.findLastIndex(isBodyPart);
  const startsTail = (section: FuplaSection, index: number): boolean =>
    first < 0 ? sectionName(section) === "RESOURCES" : index > last && isFilePart(section);
  const tailStart = sections.findIndex(startsTail);
  const end = tailStart < 0 ? sections.length : tailStart;
  const start = first < 0 ? end : first;
  const tail = sections.slice(end).map((section) => ({ ...section, trailing: true }));
  return { file: [...sections.slice(0, start), ...tail], blocks: groupBlocks(sections.slice(start, end), report) };
}
