import type { Link, Shape } from "./view.ts";

export interface Cell {
  column: number;
  row: number;
}

/** A link that runs down `column`. A jump ends one row down, in an arrow with the name of its target. */
export interface Route extends Link {
  readonly from: Shape;
  /** `tree` is the first link to reach its target, which is placed below it. */
  readonly kind: "tree" | "merge" | "jump";
  column: number;
}

export interface Layout {
  readonly cells: ReadonlyMap<Shape, Cell>;
  readonly routes: ReadonlyMap<Shape, readonly Route[]>;
}

interface Walk {
  readonly roots: Shape[];
  readonly routes: Map<Shape, Route[]>;
  /** Each shape after all that follow it. */
  readonly finished: Set<Shape>;
  /** In the order in which the walk took them. */
  readonly taken: Route[];
}

/** Keeps their two bars apart, with room for a transition and its arrow between them. */
const ROWS_FROM_FORK_TO_JOIN = 3;

/** Walks depth first, with a stack of its own, since a chart can be thousands of elements long. */
function walkFrom(root: Shape, walk: Walk): void {
  walk.roots.push(root);
  walk.routes.set(root, []);
  const stack = [root];
  for (let from = stack.at(-1); from; from = stack.at(-1)) {
    const routes = walk.routes.get(from) ?? [];
    const link = from.links[routes.length];
    if (!link) {
      walk.finished.add(from);
      stack.pop();
      continue;
    }
    const { to } = link;
    const kind = to && !walk.routes.has(to) ? "tree" : to && walk.finished.has(to) ? "merge" : "jump";
    const route: Route = { ...link, from, kind, column: 0 };
    routes.push(route);
    walk.taken.push(route);
    if (!to || kind !== "tree") continue;
    walk.routes.set(to, []);
    stack.push(to);
  }
}

/** Puts each shape below all that lead to it. The first branch goes straight down, and the others to its right. */
export function layOut(shapes: readonly Shape[]): Layout {
  const walk: Walk = { roots: [], routes: new Map(), finished: new Set(), taken: [] };
  for (const shape of [...shapes.filter(({ initial }) => initial), ...shapes]) {
    if (!walk.routes.has(shape)) walkFrom(shape, walk);
  }
  const cells = new Map(shapes.map((shape) => [shape, { column: 0, row: 0 }]));
  const cellOf = (shape: Shape | undefined): Cell => (shape && cells.get(shape)) ?? { column: 0, row: 0 };
  const joins = new Set(walk.taken.filter(({ kind }) => kind === "merge").map(({ to }) => to));
  for (const shape of [...walk.finished].reverse()) {
    const routes = walk.routes.get(shape) ?? [];
    for (const { to } of routes.filter(({ kind }) => kind !== "jump")) {
      const rowsDown = routes.length > 1 && joins.has(to) ? ROWS_FROM_FORK_TO_JOIN : 1;
      cellOf(to).row = Math.max(cellOf(to).row, cellOf(shape).row + rowsDown);
    }
  }
  placeColumns(walk, cellOf);
  return { cells, routes: walk.routes };
}

function placeColumns(walk: Walk, cellOf: (shape: Shape | undefined) => Cell): void {
  const rightmost: number[] = [];
  /** Places a run of first links in the first column that is free all the way down. */
  const placeRun = (start: Shape | Route): void => {
    const run: (Cell | Route)[] = "from" in start ? [] : [cellOf(start)];
    const top = "from" in start ? cellOf(start.from).row + 1 : cellOf(start).row;
    let bottom = top;
    let route = "from" in start ? start : walk.routes.get(start)?.[0];
    while (route) {
      run.push(route);
      bottom = Math.max(
        bottom,
        route.kind === "jump" ? cellOf(route.from).row + 1 : cellOf(route.to).row - Number(route.kind === "merge"),
      );
      if (route.kind !== "tree" || !route.to) break;
      run.push(cellOf(route.to));
      route = walk.routes.get(route.to)?.[0];
    }
    let column = 0;
    for (let row = top; row <= bottom; row++) column = Math.max(column, (rightmost[row] ?? -1) + 1);
    for (let row = top; row <= bottom; row++) rightmost[row] = column;
    for (const part of run) part.column = column;
  };
  const roots = new Set(walk.roots);
  for (const route of walk.taken) {
    if (roots.delete(route.from)) placeRun(route.from);
    else if (walk.routes.get(route.from)?.[0] !== route) placeRun(route);
  }
  for (const lone of roots) placeRun(lone);
}
