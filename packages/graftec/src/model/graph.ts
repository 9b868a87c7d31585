import { PcdError, symbolKey } from "@pcd-sdk/core";
import type { Chart, ChartElement, GraftecDocument } from "./document.ts";

/** An element with its links resolved. */
export interface ChartNode {
  /** Its place in the chart's `elements`. */
  readonly index: number;
  readonly element: ChartElement;
  readonly next: readonly ChartNode[];
  readonly previous: readonly ChartNode[];
}

/** Resolves the links of a chart, leaving out those to unknown names. */
export function linkElements({ elements }: Pick<Chart, "elements">): ChartNode[] {
  const nodes = elements.map((element, index) => ({
    index,
    element,
    next: [] as ChartNode[],
    previous: [] as ChartNode[],
  }));
  const byName = new Map(nodes.map((node) => [symbolKey(node.element.name), node]));
  for (const node of nodes) {
    for (const target of new Set(node.element.next.flatMap((name) => byName.get(symbolKey(name)) ?? []))) {
      node.next.push(target);
      target.previous.push(node);
    }
  }
  return nodes;
}

export function initialSteps(nodes: readonly ChartNode[]): ChartNode[] {
  return nodes.filter(({ element }) => element.kind === "step" && element.initial);
}

export function requireDocument(document: GraftecDocument): void {
  if (Array.isArray(document?.charts) && Array.isArray(document.symbols)) return;
  throw new PcdError("core/invalid-argument", "document must come from readGraftec or createGraftec(…).build()");
}
