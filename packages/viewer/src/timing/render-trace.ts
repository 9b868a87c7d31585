import { checkOptions, requireInteger } from "@pcd-sdk/core";
import type { Trace } from "@pcd-sdk/vm";
import { requireArgument } from "../arguments.ts";
import { type Markup, markup } from "../markup.ts";
import { createLane, type Lane, tracePath } from "./lane.ts";
import { placeTicks } from "./time-axis.ts";

/** Options of {@link renderTrace}. */
export interface RenderTraceOptions {
  readonly title?: string;
  /** The virtual time at the left edge. Default: that of the first sample. */
  readonly fromMs?: number;
  /** The virtual time at the right edge. Default: the end of the trace. */
  readonly toMs?: number;
  /** Of the time axis in pixels, from 200 to 20,000. Default 720. */
  readonly width?: number;
}

/** Where the lanes lie. */
interface Frame {
  readonly left: number;
  readonly right: number;
  xOf(timeMs: number): number;
}

const CHARACTER = 7.3;
const MARGIN = 16;
const GAP = 8;
const TITLE_HEIGHT = 26;
const AXIS_HEIGHT = 22;
/** Above each lane, for the values that are written on the line. */
const HEADROOM = 20;
const BIT_HEIGHT = 18;
const NUMBER_HEIGHT = 48;
const DIGITS = 7;
const COLORS = { bit: "#8e24aa", number: "#1a5fd0", ink: "#1d2733", faint: "#5f6b7a", rule: "#e3e9f1" };

const widthOf = (text: string): number => Math.ceil(text.length * CHARACTER);
const heightOf = ({ isBit }: Lane): number => (isBit ? BIT_HEIGHT : NUMBER_HEIGHT);
const formatNumber = (value: number): string =>
  String(Number.isInteger(value) ? value : Number(value.toPrecision(DIGITS)));

function drawLane(lane: Lane, top: number, { left, right, xOf }: Frame): Markup {
  const { name, isBit, levels, least, most } = lane;
  const height = heightOf(lane);
  const color = isBit ? COLORS.bit : COLORS.number;
  const yOf = (value: number): number =>
    Math.round(top + height * (most === least ? 1 : (most - value) / (most - least)));
  const values = levels.map(({ fromMs, toMs, value }) => {
    const text = formatNumber(value);
    if (isBit || xOf(toMs) - xOf(fromMs) < widthOf(text) + GAP) return undefined;
    return markup`<text x="${xOf(fromMs) + GAP / 2}" y="${yOf(value) - 4}" fill="${color}">${text}</text>`;
  });
  const scale = (isBit || levels.length === 0 ? [] : [...new Set([least, most])]).map(
    (value) =>
      markup`<text x="${right + GAP}" y="${yOf(value) + 4}" fill="${COLORS.faint}">${formatNumber(value)}</text>`,
  );
  return markup`<g class="trace-lane">
<text x="${MARGIN}" y="${top + height / 2 + 4}">${name}</text>
<path d="M${left} ${top + height}H${right}" stroke="${COLORS.rule}"/>
<path class="trace-line" d="${tracePath(lane, xOf, yOf)}" fill="none" stroke="${color}" stroke-width="1.6"/>
${values}${scale}</g>
`;
}

function drawAxis(fromMs: number, toMs: number, top: number, bottom: number, { left, right, xOf }: Frame): Markup[] {
  const labelWidth = widthOf(`${Math.round(toMs)}.00 ms`);
  return placeTicks(fromMs, toMs, ((toMs - fromMs) * labelWidth) / (right - left)).map(
    ({ timeMs, label }) => markup`<path d="M${xOf(timeMs)} ${top}V${bottom + GAP}" stroke="${COLORS.rule}"/>
<text x="${xOf(timeMs)}" y="${bottom + AXIS_HEIGHT}" text-anchor="middle" fill="${COLORS.faint}">${label}</text>
`,
  );
}

/** Draws a trace as a timing diagram in SVG: a lane for each signal, over virtual time. */
export function renderTrace(trace: Trace, options: RenderTraceOptions = {}): string {
  const isTrace = Array.isArray(trace?.signals) && Array.isArray(trace.samples);
  requireArgument(isTrace, "renderTrace takes what recordTrace returns");
  checkOptions(options, { title: "string", fromMs: "number", toMs: "number", width: "number" });
  const { title = "", fromMs = trace.samples[0]?.timeMs ?? 0 } = options;
  const { toMs = Math.max(trace.endMs, fromMs + 1) } = options;
  const isSpan = fromMs >= 0 && fromMs < toMs && Number.isFinite(toMs);
  requireArgument(isSpan, `The time from ${fromMs} ms to ${toMs} ms cannot be drawn`);
  const span = requireInteger("width", options.width ?? 720, 200, 20_000);

  const lanes = trace.signals.map((_, signal) => createLane(trace, signal, fromMs, toMs));
  const widest = (texts: string[]): number =>
    texts.reduce((most, text) => Math.max(most, widthOf(text)), widthOf(`${Math.round(toMs)}.00 ms`) / 2);
  const left = Math.ceil(MARGIN + widest(lanes.map(({ name }) => name)) + 2 * GAP);
  const xOf = (timeMs: number): number => left + Math.round((span * (timeMs - fromMs)) / (toMs - fromMs));
  const frame = { left, right: left + span, xOf };
  const top = MARGIN + (title ? TITLE_HEIGHT : 0);
  let bottom = top;
  const drawn = lanes.map((lane) => {
    bottom += HEADROOM + heightOf(lane);
    return drawLane(lane, bottom - heightOf(lane), frame);
  });
  const scaleWidth = widest(lanes.flatMap(({ least, most }) => [least, most].map(formatNumber)));
  const width = Math.ceil(Math.max(frame.right + GAP + scaleWidth, MARGIN + widthOf(title))) + MARGIN;
  const height = bottom + AXIS_HEIGHT + MARGIN;
  return markup`<svg xmlns="http://www.w3.org/2000/svg" class="pcd-trace" role="img" aria-label="${title || "Timing diagram"}" width="${width}" height="${height}" viewBox="0 0 ${width} ${height}" font-family="'DejaVu Sans Mono',Consolas,monospace" font-size="12" fill="${COLORS.ink}">
<rect width="${width}" height="${height}" fill="#fff"/>
${title && markup`<text x="${MARGIN}" y="${MARGIN + 12}" font-weight="bold">${title}</text>`}
${drawAxis(fromMs, toMs, top, bottom, frame)}${drawn}</svg>
`.text;
}
