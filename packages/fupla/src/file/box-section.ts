import { compact } from "@pcd-sdk/core/internal";
import type { FuplaBox } from "../model/box.ts";
import type { FuplaSection } from "../model/source.ts";
import { ADJUST, CONSTANTS, PINS, STRETCH, VARIABLES } from "./box-syntax.ts";
import { POINT } from "./page-syntax.ts";
import { INTEGER, SectionReader, type Syntax } from "./section-reader.ts";
import { type Fields, invalidDocument, mergeFields, mergeList, spell } from "./section-writer.ts";
import { headingLine, IGNORE, quote, type Report, sectionTitle } from "./sections.ts";

type BoxIdentity = Pick<FuplaBox, "macro" | "id">;

/** The macro and id in `_BAND 12`, which is both a box's heading and its key in the page's list of boxes. */
export function parseBoxTitle(title: string): BoxIdentity | undefined {
  const [, macro, id] = /^(\S+) +(\d{1,15})$/.exec(title) ?? [];
  return macro === undefined ? undefined : { macro, id: Number(id) };
}

export function boxTitle({ macro, id }: BoxIdentity): string {
  return `${macro} ${id}`;
}

export function isBoxSection(section: FuplaSection): boolean {
  return parseBoxTitle(sectionTitle(section)) !== undefined;
}

/** Gives undefined for a section that is not a box. */
export function readBox(section: FuplaSection, report: Report): FuplaBox | undefined {
  const identity = parseBoxTitle(sectionTitle(section));
  if (!identity) return undefined;
  const reader = new SectionReader(section, report).reportStrayLines("fupla/damaged-line");
  const line = headingLine(section);
  for (const key of ["Posi", "Width"].filter((required) => reader.text(required).trim() === "")) {
    report("fupla/damaged-structure", `The box ${boxTitle(identity)} has no ${key}`, line);
  }
  return compact({
    ...identity,
    family: reader.text("Fam").trim(),
    version: INTEGER.parse(reader.text("Vers")),
    face: reader.text("Face").trimEnd(),
    faceAlignment: reader.text("FacePosi").trim().toLowerCase() === "l" ? ("left" as const) : undefined,
    ...(reader.value("Posi", POINT) ?? { x: 0, y: 0 }),
    width: reader.value("Width", INTEGER) ?? 0,
    inputs: reader.value("In", PINS) ?? [],
    outputs: reader.value("Out", PINS) ?? [],
    stretch: reader.value("Stretch", STRETCH),
    constants: reader.value("C", CONSTANTS) ?? [],
    statics: reader.value("S", VARIABLES) ?? [],
    dynamics: reader.value("D", VARIABLES) ?? [],
    adjust: reader.list("av", ADJUST).map(({ value }) => value),
    name: reader.text("uName").trim() || undefined,
    reference: reader.text("Ref").trim() || undefined,
    line,
    source: [section],
  });
}

function boxFields(box: FuplaBox): Fields {
  const optional = <T>(syntax: Syntax<T>, value: T | undefined): string | undefined =>
    value === undefined ? undefined : spell(syntax, value) || undefined;
  return {
    Fam: box.family,
    Face: box.face || undefined,
    FacePosi: box.faceAlignment === "left" ? "l" : undefined,
    Width: spell(INTEGER, box.width),
    Init: box.statics.length > 0 ? "y" : "n",
    Vers: optional(INTEGER, box.version),
    Stretch: optional(STRETCH, box.stretch),
    In: optional(PINS, box.inputs),
    Out: optional(PINS, box.outputs),
    C: optional(CONSTANTS, box.constants),
    S: optional(VARIABLES, box.statics),
    D: optional(VARIABLES, box.dynamics),
    uName: box.name,
    aRef: box.reference === undefined ? undefined : "2",
    Ref: box.reference,
    Language: "en",
    Posi: spell(POINT, box),
  };
}

export function writeBox(box: FuplaBox): string[] {
  const title = boxTitle(box);
  if (!parseBoxTitle(title)) throw invalidDocument(`${quote(title)} is not the macro and id of a box`);
  const section = box.source?.[0];
  const before = section && readBox(section, IGNORE);
  const heading = before && boxTitle(before) === title ? section.heading : undefined;
  const lines = mergeFields(section?.lines ?? [], before ? boxFields(before) : {}, boxFields(box));
  return [heading ?? `[${title}]`, ...mergeList(lines, "av", ADJUST, box.adjust)];
}
