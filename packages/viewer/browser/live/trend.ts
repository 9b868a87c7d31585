import uPlot from "uplot";
import type { Point, Snapshot } from "../../src/live/protocol.ts";
import { byId, create, setText } from "../dom.ts";
import { showMessage } from "./api.ts";
import { formatValue, labelOf, type View } from "./values.ts";

type Side = "left" | "right";

interface Pen {
  readonly point: Point;
  readonly color: string;
  readonly values: (number | null)[];
  readonly readout: HTMLElement;
  side: Side;
}

/** One for each value that a trend can hold. */
const COLORS = ["#1a5fd0", "#8e24aa", "#00796b", "#d9480f", "#9a7400", "#c2185b", "#455a64", "#2e7d32"];
const MAX_SAMPLES = 6000;
const AXIS = { stroke: "#5f6b7a", grid: { stroke: "#edf0f4", width: 1 }, ticks: { show: false } };
const DIGIT_WIDTH = 7;

function formatElapsed(seconds: number): string {
  const rest = String(Number((seconds % 60).toFixed(3))).replace(/^\d(?!\d)/, "0$&");
  const minutes = Math.floor(seconds / 60);
  return minutes < 60
    ? `${minutes}:${rest}`
    : `${Math.floor(minutes / 60)}:${String(minutes % 60).padStart(2, "0")}:${rest}`;
}

/** Up to eight values on two axes, over virtual time or, for a remote station, the time of day. */
export class Trend implements View {
  readonly #isVirtual: boolean;
  readonly #area = byId("trend");
  #pens: Pen[] = [];
  #times: number[] = [];
  #plot: uPlot | undefined;
  #hasGap = false;

  constructor(isVirtual: boolean) {
    this.#isVirtual = isVirtual;
    new ResizeObserver(() => this.#plot?.setSize(this.#size())).observe(this.#area);
    this.#rebuild();
  }

  has({ key }: Point): boolean {
    return this.#pens.some(({ point }) => point.key === key);
  }

  toggle(point: Point): void {
    const color = COLORS.find((candidate) => this.#pens.every((pen) => pen.color !== candidate));
    if (this.has(point)) {
      this.#pens = this.#pens.filter((pen) => pen.point.key !== point.key);
    } else if (color === undefined) {
      showMessage(`The trend holds ${COLORS.length} values. Remove one first.`);
    } else {
      const readout = create("output", { className: "live", ariaLive: "off" });
      const side = point.kind === "bit" ? "right" : "left";
      this.#pens.push({ point, color, values: this.#times.map(() => null), readout, side });
    }
    if (this.#pens.length === 0) this.#times = [];
    this.#rebuild();
  }

  keys(): string[] {
    return this.#pens.map(({ point }) => point.key);
  }

  show({ station, values }: Snapshot): void {
    if (this.#pens.length === 0) return;
    for (const { point, readout } of this.#pens) setText(readout, formatValue(values[point.key]));
    const time = (station.timeMs ?? Date.now()) / 1000;
    const last = this.#times.at(-1) ?? -1;
    if (time === last) return;
    if (time < last) this.#drop(this.#times.length);
    else if (this.#hasGap && last >= 0) this.#record((last + time) / 2, {});
    this.#hasGap = false;
    this.#record(time, values);
    this.#drop(this.#times.length - MAX_SAMPLES);
    this.#plot?.setData(this.#data());
  }

  markStale(): void {
    this.#hasGap = true;
  }

  #record(time: number, values: Snapshot["values"]): void {
    this.#times.push(time);
    for (const pen of this.#pens) {
      const value = values[pen.point.key];
      pen.values.push(typeof value === "number" || typeof value === "boolean" ? Number(value) : null);
    }
  }

  #drop(count: number): void {
    for (const column of this.#data()) (column as unknown[]).splice(0, count);
  }

  #data(): uPlot.AlignedData {
    return [this.#times, ...this.#pens.map(({ values }) => values)];
  }

  #size(): { width: number; height: number } {
    return { width: this.#area.clientWidth, height: this.#area.clientHeight };
  }

  #rebuild(): void {
    const timeName = this.#isVirtual ? "Virtual time" : "Time of day";
    setText(byId("trend-hint"), this.#pens.length > 0 ? timeName : "Tick up to eight values in the watch table");
    byId("trend-legend").replaceChildren(...this.#pens.map((pen) => this.#legend(pen)));
    this.#replot();
  }

  #replot(): void {
    this.#plot?.destroy();
    this.#plot = this.#pens.length > 0 ? new uPlot(this.#options(), this.#data(), this.#area) : undefined;
  }

  #legend(pen: Pen): HTMLElement {
    const name = labelOf(pen.point);
    const swatch = create("i");
    swatch.style.background = pen.color;
    const sides = (["left", "right"] as const).map((side) => new Option(side, side, false, side === pen.side));
    const axis = create("select", { ariaLabel: `Axis of ${name}` }, ...sides);
    axis.addEventListener("change", () => {
      pen.side = axis.value as Side;
      this.#replot();
    });
    const remove = create("button", { ariaLabel: `Remove ${name} from the trend` }, "×");
    remove.addEventListener("click", () => this.toggle(pen.point));
    return create("li", {}, swatch, name, pen.readout, axis, remove);
  }

  #holdsOnlyBits(side: Side): boolean {
    return this.#pens.every((pen) => pen.side !== side || pen.point.kind === "bit");
  }

  #axis(side: Side): uPlot.Axis {
    return {
      ...AXIS,
      scale: side,
      side: side === "left" ? 3 : 1,
      grid: { ...AXIS.grid, show: side === "left" },
      values: (_, ticks) => ticks.map(formatValue),
      size: (_, labels) => 16 + DIGIT_WIDTH * Math.max(1, ...(labels ?? []).map((label) => label.length)),
      ...(this.#holdsOnlyBits(side) && { splits: [0, 1] }),
    };
  }

  #options(): uPlot.Options {
    const sides = [...new Set(this.#pens.map(({ side }) => side))];
    const scaleOf = (side: Side): uPlot.Scale => (this.#holdsOnlyBits(side) ? { range: [-0.1, 1.5] } : {});
    const formatTime = (seconds: number): string =>
      this.#isVirtual ? formatElapsed(seconds) : new Date(seconds * 1000).toTimeString().slice(0, 8);
    const incrs = [1, 2, 5, 10, 15, 30, 60, 120, 300, 600, 1800, 3600, 10_800, 21_600, 86_400, 864_000, 8_640_000];
    const pens = this.#pens.map(({ color, side }) => ({
      stroke: color,
      scale: side,
      width: 1.6,
      points: { show: false },
      paths: uPlot.paths.stepped?.({ align: 1 }),
    }));
    return {
      ...this.#size(),
      padding: [10, 24, 0, 12],
      legend: { show: false },
      cursor: { show: false },
      scales: { x: { time: false }, left: scaleOf("left"), right: scaleOf("right") },
      axes: [
        { ...AXIS, size: 30, space: 80, incrs, values: (_, ticks) => ticks.map(formatTime) },
        ...sides.map((side) => this.#axis(side)),
      ],
      series: [{}, ...pens],
    };
  }
}
