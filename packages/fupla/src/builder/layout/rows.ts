import type { LayoutNode, Port } from "./graph.ts";

/** The topmost row in which each net meets one side of a column. */
function rowsByNet(column: readonly LayoutNode[] | undefined, side: "inputs" | "outputs"): Map<number, number> {
  const rows = new Map<number, number>();
  for (const node of column ?? []) {
    for (const { net, row } of node[side]) rows.set(net, Math.min(node.y + row, rows.get(net) ?? Infinity));
  }
  return rows;
}

/** Moves a node so that its first wire on one side runs straight. */
function align(node: LayoutNode, ports: readonly Port[], rows: ReadonlyMap<number, number>): void {
  const [port] = ports;
  if (port) node.y = (rows.get(port.net) ?? node.y + port.row) - port.row;
}

/** Pushes the nodes of a column down until they are clear of each other, and no row is blocked. */
function stack(column: LayoutNode[], side: "inputs" | "outputs", isBlocked: (node: LayoutNode) => boolean): void {
  const wireRow = (node: LayoutNode): number => node.y + (node[side][0]?.row ?? 0);
  column.sort((first, second) => wireRow(first) - wireRow(second));
  let above: LayoutNode | undefined;
  for (const node of column) {
    if (above) node.y = Math.max(node.y, above.y + above.height + Math.max(above.margin, node.margin));
    while (isBlocked(node)) node.y++;
    above = node;
  }
}

/**
 * Gives each node its final row. Dagre knows nothing of pins, so a pass from the right puts the nodes in the order of
 * the pins that they feed, and one from the left straightens the wires. No input ends up in the row of another net's
 * output to its left, which is what lets every wire be routed with one vertical piece.
 */
export function assignRows(columns: readonly LayoutNode[][]): void {
  for (const [index, column] of [...columns.entries()].reverse()) {
    const sinkRows = rowsByNet(columns[index + 1], "inputs");
    for (const node of column) align(node, node.outputs, sinkRows);
    stack(column, "outputs", () => false);
  }
  for (const [index, column] of columns.entries()) {
    const sourceRows = rowsByNet(columns[index - 1], "outputs");
    const netInRow = new Map([...sourceRows].map(([net, row]) => [row, net]));
    for (const node of column) align(node, node.inputs, sourceRows);
    stack(column, "inputs", (node) => node.inputs.some(({ net, row }) => (netInRow.get(node.y + row) ?? net) !== net));
  }
}
