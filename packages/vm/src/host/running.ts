import { checkOptions, PcdError } from "@pcd-sdk/core";
import { passTimeStopped, SHUTDOWN_US } from "../machine/events.ts";
import { halt, POWER_FAILED, raiseEvent } from "../machine/exceptions.ts";
import { FastForward } from "../machine/fast-forward.ts";
import type { Machine } from "../machine/machine.ts";
import { PC } from "../machine/memory.ts";
import { runCycle } from "../machine/scheduler.ts";
import { NEVER } from "../machine/state.ts";
import { Xob } from "../machine/xobs.ts";
import { requireDurationUs } from "./arguments.ts";
import { formatLocation } from "./source.ts";

/** The options of everything that runs the PCD until something happens. */
export interface DeadlineOptions {
  /** In virtual time. Default one hour. */
  readonly timeoutMs?: number;
}

export const MAX_CYCLE_MS = 10_000;
const DEFAULT_TIMEOUT_MS = 3_600_000;

export function requireIdle(machine: Machine): void {
  if (!machine.executing) return;
  throw new PcdError("vm/already-running", "A hook or system function cannot run, save or restore its own PCD");
}

/** Runs `work`, which calls the scheduler, and keeps the hooks that this calls from doing so too. */
export function exclusively<Result>(machine: Machine, work: () => Result): Result {
  requireIdle(machine);
  machine.executing = true;
  machine.state.overshootUs = 0;
  try {
    return work();
  } finally {
    machine.executing = false;
  }
}

/** The time that the host has asked for so far. */
export function hostTimeUs(machine: Machine): number {
  return machine.nowUs - machine.state.overshootUs;
}

export function advance(machine: Machine, durationUs: number): void {
  const { state } = machine;
  const untilUs = hostTimeUs(machine) + durationUs;
  const wasRunning = state.status === "run";
  exclusively(machine, () => {
    const cycles = new FastForward(machine);
    while (cycles.runCycle(untilUs, untilUs, NEVER));
  });
  const hitBreakpoint = wasRunning && state.status === "stop";
  if (state.status !== "run" && !hitBreakpoint) passTimeStopped(machine, untilUs);
  state.overshootUs = Math.max(0, machine.nowUs - untilUs);
}

export function scan(machine: Machine, count: number): void {
  const { state } = machine;
  // A cycle in progress has not seen all that the host has just written, so it does not count.
  const lastCycle = state.cycles + count + (count > 0 && state.run.phase !== "between" ? 1 : 0);
  exclusively(machine, () => {
    const cycles = new FastForward(machine);
    while (state.cycles < lastCycle && state.status === "run") {
      const finished = cycles.runCycle(machine.nowUs + MAX_CYCLE_MS * 1000, NEVER, lastCycle);
      if (!finished && state.status === "run") throw cycleTooLong(machine);
    }
  });
}

function cycleTooLong(machine: Machine): PcdError {
  const programLine = machine.get(PC);
  const message = `A cycle has not ended after ${MAX_CYCLE_MS / 1000} virtual seconds`;
  return new PcdError("vm/cycle-too-long", `${message}. The program is at ${formatLocation(machine, programLine)}`, {
    details: { programLine },
  });
}

export function timeoutUs(options: DeadlineOptions): number {
  checkOptions(options, { timeoutMs: "number" });
  return requireDurationUs("timeoutMs", options.timeoutMs ?? DEFAULT_TIMEOUT_MS);
}

/** Returns the microseconds that it took. */
export function runUntil(machine: Machine, condition: () => boolean, limitUs: number): number {
  const startUs = hostTimeUs(machine);
  return exclusively(machine, () => {
    while (!condition()) {
      if (machine.state.status !== "run") throw notRunning(machine);
      if (machine.nowUs >= startUs + limitUs) throw deadlinePassed("The condition did not become true", limitUs);
      runCycle(machine, startUs + limitUs);
    }
    return machine.nowUs - startUs;
  });
}

export function deadlinePassed(what: string, limitUs: number): PcdError {
  return new PcdError("vm/deadline-passed", `${what} within ${limitUs / 1000} ms of virtual time`);
}

export function notRunning({ state }: Machine): PcdError {
  const message = state.status === "halt" ? `The PCD is in Halt: ${state.haltReason}` : "The PCD is in Stop";
  return new PcdError("vm/not-running", message, { details: { status: state.status } });
}

/** Runs XOB 0, for as long as the supply holds, and halts. */
export function failPower(machine: Machine): void {
  if (machine.state.status === "run" && machine.code.xobs.has(Xob.PowerFailure)) {
    exclusively(machine, () => {
      const untilUs = machine.nowUs + SHUTDOWN_US;
      raiseEvent(machine, Xob.PowerFailure);
      while (runCycle(machine, untilUs));
    });
  }
  halt(machine, POWER_FAILED);
}
