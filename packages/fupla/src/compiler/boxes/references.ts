import { symbolKey } from "@pcd-sdk/core";
import type { FBoxInstance } from "../../fboxes/definition.ts";
import type { Unit } from "../unit.ts";
import type { BoundBox } from "./bound-box.ts";
import { answerRequest, isRequested, requestBox } from "./remote-boxes.ts";

/**
 * For each box that needs one, the box that it refers to, with the one that this refers to in turn. A box that finds
 * none is reported and left out.
 */
export function resolveReferences(boxes: readonly BoundBox[], unit: Unit): Map<BoundBox, FBoxInstance> {
  const find = createFinder(boxes);
  const targets = new Map(boxes.map((bound) => [bound, findTarget(bound, find, unit)]));
  const byInstance = new Map(boxes.map((bound) => [bound.instance, targets.get(bound)]));
  const withReference = (instance: FBoxInstance): FBoxInstance => {
    const reference = byInstance.get(instance);
    return reference ? { ...instance, reference } : instance;
  };
  for (const bound of boxes) {
    const { macro } = bound.definition;
    for (const name of new Set([bound.box.name ?? "", ""])) {
      const [only, rival] = find([macro], name);
      if (only !== bound || rival || !isRequested(macro, name, unit)) continue;
      answerRequest(withReference(bound.instance), name, bound.place, unit);
    }
  }
  return new Map([...targets].flatMap(([bound, target]) => (target ? [[bound, withReference(target)]] : [])));
}

/** The boxes of these types with this name. If none lacks a name, an empty one stands for any. */
type Finder = (macros: readonly string[], name: string) => readonly BoundBox[];

function createFinder(boxes: readonly BoundBox[]): Finder {
  const groups = new Map<string, BoundBox[]>();
  const keyOf = (macro: string, name?: string): string =>
    macro.toUpperCase() + (name === undefined ? "" : ` ${symbolKey(name)}`);
  for (const bound of boxes) {
    for (const key of [keyOf(bound.definition.macro), keyOf(bound.definition.macro, bound.box.name ?? "")]) {
      if (groups.get(key)?.push(bound) === undefined) groups.set(key, [bound]);
    }
  }
  const select = (macros: readonly string[], name?: string): readonly BoundBox[] => {
    const lists = macros.map((macro) => groups.get(keyOf(macro, name)) ?? []);
    return lists.length === 1 ? (lists[0] ?? []) : lists.flat();
  };
  return (macros, name) => {
    const named = select(macros, name);
    return named.length === 0 && name === "" ? select(macros) : named;
  };
}

function findTarget({ definition, box, place }: BoundBox, find: Finder, unit: Unit): FBoxInstance | undefined {
  const { references = [], optionalReference } = definition;
  const { reference = "" } = box;
  if (references.length === 0) return undefined;
  const own = find(references, reference).map(({ instance }) => instance);
  const staysInFile = own.length > 0 || (optionalReference && reference === "");
  const found = staysInFile ? own : references.flatMap((macro) => requestBox(macro, reference, place, unit) ?? []);
  if (found.length === 1) return found[0];
  if (optionalReference && (found.length === 0 || reference === "")) return undefined;
  const wanted = `${references.join(" or ")}${reference ? ` named ${JSON.stringify(reference)}` : ""}`;
  const searched = staysInFile || unit.findPublic === undefined ? "file" : "program";
  const message = `it must refer to one box ${wanted}, but the ${searched} has ${found.length || "none"}`;
  unit.report.add("fupla/unresolved-reference", place, message);
  return undefined;
}
