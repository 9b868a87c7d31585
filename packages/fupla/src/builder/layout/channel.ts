import type { FuplaPoint, FuplaWire } from "../../model/page.ts";
import { type LayoutNode, sourcesByNet } from "./graph.ts";

/** A net between two neighbouring columns. Its vertical piece, if it needs one, runs from `top` to `bottom`. */
export interface Crossing {
  readonly net: number;
  readonly source: { readonly node: LayoutNode; readonly y: number };
  readonly sinks: readonly { readonly node: LayoutNode; readonly y: number }[];
  readonly top: number;
  readonly bottom: number;
  /** Which vertical line of the channel it takes, from 0 at the left. */
  track: number;
}

/** Wires that go up turn in the order from top to bottom, and those that go down in the other, so neither kind crosses itself. */
function turnOrder(first: Crossing, second: Crossing): number {
  const direction = ({ source, top, bottom }: Crossing): number => (source.y - top > bottom - source.y ? 1 : -1);
  return direction(second) - direction(first) || direction(first) * (first.source.y - second.source.y);
}

/** The nets from one column to the next, each with a track on which it touches no other. */
export function planChannel(left: readonly LayoutNode[], right: readonly LayoutNode[]): Crossing[] {
  const crossings = [...sourcesByNet(left)].map(([net, { node, row }]) => {
    const source = { node, y: node.y + row };
    const sinks = right.flatMap((sink) =>
      sink.inputs.filter((port) => port.net === net).map((port) => ({ node: sink, y: sink.y + port.row })),
    );
    const rows = [source, ...sinks].map(({ y }) => y);
    return { net, source, sinks, top: Math.min(...rows), bottom: Math.max(...rows), track: -1 };
  });
  const turning = crossings.filter(({ top, bottom }) => top < bottom).sort(turnOrder);
  for (const crossing of turning) {
    const beside = turning.filter(({ top, bottom }) => top <= crossing.bottom && crossing.top <= bottom);
    crossing.track = 1 + beside.reduce((last, { track }) => Math.max(last, track), -1);
  }
  return crossings;
}

/** The wires of a crossing, once its nodes are placed. A lane is a point, at which two wires meet. */
export function routeCrossing({ source, sinks, top, bottom, track }: Crossing, firstTrackX: number): FuplaWire[] {
  const from: FuplaPoint = { x: source.node.x + (source.node.box?.width ?? 0), y: source.y };
  const ends = sinks.map(({ node, y }) => ({ x: node.x, y }));
  if (top === bottom) return ends.map((to) => ({ from, to }));
  const x = firstTrackX + track;
  return [
    { from, to: { x, y: from.y } },
    { from: { x, y: top }, to: { x, y: bottom } },
    ...ends.map((to) => ({ from: { x, y: to.y }, to })),
  ];
}
