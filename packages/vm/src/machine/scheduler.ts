import { runInBestTier } from "../compile/run.ts";
import { refreshDiagnosticFlags } from "../network/channels/background.ts";
import { fireEvents, nextEventUs, SHUTDOWN_US } from "./events.ts";
import { queueXob, record, startQueuedXob } from "./exceptions.ts";
import { applyForces } from "./forcing.ts";
import type { Machine } from "./machine.ts";
import { BUDGET, PC } from "./memory.ts";
import { restart } from "./restart.ts";
import { NEVER } from "./state.ts";
import { beginTurn, tripSupervision, turnIsCut, yieldTurn } from "./turns.ts";
import { Xob } from "./xobs.ts";

const MAX_SLICE_LINES = 2 ** 30;

/**
 * Runs until the current cycle ends, which returns true, or until `untilUs` or a stop. Code runs in slices that end
 * at the next event, so the outcome does not depend on how the host divides the time.
 */
export function runCycle(machine: Machine, untilUs: number): boolean {
  const { state } = machine;
  while (state.status === "run") {
    const { nowUs } = machine;
    const eventUs = nextEventUs(machine);
    if (eventUs <= nowUs) handleEvents(machine);
    else if (state.run.cycleEndUs <= nowUs) return finishCycle(machine);
    else if (untilUs <= nowUs) break;
    else proceed(machine, Math.min(untilUs, eventUs));
  }
  return false;
}

/** Does the next thing, which takes no longer than until `limitUs`. */
function proceed(machine: Machine, limitUs: number): void {
  const { run } = machine.state;
  if (run.phase === "between") {
    beginCycle(machine);
    return;
  }
  if (run.queuedXobs.length > 0) startQueuedXob(machine);
  if (run.runningXobs.length > 0) runSlice(machine, Math.min(limitUs, run.cycleEndUs));
  else if (run.phase === "idle") machine.state.sliceEndUs = Math.min(limitUs, run.cycleEndUs);
  else if (!run.turnBegun) beginTurn(machine);
  else if (turnIsCut(machine)) yieldTurn(machine);
  else if (run.supervisionDueUs <= machine.nowUs) tripSupervision(machine);
  else runSlice(machine, Math.min(limitUs, run.supervisionDueUs));
}

function runSlice(machine: Machine, limitUs: number): void {
  const { monitors } = machine.listeners;
  if (monitors.length === 0) {
    execute(machine, Math.min(limitUs - machine.nowUs, MAX_SLICE_LINES));
    return;
  }
  const line = machine.get(PC);
  if (line !== machine.stoppedBefore) for (const monitor of monitors) monitor.before?.(line);
  if (machine.state.status === "run") {
    for (const monitor of monitors) monitor.observe?.(line);
    execute(machine, 1);
  } else machine.stoppedBefore = line;
}

function execute(machine: Machine, lines: number): void {
  machine.stoppedBefore = -1;
  machine.state.sliceEndUs += lines;
  machine.set(BUDGET, lines);
  try {
    runInBestTier(machine);
  } finally {
    machine.endSlice();
  }
}

function beginCycle(machine: Machine): void {
  const { run } = machine.state;
  run.phase = "cobs";
  run.turn = 0;
  // An XOB may end a few lines after the cycle did. The cycles keep their rhythm all the same.
  if (run.cycleStartUs === NEVER) run.cycleStartUs = machine.nowUs;
  for (const hook of machine.listeners.beforeCycle) hook();
  refreshDiagnosticFlags(machine);
  copyMedia(machine, machine.listeners.copyInputs);
}

function finishCycle(machine: Machine): true {
  const { state } = machine;
  state.cycles++;
  state.run.phase = "between";
  state.run.cycleStartUs = state.run.cycleEndUs;
  state.run.cycleEndUs = NEVER;
  copyMedia(machine, machine.listeners.copyOutputs);
  for (const hook of machine.listeners.afterCycle) hook();
  return true;
}

/** Either end of a mapping may be forced. */
function copyMedia(machine: Machine, copies: readonly (() => void)[]): void {
  applyForces(machine);
  if (copies.length === 0) return;
  for (const copy of copies) copy();
  applyForces(machine);
}

function handleEvents(machine: Machine): void {
  fireEvents(machine);
  if (machine.state.system.softwareWatchdogDueUs <= machine.nowUs) tripSoftwareWatchdog(machine);
}

function tripSoftwareWatchdog(machine: Machine): void {
  const { run, system } = machine.state;
  if (!run.watchdogTripped) record(machine, { cause: "watchdog", message: "The software watchdog ran out" });
  if (run.watchdogTripped || !system.softwareWatchdogCallsXob || !machine.code.xobs.has(Xob.PowerFailure)) {
    restart(machine, "cold");
    return;
  }
  run.watchdogTripped = true;
  system.softwareWatchdogDueUs = machine.nowUs + SHUTDOWN_US;
  queueXob(machine, Xob.PowerFailure, machine.get(PC));
}
