import { Graph, layout } from "@dagrejs/dagre";
import { createNode, type LayoutNode, sourcesByNet } from "./graph.ts";

/**
 * Returns a function that gives the nodes that feed a node, without those that also feed it through another. Their
 * wires change no column, and each would cost dagre a node in every column that it passes.
 */
function nearestParents(group: readonly LayoutNode[]): (node: LayoutNode) => LayoutNode[] {
  const sources = sourcesByNet(group);
  const parents = (node: LayoutNode): LayoutNode[] => node.inputs.flatMap(({ net }) => sources.get(net)?.node ?? []);
  const known = new Map<LayoutNode, ReadonlySet<LayoutNode>>();
  const ancestors = (node: LayoutNode): ReadonlySet<LayoutNode> => {
    const found = known.get(node) ?? new Set(parents(node).flatMap((parent) => [parent, ...ancestors(parent)]));
    known.set(node, found);
    return found;
  };
  return (node) => parents(node).filter((parent, _, all) => !all.some((other) => ancestors(other).has(parent)));
}

/** Has dagre put a connected group into columns, and give each node a first `y` with few crossings. */
function rankNodes(group: readonly LayoutNode[]): LayoutNode[][] {
  const graph = new Graph().setGraph({ rankdir: "LR", nodesep: 2, edgesep: 1, ranksep: 2 });
  const names = new Map(group.map((node, index) => [node, `n${index}`]));
  const parentsOf = nearestParents(group);
  for (const [node, name] of names) graph.setNode(name, { width: 1, height: Math.max(1, node.height) });
  for (const [node, name] of names) {
    for (const parent of parentsOf(node)) graph.setEdge(names.get(parent) ?? name, name, {});
  }
  layout(graph);
  const columns = new Map<number, LayoutNode[]>();
  for (const [node, name] of names) {
    const { x, y } = graph.node(name);
    node.y = Math.round(y - node.height / 2);
    if (columns.get(x)?.push(node) === undefined) columns.set(x, [node]);
  }
  return [...columns].sort(([first], [second]) => first - second).map(([, column]) => column);
}

/** Gives each net a lane in the columns that it passes, so that every wire joins two neighbouring columns. */
function addLanes(columns: readonly LayoutNode[][]): void {
  const wanted = new Set<number>();
  for (const column of columns.toReversed()) {
    for (const { net } of column.flatMap((node) => node.outputs)) wanted.delete(net);
    for (const net of wanted)
      column.push({ ...createNode(0, 1), inputs: [{ net, row: 0 }], outputs: [{ net, row: 0 }] });
    for (const { net } of column.flatMap((node) => node.inputs)) wanted.add(net);
  }
}

/** The columns of a connected group, from left to right. */
export function arrangeColumns(group: readonly LayoutNode[]): LayoutNode[][] {
  const columns = rankNodes(group);
  addLanes(columns);
  return columns;
}
