import type { FuplaPage, FuplaPoint, FuplaWire } from "../model/page.ts";
import { createEndPlacer, type PlacedEnd } from "../model/page-index.ts";

/** The drawing of one net. */
export interface TracedNet {
  readonly ends: readonly PlacedEnd[];
  readonly wires: FuplaWire[];
}

function isBetween(value: number, first: number, second: number): boolean {
  return value >= Math.min(first, second) && value <= Math.max(first, second);
}

function isOn({ x, y }: FuplaPoint, { from, to }: FuplaWire): boolean {
  return isBetween(x, from.x, to.x) && isBetween(y, from.y, to.y);
}

/** Wires are joined where one ends on the other. Those that only cross are not. */
function areJoined(first: FuplaWire, second: FuplaWire): boolean {
  return isOn(first.from, second) || isOn(first.to, second) || isOn(second.from, first) || isOn(second.to, first);
}

/**
 * A file keeps the drawing apart from the nets. This follows the wires from the ends of all nets at once, so that where
 * two nets touch, each wire goes to the nearer. `strays` are the wires that no net reaches.
 */
export function traceWires(page: FuplaPage): { nets: TracedNet[]; strays: FuplaWire[] } {
  const place = createEndPlacer(page);
  const nets: TracedNet[] = page.nets.map(({ ends }) => ({ ends: ends.flatMap((end) => place(end) ?? []), wires: [] }));
  const strays = new Set(page.wires);
  const queue = nets.flatMap((net) =>
    net.ends.map((end): { net: TracedNet; wire: FuplaWire } => ({ net, wire: { from: end, to: end } })),
  );
  for (const { net, wire } of queue) {
    for (const next of strays) {
      if (!areJoined(wire, next)) continue;
      strays.delete(next);
      net.wires.push(next);
      queue.push({ net, wire: next });
    }
  }
  return { nets, strays: [...strays] };
}

/** The points at which a net branches. */
export function junctions(wires: readonly FuplaWire[]): FuplaPoint[] {
  const arms = (point: FuplaPoint, wire: FuplaWire): number =>
    isOn(point, wire) ? [wire.from, wire.to].filter(({ x, y }) => x !== point.x || y !== point.y).length : 0;
  const points = new Map(wires.flatMap(({ from, to }) => [from, to]).map((point) => [`${point.x} ${point.y}`, point]));
  return [...points.values()].filter((point) => wires.reduce((sum, wire) => sum + arms(point, wire), 0) > 2);
}
