import { sameBytes } from "@pcd-sdk/core/internal";
import { footprintOf } from "../code/footprint.ts";
import { nextAlarmUs, tickTimers } from "./events.ts";
import { applyForces } from "./forcing.ts";
import type { Machine } from "./machine.ts";
import { CONSTANT_BASE, ERROR, RESULT, TIMER_BASE } from "./memory.ts";
import { runCycle } from "./scheduler.ts";
import { NEVER } from "./state.ts";

// A plant mostly waits. A cycle that changes nothing will be followed by more of the same until a timer runs out, the
// clock ticks or an XOB is due, so those cycles are counted instead of run. The outcome is exactly the same.

/** About how many cells can be copied and compared in the time that one program line takes. */
const CELLS_PER_LINE = 8;
/** What the scheduler adds to a cycle, in program lines. */
const CYCLE_OVERHEAD_LINES = 20;
const FIRST_PROBE_AFTER_CYCLES = 32;
const MAX_BACKOFF = 251;

/** Runs the cycles of one call of the host. */
export class FastForward {
  readonly #machine: Machine;
  #snapshot: Int32Array | undefined;
  #backoff = 0;
  #cyclesUntilProbe = FIRST_PROBE_AFTER_CYCLES;

  constructor(machine: Machine) {
    this.#machine = machine;
  }

  /** Runs a cycle up to `untilUs`, and may skip the steady ones after it, up to `skipUntilUs` and `lastCycle`. */
  runCycle(untilUs: number, skipUntilUs: number, lastCycle: number): boolean {
    const machine = this.#machine;
    if (this.#cyclesUntilProbe-- > 0 || !mayProbe(machine)) return runCycle(machine, untilUs);

    const { code, nowUs: startUs } = machine;
    const cells = mapsMedia(machine) ? undefined : footprintOf(code).cells;
    const before = this.#takeSnapshot(cells);
    machine.repeatableUntilUs = NEVER;
    if (!runCycle(machine, untilUs)) return false;
    const isSteady = machine.repeatableUntilUs > machine.nowUs && matches(machine, cells, before);
    const skipped = isSteady ? skipCycles(machine, machine.nowUs - startUs, skipUntilUs, lastCycle) : 0;

    // Probes that do not pay for themselves become rarer.
    const cost = Math.ceil(before.length / CELLS_PER_LINE / (code.statements.length + CYCLE_OVERHEAD_LINES));
    this.#backoff = skipped > cost ? 0 : Math.min(2 * this.#backoff + 1, MAX_BACKOFF);
    this.#cyclesUntilProbe = this.#backoff * cost;
    return true;
  }

  /** The cells, and then the status flags, which one cycle hands to the next. */
  #takeSnapshot(cells: Int32Array | undefined): Int32Array {
    const machine = this.#machine;
    const count = cells?.length ?? CONSTANT_BASE;
    if (this.#snapshot?.length !== count + 1) this.#snapshot = new Int32Array(count + 1);
    const snapshot = this.#snapshot;
    if (cells) for (let at = 0; at < count; at++) snapshot[at] = machine.get(cells[at] as number);
    else snapshot.set(machine.words.subarray(0, count));
    snapshot[count] = statusFlags(machine);
    return snapshot;
  }
}

function mayProbe({ listeners, state: { run }, nowUs }: Machine): boolean {
  const isWatched = listeners.beforeCycle.length + listeners.afterCycle.length + listeners.monitors.length > 0;
  return !isWatched && run.phase === "between" && run.cycleStartUs === nowUs && !hasXobs(run);
}

function hasXobs(run: Machine["state"]["run"]): boolean {
  return run.queuedXobs.length + run.runningXobs.length > 0;
}

function mapsMedia({ listeners }: Machine): boolean {
  return listeners.copyInputs.length + listeners.copyOutputs.length > 0;
}

function statusFlags(machine: Machine): number {
  return Math.sign(machine.get(RESULT)) * 2 + machine.get(ERROR);
}

function matches(machine: Machine, cells: Int32Array | undefined, snapshot: Int32Array): boolean {
  if (snapshot.at(-1) !== statusFlags(machine)) return false;
  if (cells) return cells.every((cell, at) => machine.get(cell) === snapshot[at]);
  const mediaOf = (words: Int32Array): Uint8Array =>
    new Uint8Array(words.buffer, 0, CONSTANT_BASE * words.BYTES_PER_ELEMENT);
  return sameBytes(mediaOf(machine.words), mediaOf(snapshot));
}

function skipCycles(machine: Machine, periodUs: number, untilUs: number, lastCycle: number): number {
  const { state } = machine;
  // An event must find a cycle in progress, as it would without skipping, so the last microsecond is left to one.
  const changeUs = Math.min(machine.repeatableUntilUs, nextAlarmUs(machine) - 1, nextTimerChangeUs(machine));
  const cycles = Math.min(
    Math.floor((Math.min(untilUs, changeUs) - machine.nowUs) / periodUs),
    lastCycle - state.cycles,
  );
  if (cycles <= 0) return 0;
  state.cycles += cycles;
  state.sliceEndUs += cycles * periodUs;
  state.run.cycleStartUs = state.sliceEndUs;
  tickTimers(machine);
  applyForces(machine);
  return cycles;
}

/** The time of the first tick that the program would notice. */
function nextTimerChangeUs(machine: Machine): number {
  const { timerCount, tickAmount, tickUs } = machine.code.definitions;
  const { measuredTimers, timerLoads } = footprintOf(machine.code);
  const { delayedBits, nextTickUs } = machine.state.system;
  let ticks = Number.POSITIVE_INFINITY;
  for (const delayed of delayedBits) ticks = Math.min(ticks, delayed.ticks);
  for (let timer = TIMER_BASE; timer < TIMER_BASE + timerCount; timer++) {
    const value = machine.get(timer);
    if (value === 0) continue;
    // A timer that still holds what was loaded may be loaded again on every cycle.
    const mayBeHeld = timerLoads.get(timer)?.includes(value) || machine.forced.has(timer);
    const everyTickMatters = mayBeHeld || (measuredTimers?.has(timer) ?? true);
    ticks = Math.min(ticks, everyTickMatters ? 1 : Math.ceil(value / tickAmount));
  }
  return nextTickUs + (ticks - 1) * tickUs;
}
