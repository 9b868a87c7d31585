/** A mark on the time axis. */
export interface Tick {
  readonly timeMs: number;
  readonly label: string;
}

const MS = { name: "ms", ms: 1, steps: [0.001, 0.01, 0.1, 0.2, 0.5, 1, 2, 5, 10, 20, 50, 100, 200] };
const DAYS = { name: "d", ms: 86_400_000, steps: [1, 2, 5, 10, 20, 50, 100] };
const UNITS = [
  MS,
  { name: "s", ms: 1000, steps: [0.5, 1, 2, 5, 10, 15, 30] },
  { name: "min", ms: 60_000, steps: [1, 2, 5, 10, 15, 30] },
  { name: "h", ms: 3_600_000, steps: [1, 2, 3, 6, 12] },
  DAYS,
];
const SPACINGS = UNITS.flatMap((unit) => unit.steps.map((step) => ({ unit, step })));

/** Marks at round times, at least `leastGapMs` apart. */
export function placeTicks(fromMs: number, toMs: number, leastGapMs: number): Tick[] {
  const { unit, step } = SPACINGS.find((spacing) => spacing.step * spacing.unit.ms >= leastGapMs) ?? {
    unit: DAYS,
    step: 10 ** Math.ceil(Math.log10(leastGapMs / DAYS.ms)),
  };
  const gapMs = step * unit.ms;
  const first = Math.ceil(fromMs / gapMs);
  return Array.from({ length: Math.floor(toMs / gapMs) - first + 1 }, (_, index) => ({
    timeMs: (first + index) * gapMs,
    label: `${Number(((first + index) * step).toFixed(3))} ${unit.name}`,
  }));
}
