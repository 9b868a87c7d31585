import { enterTopLevel, restoreContext, saveContext } from "./context.ts";
import type { Incident } from "./history.ts";
import type { Machine } from "./machine.ts";
import { ERROR, PC } from "./memory.ts";
import { NEVER } from "./state.ts";
import { interruptsOtherXobs, Xob, xobInfo } from "./xobs.ts";

export const POWER_FAILED = "The power supply failed";

export function record(machine: Machine, incident: Incident): void {
  machine.history.add(incident, machine.clockMs);
  machine.noteEffect();
}

/** Enters Halt, which only a restart leaves. */
export function halt(machine: Machine, reason: string): void {
  machine.state.status = "halt";
  machine.state.haltReason = reason;
  machine.endSlice();
}

/** Sets the Error flag for the current instruction, which calls XOB 13. */
export function setError(machine: Machine, message: string): void {
  machine.set(ERROR, 1);
  raiseFault(machine, Xob.ErrorFlag, message);
}

/** Reports a fault of the current instruction. Returns whether an XOB will handle it. */
export function raiseFault(machine: Machine, xob: number, message: string): boolean {
  const cause = xobInfo(xob).fault?.cause ?? "error-flag";
  record(machine, { cause, message, xob, programLine: machine.line });
  const { run, system } = machine.state;
  if (system.disabledXobs.includes(xob)) return false;
  // A handler that is at fault itself would otherwise be called for ever.
  const canHandle = machine.code.xobs.has(xob) && !run.runningXobs.some((running) => running.xob === xob);
  if (canHandle) queueXob(machine, xob, machine.line);
  else machine.state.errorLed = true;
  return canHandle;
}

/** Calls XOB 8, if there is one, and halts. */
export function raiseInvalidInstruction(machine: Machine, message: string): void {
  if (raiseFault(machine, Xob.InvalidInstruction, message)) machine.state.run.pendingHalt = message;
  else halt(machine, message);
}

/** Asks for an XOB because of something outside the program: a period, a telegram, an input or a hardware fault. */
export function raiseEvent(machine: Machine, xob: number): void {
  const { fault } = xobInfo(xob);
  if (fault) record(machine, { ...fault, xob });
  if (machine.state.system.disabledXobs.includes(xob)) return;
  if (machine.code.xobs.has(xob)) {
    queueXob(machine, xob, machine.get(PC));
    return;
  }
  machine.state.errorLed = true;
  if (!fault) record(machine, { cause: "missing-xob", message: `XOB ${xob} is called but not programmed`, xob });
}

/** Queues a programmed XOB behind those of its own or a higher priority. */
export function queueXob(machine: Machine, xob: number, line: number): void {
  const { queuedXobs } = machine.state.run;
  if (queuedXobs.length >= machine.state.system.xobQueueLimit && !interruptsOtherXobs(xob) && xob !== Xob.Overload) {
    if (!queuedXobs.some((queued) => queued.xob === Xob.Overload)) raiseEvent(machine, Xob.Overload);
    return;
  }
  const ahead = queuedXobs.findLastIndex((queued) => rank(queued.xob) >= rank(xob));
  queuedXobs.splice(ahead + 1, 0, { xob, line });
  machine.noteEffect();
  machine.endSlice();
}

function rank(xob: number): number {
  return xobInfo(xob).priority + (interruptsOtherXobs(xob) ? 1 : 0);
}

/** Starts the first waiting XOB, if it may run now. */
export function startQueuedXob(machine: Machine): void {
  const { queuedXobs, runningXobs } = machine.state.run;
  const request = queuedXobs[0];
  if (!request) return;
  const mayStart = interruptsOtherXobs(request.xob)
    ? runningXobs.every((running) => running.xob !== request.xob)
    : runningXobs.length === 0;
  if (!mayStart) return;
  queuedXobs.shift();
  const block = machine.code.xobs.get(request.xob);
  if (!block) return;
  runningXobs.push({ ...request, interrupted: saveContext(machine) });
  enterTopLevel(machine, block.entry, 0);
}

/** Ends the running XOB. What it interrupted gets back its ACCU, status flags and index register. */
export function finishXob(machine: Machine): void {
  const { run } = machine.state;
  const finished = run.runningXobs.pop();
  if (!finished) return;
  restoreContext(machine, finished.interrupted);
  machine.endSlice();
  if (finished.xob === Xob.Supervision) restartSupervision(machine);
  else if (finished.xob === Xob.InvalidInstruction) halt(machine, run.pendingHalt ?? "The instruction is invalid");
  else if (finished.xob !== Xob.PowerFailure) return;
  else if (run.watchdogTripped) machine.state.system.softwareWatchdogDueUs = machine.nowUs;
  else halt(machine, POWER_FAILED);
}

/** Gives the COB whose turn it is its whole supervision time. */
export function restartSupervision(machine: Machine): void {
  const { run } = machine.state;
  const limitUs = run.turnBegun ? machine.code.cobs[run.turn]?.supervisionUs : 0;
  run.supervisionDueUs = limitUs ? machine.nowUs + limitUs : NEVER;
}
