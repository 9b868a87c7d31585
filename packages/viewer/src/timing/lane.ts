import type { Trace } from "@pcd-sdk/vm";

/** A stretch of time in which a signal keeps its value. */
export interface Level {
  readonly fromMs: number;
  toMs: number;
  readonly value: number;
}

/** One signal within the time that is drawn. */
export interface Lane {
  readonly name: string;
  readonly isBit: boolean;
  readonly levels: readonly Level[];
  readonly least: number;
  readonly most: number;
}

export function createLane({ signals, samples, endMs }: Trace, signal: number, fromMs: number, toMs: number): Lane {
  const levels: Level[] = [];
  samples.forEach(({ timeMs, values }, index) => {
    const untilMs = samples[index + 1]?.timeMs ?? endMs;
    if (timeMs > toMs || (untilMs <= fromMs && timeMs < fromMs)) return;
    const level = { fromMs: Math.max(timeMs, fromMs), toMs: Math.min(untilMs, toMs), value: Number(values[signal]) };
    const last = levels.at(-1);
    if (last?.value === level.value && last.toMs === level.fromMs) last.toMs = level.toMs;
    // A float that is infinite or no number leaves a gap.
    else if (Number.isFinite(level.value)) levels.push(level);
  });
  const isBit = typeof samples[0]?.values[signal] === "boolean";
  return {
    name: signals[signal]?.name ?? "",
    isBit,
    levels,
    least: isBit ? 0 : levels.reduce((least, { value }) => Math.min(least, value), levels[0]?.value ?? 0),
    most: isBit ? 1 : levels.reduce((most, { value }) => Math.max(most, value), levels[0]?.value ?? 0),
  };
}

/** The changes that fall on one column of pixels. */
interface Column {
  readonly x: number;
  readonly ys: [entry: number, top: number, bottom: number, exit: number];
  readonly isAfterGap: boolean;
  endX: number;
}

/** A stepped line. Changes within one pixel become one stroke over their range, so that no spike is lost. */
export function tracePath({ levels }: Lane, xOf: (timeMs: number) => number, yOf: (value: number) => number): string {
  const columns: Column[] = [];
  levels.forEach(({ fromMs, toMs, value }, index) => {
    const [x, endX, y] = [xOf(fromMs), xOf(toMs), yOf(value)];
    const last = columns.at(-1);
    if (last?.x === x) {
      last.ys.splice(1, 3, Math.min(last.ys[1], y), Math.max(last.ys[2], y), y);
      last.endX = endX;
    } else {
      columns.push({ x, ys: [y, y, y, y], endX, isAfterGap: levels[index - 1]?.toMs !== fromMs });
    }
  });
  return columns
    .map(({ x, ys, endX, isAfterGap }) => {
      const stops = ys.filter((y, index) => y !== ys[index - 1]).join("V");
      return `${isAfterGap ? `M${x} ` : "V"}${stops}H${endX}`;
    })
    .join("");
}
