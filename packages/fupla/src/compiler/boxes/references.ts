import { symbolKey } from "@pcd-sdk/core";
import type { FBoxInstance } from "../../fboxes/definition.ts";
import type { Report } from "../report.ts";
import type { BoundBox } from "./bound-box.ts";

/** For each box that needs one, the box that it refers to. A box that finds none is reported and left out. */
export function resolveReferences(boxes: readonly BoundBox[], report: Report): Map<BoundBox, BoundBox> {
  const byType = new Map<string, BoundBox[]>();
  const byName = new Map<string, BoundBox[]>();
  const nameKey = (macro: string, name = ""): string => `${macro.toUpperCase()} ${symbolKey(name)}`;
  for (const bound of boxes) {
    add(byType, bound.definition.macro.toUpperCase(), bound);
    add(byName, nameKey(bound.definition.macro, bound.box.name), bound);
  }
  const targets = new Map<BoundBox, BoundBox>();
  for (const bound of boxes) {
    const { references = [] } = bound.definition;
    if (references.length === 0) continue;
    const { reference } = bound.box;
    let found = references.flatMap((macro) => byName.get(nameKey(macro, reference)) ?? []);
    if (found.length === 0 && !reference) found = references.flatMap((macro) => byType.get(macro.toUpperCase()) ?? []);
    const [target] = found;
    if (target !== undefined && found.length === 1) {
      targets.set(bound, target);
      continue;
    }
    if ((found.length === 0 || !reference) && bound.definition.optionalReference) continue;
    const wanted = `${references.join(" or ")}${reference ? ` named ${JSON.stringify(reference)}` : ""}`;
    const message = `it must refer to one box ${wanted}, but the file has ${found.length || "none"}`;
    report.add("fupla/unresolved-reference", bound.place, message);
  }
  return targets;
}

/** The box that `bound` refers to, with the one that this refers to in turn. */
export function referenceOf(bound: BoundBox, references: ReadonlyMap<BoundBox, BoundBox>): FBoxInstance | undefined {
  const target = references.get(bound);
  const next = target && references.get(target);
  return target && { ...target.instance, ...(next && { reference: next.instance }) };
}

function add(groups: Map<string, BoundBox[]>, key: string, bound: BoundBox): void {
  const group = groups.get(key) ?? [];
  group.push(bound);
  groups.set(key, group);
}
