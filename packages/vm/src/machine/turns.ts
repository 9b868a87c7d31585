import { contextAt, enterTopLevel, restoreContext, saveContext } from "./context.ts";
import { raiseFault, restartSupervision } from "./exceptions.ts";
import type { Machine } from "./machine.ts";
import { INDEX, PC } from "./memory.ts";
import { NEVER } from "./state.ts";
import { Xob } from "./xobs.ts";

// In each cycle every COB that is not suspended gets one turn.

/** Gives the processor to the next COB, or goes idle after the last. */
export function beginTurn(machine: Machine): void {
  const { run, cycleUs } = machine.state;
  while (run.cobs[run.turn]?.suspended) run.turn++;
  const cob = run.cobs[run.turn];
  const block = machine.code.cobs[run.turn];
  if (!cob || !block) {
    run.phase = "idle";
    run.cycleEndUs = Math.max(run.cycleStartUs + cycleUs, machine.nowUs);
    return;
  }
  if (cob.resumeAt) {
    restoreContext(machine, cob.resumeAt);
    cob.resumeAt = null;
    machine.noteEffect();
  } else enterTopLevel(machine, block.entry, cob.index);
  run.turnBegun = true;
  restartSupervision(machine);
}

export function finishTurn(machine: Machine): void {
  const { run } = machine.state;
  const cob = run.cobs[run.turn];
  if (cob && cob.index !== machine.get(INDEX)) {
    cob.index = machine.get(INDEX);
    machine.noteEffect();
  }
  run.turn++;
  run.turnBegun = false;
  run.supervisionDueUs = NEVER;
  machine.endSlice();
}

/** Ends the turn in the middle of the COB. Its next turn goes on from here. */
export function yieldTurn(machine: Machine): void {
  const { run } = machine.state;
  const cob = run.cobs[run.turn];
  if (cob) cob.resumeAt ??= saveContext(machine);
  machine.noteEffect();
  finishTurn(machine);
}

/** XOB 11 lets a late COB go on. Without it, the next COB gets its turn. */
export function tripSupervision(machine: Machine): void {
  const { run } = machine.state;
  const message = `COB ${machine.code.cobs[run.turn]?.number} exceeded its supervision time`;
  machine.line = machine.get(PC);
  restartSupervision(machine);
  if (!raiseFault(machine, Xob.Supervision, message)) yieldTurn(machine);
}

/** SCOB and CCOB. A COB that is suspended during its turn gives way before its next instruction. */
export function setCobSuspended(machine: Machine, position: number, suspended: boolean): void {
  const cob = machine.state.run.cobs[position];
  if (!cob || cob.suspended === suspended) return;
  cob.suspended = suspended;
  machine.noteEffect();
  machine.endSlice();
}

/** RCOB. The COB drops its open calls, and starts at `line` on its next turn. */
export function restartCob(machine: Machine, position: number, line: number): void {
  const { run } = machine.state;
  const cob = run.cobs[position];
  if (!cob) return;
  cob.suspended = false;
  cob.resumeAt = contextAt(line, cob.index);
  for (const chart of Object.values(run.charts)) {
    if (chart.pass?.cob === position) chart.pass = null;
  }
  machine.noteEffect();
  machine.endSlice();
}

/** Whether SCOB or RCOB has cut short the turn in progress. */
export function turnIsCut({ state: { run } }: Machine): boolean {
  const cob = run.cobs[run.turn];
  return cob !== undefined && (cob.suspended || cob.resumeAt !== null);
}
