import type { FuplaPage, FuplaWire } from "../../model/page.ts";
import { planChannel, routeCrossing } from "./channel.ts";
import { arrangeColumns } from "./columns.ts";
import { connectedGroups, createNodes, type LayoutNode } from "./graph.ts";
import { assignRows } from "./rows.ts";

const PAGE_MARGIN = 2;
const NOTE_HEIGHT = 2;
const GROUP_GAP = 4;
/** The free length of a wire, which leaves room for a probe where it carries a number. */
const BINARY_RUN = 2;
const NUMBER_RUN = 4;

function widest(widths: readonly number[]): number {
  return widths.reduce((most, width) => Math.max(most, width), 0);
}

function readRun({ box }: LayoutNode): number {
  return box?.inputs.some(({ type }) => type !== "binary") ? NUMBER_RUN : BINARY_RUN;
}

/** Places a column's nodes from `left` on, and returns its right edge. */
function placeColumn(column: readonly LayoutNode[], left: number): number {
  const labels = widest(column.flatMap((node) => node.reads.map(({ connector }) => connector.width + readRun(node))));
  for (const node of column) node.x = node.box ? left + labels : left;
  return widest(column.map(({ x, box, connector }) => x + ((box ?? connector)?.width ?? 0)));
}

/** Places the columns of a group from left to right, and returns the wires between them. */
function placeColumns(columns: readonly LayoutNode[][], page: FuplaPage): FuplaWire[] {
  let right = placeColumn(columns[0] ?? [], PAGE_MARGIN);
  return columns.slice(1).flatMap((column, index) => {
    const crossings = planChannel(columns[index] ?? [], column);
    const hasNumbers = crossings.some(({ net, source }) => source.node.box && page.nets[net]?.type !== "binary");
    const firstTrackX = right + (hasNumbers ? NUMBER_RUN : BINARY_RUN);
    const tracks = widest(crossings.map(({ track }) => track + 1));
    right = placeColumn(column, firstTrackX + tracks + 1);
    return crossings.flatMap((crossing) => routeCrossing(crossing, firstTrackX));
  });
}

/** Moves a group so that it starts in row `top`, and returns its last row. */
function moveToRow(nodes: readonly LayoutNode[], top: number): number {
  const shift = top - nodes.reduce((first, { y }) => Math.min(first, y), Infinity);
  for (const node of nodes) node.y += shift;
  return widest(nodes.map(({ y, height }) => y + height));
}

/**
 * Places the boxes and connectors of a drafted page on the grid and routes its wires. Groups that no wire joins go from
 * top to bottom in the order of the code, which is also the order in which they run.
 */
export function layoutPage(page: FuplaPage): FuplaPage {
  const nodes = createNodes(page);
  const notes = page.notes.map(({ text }, index) => ({ x: PAGE_MARGIN, y: PAGE_MARGIN + index * NOTE_HEIGHT, text }));
  let top = PAGE_MARGIN + notes.length * NOTE_HEIGHT + 1;
  const wires = connectedGroups(nodes).flatMap((group) => {
    const columns = arrangeColumns(group);
    assignRows(columns);
    top = moveToRow(columns.flat(), top) + GROUP_GAP;
    return placeColumns(columns, page);
  });
  const reads = nodes.flatMap((node) =>
    node.reads.map(({ connector, row }) => ({
      connector: { ...connector, x: node.x - readRun(node), y: node.y + row },
      pin: { x: node.x, y: node.y + row },
    })),
  );
  const writes = nodes.flatMap(({ connector, x, y }) => (connector ? [{ ...connector, x, y }] : []));
  return {
    ...page,
    boxes: nodes.flatMap(({ box, x, y }) => (box ? [{ ...box, x, y }] : [])),
    connectors: [...reads.map(({ connector }) => connector), ...writes].sort((first, second) => first.id - second.id),
    wires: [...wires, ...reads.map(({ connector: { x, y }, pin }) => ({ from: { x, y }, to: pin }))],
    notes,
  };
}
