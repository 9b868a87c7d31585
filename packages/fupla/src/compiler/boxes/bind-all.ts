import type { FBoxDefinition, FBoxInstance } from "../../fboxes/definition.ts";
import type { PlannedPage } from "../pages/plan.ts";
import { atBox } from "../report.ts";
import type { Unit } from "../unit.ts";
import { bindBox } from "./bind.ts";
import type { BoundBox } from "./bound-box.ts";
import { resolveReferences } from "./references.ts";

export interface Bindings {
  /** Only the pages all of whose boxes are bound. */
  readonly byPage: ReadonlyMap<PlannedPage, readonly BoundBox[]>;
  readonly references: ReadonlyMap<BoundBox, FBoxInstance>;
  readonly simulationOnly: boolean;
}

/** Binds the boxes of all pages before any code is generated, since a box may refer to one on a later page. */
export function bindPages(pages: readonly PlannedPage[], unit: Unit): Bindings {
  const byPage = new Map<PlannedPage, BoundBox[]>();
  const all: BoundBox[] = [];
  const prefixes = new Set<string>();
  for (const planned of pages) {
    const boxes = planned.page.boxes.flatMap((box) => {
      const definition = unit.findDefinition(box.macro);
      // Names follow the id, so that a box keeps its addresses when others are added.
      const byId = `${unit.prefix}box${box.id}`;
      const prefix = prefixes.has(byId) || !/^\w+$/.test(byId) ? `${unit.prefix}boxAt${prefixes.size}` : byId;
      prefixes.add(prefix);
      const site = { place: atBox(planned.place, box), prefix };
      return (definition && bindBox(box, definition, site, planned.page.order === "pg5", unit)) ?? [];
    });
    for (const bound of boxes) all.push(bound);
    if (boxes.length === planned.page.boxes.length) byPage.set(planned, boxes);
  }
  reportGuessed(all, unit);
  return { byPage, references: resolveReferences(all, unit), simulationOnly: reportSimulationOnly(all, unit) };
}

function reportSimulationOnly(boxes: readonly BoundBox[], unit: Unit): boolean {
  const reported = new Set<FBoxDefinition>();
  for (const { definition, place } of boxes) {
    if (!definition.simulationOnly || reported.has(definition)) continue;
    reported.add(definition);
    unit.report.add("fupla/simulation-only", place, `${definition.title} works only in the virtual PCD`);
  }
  return reported.size > 0;
}

function reportGuessed(boxes: readonly BoundBox[], unit: Unit): void {
  const reported = new Set<FBoxDefinition>();
  for (const { definition, place } of boxes) {
    if (!definition.guessed || reported.has(definition)) continue;
    reported.add(definition);
    const message = `what ${definition.title} does is a guess, and was not compared with PG5's build`;
    unit.report.add("fupla/fbox-guessed", place, message, { advice: "Check it before it switches real plant." });
  }
}
