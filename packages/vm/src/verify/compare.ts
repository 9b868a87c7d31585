/* One run of the test, and the report of what it found. */

import { type CodeLocation, PcdError } from "@pcd-sdk/core";
import { formatClock } from "@pcd-sdk/core/internal";
import { locate } from "../host/source.ts";
import { clampTo } from "../modules/channels.ts";
import type { Trace, TraceSample } from "../testing/trace.ts";
import { timerEndsMs } from "./driver.ts";
import { LockStep, type Mismatch, type Setup, type Step } from "./lock-step.ts";
import { ERROR_LED, type Point, STATUS, wordToValue } from "./points.ts";
import type { Scope } from "./scope.ts";
import { type Reproduction, shrink, upTo } from "./shrink.ts";
import { BASIC_CYCLES, createStimuli } from "./stimuli.ts";
import {
  type Both,
  both,
  type ProgramDifference,
  SIDES,
  type StimulusStep,
  type VerifyOptions,
  type VerifyRun,
} from "./types.ts";

export type Settings = VerifyOptions & Required<Pick<VerifyOptions, "seed" | "toleranceCycles" | "by" | "stimulate">>;

/** With each of these, timer ticks and the clock's seconds fall between two cycles. */
const CYCLE_TIMES_MS = [10, 20, 50, 100, 200, 500, 1000] as const;
// These bound the work in instructions, not in real time, so that a test is the same on every machine.
const TEST_INSTRUCTIONS = 3e7;
const WAIT_INSTRUCTIONS = 3e8;
const REST_INSTRUCTIONS = 2.1e9;
const SHRINK_INSTRUCTIONS = 6e8;
const COUNTED_INSTRUCTIONS = 1e7;
/** What a cycle costs besides its instructions. */
const CYCLE_INSTRUCTIONS = 200;
const MOST_DEFAULT_CYCLES = 60_000;

interface Tested {
  readonly setup: Setup;
  readonly run: LockStep;
  readonly steps: readonly Step[];
  readonly cycles: number;
  readonly unfinishedTimerMs: number | undefined;
  readonly executed: Both<Uint8Array>;
}

/** `share` is this run's part of the work that the whole test may take for waiting. */
export function compare(scope: Scope, settings: Settings, share: number): VerifyRun {
  const cycleTimes = settings.cycleMs === undefined ? CYCLE_TIMES_MS : [settings.cycleMs];
  let tested = test(scope, settings, share, cycleTimes[0] ?? 10, cycleTimes.length > 1);
  for (const cycleMs of cycleTimes.slice(1)) {
    if (tested.run.hasDrifted) tested = test(scope, settings, share, cycleMs, cycleMs !== cycleTimes.at(-1));
  }
  const { setup, run, steps, cycles, executed, unfinishedTimerMs } = tested;
  const [first, ...later] = run.mismatches.values();
  const found = first && reproduce(scope, setup, steps, first);
  const values = scope.points.filter((point) => point !== STATUS && point !== ERROR_LED);
  const shown = found
    ? [...found.steps.flatMap((step) => (step.kind === "set" ? step.input : [])), found.mismatch.point]
    : values;
  return {
    ...(found && { difference: describe(scope, setup, found, later) }),
    compared: values.length,
    written: values.filter((point) => scope.writersOf(point).some(({ length }) => length > 0)).length,
    stimulated: scope.inputs.length,
    cycles,
    cycleMs: setup.cycleMs,
    timeMs: run.plcs[0].timeMs,
    ...(unfinishedTimerMs && { unfinishedTimerMs }),
    coverage: both((side) => ({
      executed: scope.statements[side].filter(({ line }) => executed[side][line]).length,
      instructions: scope.statements[side].length,
    })),
    ...(settings.trace && { trace: record({ ...setup, points: [...new Set(shown)] }, found?.steps ?? steps) }),
  };
}

function test(scope: Scope, settings: Settings, share: number, cycleMs: number, stopsOnDrift: boolean): Tested {
  const { cycles: wanted = defaultCycles(scope, settings), toleranceCycles, waitMs, signal } = settings;
  const setup = { ...scope, cycleMs, toleranceCycles };
  const run = new LockStep(setup);
  const cyclesFor = (instructions: number): number =>
    Math.floor(waitMs === undefined ? (share * instructions) / costOf(scope) : waitMs / cycleMs);
  const [waitCycles, restCycles] = [cyclesFor(WAIT_INSTRUCTIONS), cyclesFor(REST_INSTRUCTIONS)];
  const coverage = countCoverage(run, Math.ceil((wanted * scope.lines) / COUNTED_INSTRUCTIONS));
  const steps: Step[] = [];
  let cycles = 0;
  let [longestTimerMs, longestHoldMs, changedAtMs] = [0, 0, 0];
  for (const step of createStimuli(
    { ...setup, seed: settings.seed, cycles: wanted, waitCycles, restCycles },
    run.machines,
  )) {
    if (signal?.aborted) throw new PcdError("core/aborted", "The comparison was broken off");
    if (run.hasHung || (stopsOnDrift && run.hasDrifted)) break;
    steps.push(step);
    coverage.before(step);
    const { timeMs } = run.plcs[0];
    if (step.kind === "wait") longestTimerMs = Math.max(longestTimerMs, ...timerEndsMs(run.machines));
    longestHoldMs = Math.max(longestHoldMs, timeMs - changedAtMs);
    if (step.kind === "set" || step.kind === "power-cycle") changedAtMs = timeMs;
    run.apply(step, () => {
      coverage.beforeCycle();
      if (++cycles % 100 === 0) settings.onProgress?.({ phase: "verify", done: cycles, total: wanted });
    });
  }
  run.finish();
  const unfinishedTimerMs = longestTimerMs > longestHoldMs ? longestTimerMs : undefined;
  return { setup, run, steps, cycles, executed: coverage.executed, unfinishedTimerMs };
}

/** Pages and boxes are many, so each gets the basic test. */
function defaultCycles(scope: Scope, { by }: Settings): number {
  const affordable = by === "program" ? 1000 * Math.floor(TEST_INSTRUCTIONS / costOf(scope) / 1000) : 0;
  return clampTo(affordable, [BASIC_CYCLES, MOST_DEFAULT_CYCLES]);
}

function costOf({ lines }: Scope): number {
  return lines + CYCLE_INSTRUCTIONS;
}

/** Counting is slow, so it is on in every `stride`th cycle, at each start and after each wait, and off during waits. */
function countCoverage(
  { machines }: LockStep,
  stride: number,
): { executed: Both<Uint8Array>; before(step: Step): void; beforeCycle(): void } {
  const executed = both((side) => new Uint8Array(machines[side].program.code.length));
  let stops: readonly (() => void)[] = [];
  let cycle = 0;
  const count = (isOn: boolean): void => {
    for (const stop of stops) stop();
    const observer = (marks: Uint8Array) => ({ observe: (line: number): void => void marks.fill(1, line, line + 1) });
    stops = isOn ? SIDES.map((side) => machines[side].listen("monitors", observer(executed[side]))) : [];
  };
  return {
    executed,
    before({ kind }) {
      if (kind === "set" || kind === "scan") return;
      count(kind !== "wait");
      cycle = 0;
    },
    beforeCycle: () => count(cycle++ % Math.max(1, stride) === 0),
  };
}

function reproduce(scope: Scope, setup: Setup, steps: readonly Step[], mismatch: Mismatch): Reproduction {
  const found = { steps: upTo(steps, mismatch.cycle + setup.toleranceCycles), mismatch };
  return shrink({ ...setup, points: [mismatch.point] }, found, SHRINK_INSTRUCTIONS / costOf(scope));
}

function describe(
  scope: Scope,
  setup: Setup,
  { steps, mismatch }: Reproduction,
  later: readonly Mismatch[],
): ProgramDifference {
  const { point, words, cycle, timeMs } = mismatch;
  const run = new LockStep({ ...setup, points: [] });
  if (point.describe) for (const step of upTo(steps, cycle)) run.apply(step);
  const writers = both((side): CodeLocation[] =>
    scope.writersOf(point)[side].flatMap(({ line }) => (line < 0 ? [] : locate(run.machines[side], line))),
  );
  return {
    name: point.name,
    values: both((side) => point.describe?.(run.machines[side], side) ?? wordToValue(point, words[side])),
    cycle,
    timeMs,
    writers,
    stimulus: publish(steps),
    others: later.map((other) => other.point.name),
  };
}

function publish(steps: readonly Step[]): StimulusStep[] {
  const published: StimulusStep[] = [];
  for (const step of steps) {
    const last = published.at(-1);
    if (step.kind === "set") {
      for (const point of step.input)
        published.push({ kind: "set", name: point.name, value: wordToValue(point, step.word) });
    } else if (step.kind === "clock") published.push({ kind: "clock", time: formatClock(step.clockMs) });
    else if (step.kind === "power-cycle") published.push(step);
    else if (last?.kind === "scan") published[published.length - 1] = { ...last, cycles: last.cycles + step.cycles };
    else published.push({ kind: "scan", cycles: step.cycles });
  }
  return published;
}

/** Each point is two signals, `A.name` and `B.name`. */
function record(setup: Setup, steps: readonly Step[]): Trace {
  const run = new LockStep(setup);
  const samples: TraceSample[] = [];
  const signal = (point: Point, program: string) => ({ ...point.tag, name: `${program}.${point.name}` });
  run.onSample = (words, timeMs) => {
    const values = setup.points.flatMap((point, at) => SIDES.map((side) => wordToValue(point, words[side][at] ?? 0)));
    if (!samples.at(-1)?.values.every((value, at) => Object.is(value, values[at]))) samples.push({ timeMs, values });
  };
  for (const step of steps) run.apply(step);
  run.finish();
  const signals = setup.points.flatMap((point) => [signal(point, "A"), signal(point, "B")]);
  return { signals, samples, endMs: run.plcs[0].timeMs };
}
