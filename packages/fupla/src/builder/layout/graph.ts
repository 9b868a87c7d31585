import type { FuplaBox } from "../../model/box.ts";
import { boxHeight, placePins } from "../../model/geometry.ts";
import type { FuplaConnector, FuplaPage } from "../../model/page.ts";
import { pinKey } from "../../model/page-index.ts";

/** Where a net meets a node, in rows from the node's top. */
export interface Port {
  readonly net: number;
  readonly row: number;
}

/**
 * What stands in a column: a box with the connectors that it reads, a connector that writes, or a lane, which is a
 * wire on its way through.
 */
export interface LayoutNode {
  readonly box?: FuplaBox;
  readonly connector?: FuplaConnector;
  readonly height: number;
  /** The free rows that it needs above and below. */
  readonly margin: number;
  readonly inputs: Port[];
  readonly outputs: Port[];
  readonly reads: { readonly connector: FuplaConnector; readonly row: number }[];
  x: number;
  y: number;
}

/** The nodes of a page whose boxes are all at 0 0, whose nets name their source first, and in which a connector has one wire. */
export function createNodes(page: FuplaPage): LayoutNode[] {
  const pins = new Map<string, { node: LayoutNode; row: number }>();
  const nodes = page.boxes.map((box) => {
    const isLabelled = box.name !== undefined || box.reference !== undefined;
    const node = { ...createNode(boxHeight(box), isLabelled ? 3 : 2), box };
    for (const side of ["input", "output"] as const) {
      for (const pin of placePins(box, side)) pins.set(pinKey({ box: box.id, side, ...pin }), { node, row: pin.y });
    }
    return node as LayoutNode;
  });
  page.nets.forEach(({ ends }, net) => {
    const places = ends.map((end) => (end.kind === "pin" ? pins.get(pinKey(end)) : undefined));
    const connectors = ends.map((end) => (end.kind === "connector" ? page.connectors[end.connector] : undefined));
    const [source, ...sinks] = places;
    const [read] = connectors;
    if (source && sinks.length > 0) source.node.outputs.push({ net, row: source.row });
    for (const sink of sinks) {
      if (read) sink?.node.reads.push({ connector: read, row: sink.row });
      else sink?.node.inputs.push({ net, row: sink.row });
    }
    for (const connector of connectors) {
      if (connector?.direction === "write") nodes.push({ ...createNode(0, 2), connector, inputs: [{ net, row: 0 }] });
    }
  });
  for (const node of nodes) node.inputs.sort((first, second) => first.row - second.row);
  return nodes;
}

export function createNode(height: number, margin: number): LayoutNode {
  return { height, margin, inputs: [], outputs: [], reads: [], x: 0, y: 0 };
}

export function sourcesByNet(nodes: readonly LayoutNode[]): Map<number, { node: LayoutNode; row: number }> {
  return new Map(nodes.flatMap((node) => node.outputs.map(({ net, row }) => [net, { node, row }] as const)));
}

/** The sets of nodes that wires hold together, in the order of their first nodes. */
export function connectedGroups(nodes: readonly LayoutNode[]): LayoutNode[][] {
  const sources = sourcesByNet(nodes);
  const groupOf = new Map(nodes.map((node) => [node, { members: [node] }]));
  for (const node of nodes) {
    for (const { net } of node.inputs) {
      const joined = groupOf.get(sources.get(net)?.node ?? node);
      const own = groupOf.get(node);
      if (!joined || !own || joined === own) continue;
      joined.members.push(...own.members);
      for (const member of own.members) groupOf.set(member, joined);
    }
  }
  return [...new Set(groupOf.values())].map(({ members }) => members);
}
