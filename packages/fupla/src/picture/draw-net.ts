import type { Value } from "@pcd-sdk/core";
import type { FuplaNet, FuplaWire } from "../model/page.ts";
import type { PlacedEnd } from "../model/page-index.ts";
import { type Area, areaBetween, pixels } from "./space.ts";
import { COLORS, element, UNIT, WIRE_COLORS } from "./svg.ts";
import { HALO, label } from "./text.ts";
import { junctions, type TracedNet } from "./trace-wires.ts";

export const FINE_LINE = 1.2;
export const HEAVY_LINE = 3.2;
const DOT_RADIUS = 3;
const INVERSION_RADIUS = 3.6;
const PROBE_SIZE = 10;
const PROBE_WIDTH = 4 * UNIT;
const PROBE_PADDING = 2;
const FLOAT_DIGITS = 6;

/** A value as probes and `data-value` show it. */
export function formatWireValue(value: Value, type: FuplaNet["type"]): string {
  if (type === "binary" || typeof value === "boolean") return value ? "1" : "0";
  return String(type === "float" ? Number(Number(value).toPrecision(FLOAT_DIGITS)) : value);
}

export function wirePath(wires: readonly FuplaWire[]): string {
  return wires.map(({ from, to }) => `M${from.x * UNIT} ${from.y * UNIT}L${to.x * UNIT} ${to.y * UNIT}`).join("");
}

function drawInversion(end: PlacedEnd): string {
  const { x, y } = pixels(end);
  const cx = x + (end.isSource ? INVERSION_RADIUS : -INVERSION_RADIUS);
  return element("circle", {
    class: "fupla-inversion",
    cx,
    cy: y,
    r: INVERSION_RADIUS,
    fill: COLORS.paper,
    "stroke-width": FINE_LINE,
  });
}

/** Everything about a net but its probe. */
export function drawNet(
  { type }: FuplaNet,
  index: number,
  { ends, wires }: TracedNet,
  value: string | undefined,
): string {
  const color = WIRE_COLORS[type];
  const attributes = {
    class: "fupla-net",
    "data-net": index,
    "data-type": type,
    "data-value": value,
    stroke: color,
    "stroke-width": type === "binary" && value === "1" ? HEAVY_LINE : FINE_LINE,
  };
  const dots = junctions(wires)
    .map(pixels)
    .map(({ x, y }) => element("circle", { cx: x, cy: y, r: DOT_RADIUS, fill: color, stroke: "none" }));
  // An output that nothing uses still shows its type.
  const stubs = wires.length > 0 ? [] : ends.filter((end) => end.isPin).map(stub);
  const path = element("path", { d: wirePath([...wires, ...stubs]), fill: "none", "stroke-linecap": "round" });
  return element("g", attributes, path, ...dots, ...ends.filter((end) => end.inverted).map(drawInversion));
}

function stub(end: PlacedEnd): FuplaWire {
  return { from: end, to: { x: end.x + (end.isSource ? 0.5 : -0.5), y: end.y } };
}

/** The level piece of a net that leaves its source, if it is long enough for a number, or else the longest. */
function probeArea({ ends, wires }: TracedNet): Area | undefined {
  const length = ({ left, right }: Area): number => right - left;
  const level = wires.map(areaBetween).filter(({ top, bottom }) => top === bottom);
  const [source] = ends.filter(({ isSource }) => isSource).map(pixels);
  const first = level.find((area) => area.left === source?.x && area.top === source.y && length(area) >= PROBE_WIDTH);
  return first ?? level.sort((one, other) => length(other) - length(one))[0];
}

/** The value of a net, written on its wire. */
export function drawProbe({ type }: FuplaNet, index: number, traced: TracedNet, value: string | undefined): string {
  const area = probeArea(traced);
  if (!area) return "";
  const attributes = { class: "fupla-probe", "data-probe": index, fill: WIRE_COLORS[type], ...HALO };
  const style = { size: PROBE_SIZE, bold: true, anchor: "middle", attributes } as const;
  return label(value ?? "", (area.left + area.right) / 2, area.top, area.right - area.left - 2 * PROBE_PADDING, style);
}
