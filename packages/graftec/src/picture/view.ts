import { PcdError } from "@pcd-sdk/core";
import type { Chart } from "../model/document.ts";
import { type ChartNode, linkElements } from "../model/graph.ts";

/** Something to draw: an element, or a page that stands for all elements in it. */
export interface Shape {
  readonly kind: "step" | "transition" | "page";
  readonly name: string;
  readonly comment: string;
  readonly initial: boolean;
  /** The elements that make it active. */
  readonly members: string[];
  readonly links: Link[];
}

export interface Link {
  /** Absent for an element outside the page in view. */
  readonly to: Shape | undefined;
  readonly name: string;
  readonly fromTransition: boolean;
}

/** The shapes of one page, or of the whole chart. */
export function viewChart(chart: Chart, page: string | undefined, foldPages: boolean): Shape[] {
  const pages = new Map(chart.pages.map((known) => [known.name, known]));
  if (page !== undefined && !pages.has(page)) {
    throw new PcdError("core/invalid-argument", `The chart ${chart.name} has no page ${page}`);
  }
  const folded = new Map<string, Shape>();
  const shapeOf = ({ element }: ChartNode): Shape | undefined => {
    const { kind, name, comment = "", initial = false } = element;
    const around = new Set([element.page]);
    for (const inner of around) around.add(inner === undefined ? inner : pages.get(inner)?.parent);
    const depth = [...around].indexOf(page);
    const child = [...around][depth - 1];
    if (depth < 0 && page !== undefined) return undefined;
    if (child === undefined || !foldPages) return { kind, name, comment, initial, members: [name], links: [] };
    const shape = folded.get(child) ?? {
      kind: "page",
      name: child,
      comment: pages.get(child)?.comment ?? "",
      initial,
      members: [],
      links: [],
    };
    shape.members.push(name);
    folded.set(child, shape);
    return shape;
  };
  const shapes = new Map(linkElements(chart).map((node) => [node, shapeOf(node)]));
  for (const [node, from] of shapes) {
    for (const target of node.next) {
      const to = shapes.get(target);
      const isDrawn =
        to !== undefined && (from?.links.some((link) => link.to === to) || (to === from && to.kind === "page"));
      if (!isDrawn)
        from?.links.push({
          to,
          name: to?.name ?? target.element.name,
          fromTransition: node.element.kind === "transition",
        });
    }
  }
  return [...new Set(shapes.values())].filter((shape) => shape !== undefined);
}
