import type { FuplaDocument } from "../model/document.ts";
import { labelName } from "../model/labels.ts";
import type { FuplaSection } from "../model/source.ts";
import { SectionReader, type Syntax } from "./section-reader.ts";
import { emptySection, mergeFields, mergeList } from "./section-writer.ts";
import { findSection, IGNORE, parseInteger } from "./sections.ts";

type Label = NonNullable<FuplaDocument["labels"]>[number];

const SECTION = "LABELLIST";
const PREFIX = "LABELNAME";
const LABEL: Syntax<Label> = {
  expected: "a label: its id and its name",
  parse(text) {
    const [first = "", name] = text.split("\t");
    const id = parseInteger(first);
    return id === undefined || name === undefined ? undefined : { id, name };
  },
  format: ({ id, name }) => `${id}\t${name}\t1`,
};

/** The names only appear in pictures, so a row that cannot be read is no fault. */
export function readLabels(sections: readonly FuplaSection[]): Label[] {
  return new SectionReader(findSection(sections, SECTION), IGNORE).list(PREFIX, LABEL).map(({ value }) => value);
}

/** The file-wide sections with the document's labels, and with a row for each that a page has brought along. */
export function writeLabels(sections: readonly FuplaSection[], document: FuplaDocument): readonly FuplaSection[] {
  if (document.format !== "fup") return sections;
  const before = readLabels(sections);
  const labels = [...(document.labels ?? before)];
  for (const { labelId: id, line } of document.blocks.flatMap(({ pages }) =>
    pages.flatMap((page) => page.connectors),
  )) {
    const isNew = id !== undefined && line === undefined && !labels.some((label) => label.id === id);
    if (isNew) labels.push({ id, name: labelName(document, id) });
  }
  const old = findSection(sections, SECTION);
  if (old === undefined && labels.length === 0) return sections;
  const counted = mergeFields(old?.lines ?? [], { Count: String(before.length) }, { Count: String(labels.length) });
  const lines = mergeList(counted, PREFIX, LABEL, labels);
  if (old === undefined) return [...sections, { ...emptySection(`[${SECTION}]`), lines, trailing: true }];
  return sections.map((section) => (section === old ? { ...old, lines } : section));
}
