import { checkOptions, type GeneratedLine } from "@pcd-sdk/core";
import type { FuplaDocument } from "../model/document.ts";
import { activePages, type PlannedPage, planBlocks } from "./pages/plan.ts";
import { atBox } from "./report.ts";
import type { CompileFuplaOptions, MissingFBox } from "./result.ts";
import { createUnit, type Unit } from "./unit.ts";

/** The box types of a document that have no definition, the most frequent first. Disabled pages do not count. */
export function findMissingFBoxes(document: FuplaDocument, options: CompileFuplaOptions = {}): MissingFBox[] {
  checkOptions(options, ["fboxes", "keepWires", "findPublic"]);
  const unit = createUnit(document, options, "");
  return reportMissing(activePages(planBlocks(document, unit)), unit);
}

/** Gives one error that lists every missing type. */
export function reportMissing(pages: readonly PlannedPage[], unit: Unit): MissingFBox[] {
  const byMacro = new Map<string, { macro: string; family: string; count: number; first: GeneratedLine }>();
  for (const { page, place } of pages) {
    for (const box of page.boxes.filter(({ macro }) => unit.findDefinition(macro) === undefined)) {
      const key = box.macro.toUpperCase();
      const entry = byMacro.get(key) ?? { macro: box.macro, family: box.family, count: 0, first: atBox(place, box) };
      byMacro.set(key, { ...entry, count: entry.count + 1 });
    }
  }
  const [earliest] = byMacro.values();
  const missing = [...byMacro.values()].sort((a, b) => b.count - a.count || (a.macro < b.macro ? -1 : 1));
  if (earliest !== undefined) {
    const { origin, ...position } = earliest.first;
    const list = missing.map(({ macro, count }) => `${macro} (${count})`).join(", ");
    const subject = missing.length === 1 ? "1 FBox type is" : `${missing.length} FBox types are`;
    unit.report.add("fupla/missing-fbox", position, `${subject} not in the library: ${list}`, {
      ...(origin && { origin }),
      advice: "Define each with defineFBox, or disable the pages that use it.",
    });
  }
  return missing.map(({ macro, family, count }) => ({ macro, family, count }));
}
