import { compact } from "@pcd-sdk/core/internal";
import type { FuplaBlock } from "../model/document.ts";
import type { FuplaCondition, FuplaPage } from "../model/page.ts";
import type { FuplaSection } from "../model/source.ts";
import { INTEGER, SectionReader } from "./section-reader.ts";
import { type Fields, mergeFields, spell } from "./section-writer.ts";
import { IGNORE, type Report } from "./sections.ts";

type Switches = { readonly disabled: boolean; readonly condition?: FuplaCondition };
type PageProperties = Pick<FuplaPage, "id" | "name" | "comment"> & Switches;
type BlockProperties = Pick<FuplaBlock, "symbolId" | "supervisionTime"> & Switches;

// The misspelling is PG5's.
const CONDITION_KEY = "ConditinalFunction";
const WHITE = "16777215";
/** The grid of a new page is this many units wide. */
const PAGE_WIDTH = 100;

function readSwitches(reader: SectionReader): Switches {
  const test = reader.value(CONDITION_KEY, INTEGER) ?? 0;
  const symbol = reader.text("ConditionalSymbol").trim();
  const value = reader.text("ConditionalValue").trim();
  return {
    disabled: (reader.value("PageDisabled", INTEGER) ?? 0) !== 0,
    condition: test === 0 ? undefined : { function: test, symbol, value },
  };
}

function switchFields({ disabled, condition }: Switches): Fields {
  return {
    PageDisabled: disabled ? "1" : "0",
    [CONDITION_KEY]: spell(INTEGER, condition?.function ?? 0),
    ConditionalSymbol: condition?.symbol,
    ConditionalValue: condition?.value ?? "0",
  };
}

export function readPageProperties(section: FuplaSection | undefined, report: Report): PageProperties {
  const reader = new SectionReader(section, report);
  // A remark may run over several lines.
  if (reader.text("Remark") === "") reader.reportStrayLines("fupla/stray-line");
  const id = reader.value("PageID", INTEGER);
  return compact({
    id,
    name: reader.text("Name").trimEnd(),
    comment: reader.text("Comment").trimEnd(),
    ...readSwitches(reader),
  });
}

function pageFields(page: PageProperties, width: number): Fields {
  return {
    Name: page.name,
    Comment: page.comment || undefined,
    RemarkSize: "0",
    CountOfLabels: "50",
    CountOfGrids: String(width),
    UpdatedLayout: "1",
    BeginGroup: "0",
    GroupTitle: "",
    GroupID: "",
    PageID: page.id === undefined ? undefined : spell(INTEGER, page.id),
    PageColor: "0",
    PageBackColor: WHITE,
    ...switchFields(page),
  };
}

export function writePageProperties(section: FuplaSection | undefined, page: FuplaPage): string[] {
  if (section) {
    const before = pageFields(readPageProperties(section, IGNORE), PAGE_WIDTH);
    return mergeFields(section.lines, before, pageFields(page, PAGE_WIDTH));
  }
  const rightEdges = [...page.boxes, ...page.connectors].map(({ x, width }) => x + width);
  const width = rightEdges.reduce((widest, edge) => Math.max(widest, edge), PAGE_WIDTH);
  return mergeFields([], {}, pageFields(page, width));
}

export function readBlockProperties(section: FuplaSection | undefined, report: Report): BlockProperties {
  const reader = new SectionReader(section, report).reportStrayLines("fupla/stray-line");
  const symbolId = reader.value("BlockSym", INTEGER);
  return compact({ symbolId, supervisionTime: reader.value("COBSupTime", INTEGER) ?? 0, ...readSwitches(reader) });
}

function blockFields(block: BlockProperties): Fields {
  return {
    BlockSym: block.symbolId === undefined ? undefined : spell(INTEGER, block.symbolId),
    COBSupTime: spell(INTEGER, block.supervisionTime),
    ...switchFields(block),
    PageColor: WHITE,
    PageBackColor: "0",
  };
}

export function writeBlockProperties(section: FuplaSection | undefined, block: FuplaBlock): string[] {
  const before = section ? blockFields(readBlockProperties(section, IGNORE)) : {};
  return mergeFields(section?.lines ?? [], before, blockFields(block));
}
