/* Shortens a stimulus while one value still differs under it. */
import { type Input, LockStep, type Mismatch, type Setup, type Step } from "./lock-step.ts";

/** A stimulus, cut off at the cycle of its mismatch. */
export interface Reproduction {
  readonly steps: readonly Step[];
  readonly mismatch: Mismatch;
}

const LEAST_REPLAYS = 4;
const MOST_REPLAYS = 400;
/** Without some step a timer runs out a tick earlier or later, so a replay also looks this far around its end. */
const MARGIN_CYCLES = 25;

/** `setup` has the one point. `cycleBudget` bounds the cycles of all replays, so the result may not be the shortest. */
export function shrink(setup: Setup, found: Reproduction, cycleBudget: number): Reproduction {
  let best: Reproduction = { ...found, steps: found.steps.flatMap(withMargin) };
  let replays = 0;
  let cyclesLeft = cycleBudget;
  const adopt = (steps: readonly Step[]): boolean => {
    if (replays++ >= MOST_REPLAYS || (cyclesLeft <= 0 && replays > LEAST_REPLAYS)) return false;
    const joined = joinScans(steps);
    cyclesLeft -= sizeOf(joined);
    const shorter = replay(setup, joined);
    // The margin may put back the very scan that was dropped.
    if (!shorter || sizeOf(shorter.steps) >= sizeOf(best.steps)) return false;
    best = shorter;
    return true;
  };

  // Most differences need only the last value of each input.
  adopt([...lastSets(best.steps), { kind: "scan", cycles: 3 }]);
  // Most others need only the last few changes, and the time after them.
  for (const changes of [1, 4, 32]) adopt(keepLast(best.steps, changes));
  for (const kind of ["wait", "clock", "power-cycle"]) adopt(best.steps.filter((step) => step.kind !== kind));
  const inputs = (): Input[] => [...new Set(best.steps.flatMap((step) => (step.kind === "set" ? [step.input] : [])))];
  dropChunks(inputs, (dropped) => adopt(best.steps.filter((step) => step.kind !== "set" || !dropped.has(step.input))));
  dropChunks(
    () => best.steps,
    (dropped) => adopt(best.steps.filter((step) => !dropped.has(step))),
  );
  for (let index = 0; index < best.steps.length; index++) {
    const step = best.steps[index];
    if (step?.kind === "scan" && step.cycles > 1) adopt(best.steps.with(index, { kind: "scan", cycles: 1 }));
  }
  // The value may have begun to differ inside a wait, where nobody looked.
  const watched = best.steps.map((step): Step => (step.kind === "wait" ? { ...step, kind: "scan" } : step));
  return (best.mismatch.cycle <= cycleBudget && replay(setup, joinScans(watched))) || best;
}

function lastSets(steps: readonly Step[]): Step[] {
  return [...new Map(steps.flatMap((step) => (step.kind === "set" ? [[step.input, step] as const] : []))).values()];
}

/** Replaces all before the last `changes` of inputs by the values that the inputs had then. */
function keepLast(steps: readonly Step[], changes: number): Step[] {
  const start = steps.flatMap(({ kind }, index) => (kind === "set" ? index : [])).at(-changes) ?? 0;
  return [...lastSets(steps.slice(0, start)), { kind: "scan", cycles: 1 }, ...steps.slice(start)];
}

/** Tries to do without halves of the items, then quarters and so on, down to single ones. */
function dropChunks<Item>(list: () => readonly Item[], tryWithout: (dropped: ReadonlySet<Item>) => boolean): void {
  for (let size = Math.ceil(list().length / 2); size > 0; size = size === 1 ? 0 : Math.ceil(size / 2)) {
    for (let start = 0; start < list().length; ) {
      if (!tryWithout(new Set(list().slice(start, start + size)))) start += size;
    }
  }
}

function sizeOf(steps: readonly Step[]): number {
  return steps.reduce((sum, step) => sum + ("cycles" in step ? step.cycles : 1), 0);
}

function withMargin(step: Step): Step[] {
  if (step.kind !== "wait") return [step];
  const watched: Step = { kind: "scan", cycles: Math.min(step.cycles, MARGIN_CYCLES) };
  return step.cycles > MARGIN_CYCLES ? [{ kind: "wait", cycles: step.cycles - MARGIN_CYCLES }, watched] : [watched];
}

function joinScans(steps: readonly Step[]): Step[] {
  const joined: Step[] = [];
  for (const step of steps) {
    const last = joined.at(-1);
    if (step.kind !== "scan" || last?.kind !== "scan") joined.push(step);
    else joined[joined.length - 1] = { kind: "scan", cycles: last.cycles + step.cycles };
  }
  return joined;
}

function replay(setup: Setup, steps: readonly Step[]): Reproduction | undefined {
  const run = new LockStep(setup);
  const tail: Step = { kind: "scan", cycles: MARGIN_CYCLES };
  for (const step of [...steps, tail]) if (run.mismatches.size === 0) run.apply(step);
  if (run.mismatches.size === 0) run.finish();
  const [mismatch] = run.mismatches.values();
  return mismatch && !run.hasDrifted ? { steps: upTo(steps, mismatch.cycle), mismatch } : undefined;
}

/** The steps up to the end of a cycle. */
export function upTo(steps: readonly Step[], lastCycle: number): Step[] {
  let cycle = 0;
  const kept: Step[] = [];
  for (const step of steps) {
    if (cycle >= lastCycle) break;
    kept.push("cycles" in step ? { ...step, cycles: Math.min(step.cycles, lastCycle - cycle) } : step);
    cycle += "cycles" in step ? step.cycles : 0;
  }
  return cycle < lastCycle ? [...kept, { kind: "scan", cycles: lastCycle - cycle }] : kept;
}
