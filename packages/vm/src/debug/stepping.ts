import { deadlinePassed, exclusively, notRunning } from "../host/running.ts";
import type { Machine } from "../machine/machine.ts";
import { DEPTH } from "../machine/memory.ts";
import { runCycle } from "../machine/scheduler.ts";

/** Says when a run has gone far enough. */
export interface Goal {
  /** Asked before each instruction. */
  reached(line: number): boolean;
  /** Told of each instruction that runs. */
  observe?(line: number): void;
}

/** Whether the program counter means something, which it does not between COBs or cycles. */
export function isInsideBlock({ state: { run } }: Machine): boolean {
  return run.turnBegun || run.runningXobs.length > 0;
}

/** Runs until the goal, a breakpoint or a halt. Past the deadline, it stops the PCD and throws. */
export function runToGoal(machine: Machine, goal: Goal | undefined, limitUs: number): void {
  const { state } = machine;
  if (state.status === "halt") throw notRunning(machine);
  exclusively(machine, () => {
    const untilUs = machine.nowUs + limitUs;
    const detach = machine.listen("monitors", {
      before(line) {
        if (goal?.reached(line)) state.status = "stop";
      },
      observe: (line) => goal?.observe?.(line),
    });
    try {
      state.status = "run";
      while (runCycle(machine, untilUs));
    } finally {
      detach();
    }
  });
  if (state.status !== "run") return;
  state.status = "stop";
  throw deadlinePassed("The program did not reach a place to stop", limitUs);
}

/** Any instruction but the one at which the PCD stands. */
export function afterMoving(machine: Machine, reached: (line: number) => boolean): Goal {
  let hasMoved = !isInsideBlock(machine);
  return {
    reached: (line) => hasMoved && reached(line),
    observe() {
      hasMoved = true;
    },
  };
}

export function overCalls(machine: Machine): Goal {
  if (!isInsideBlock(machine)) return { reached: () => true };
  const isDeeper = deeperThanNow(machine);
  return afterMoving(machine, () => !isDeeper());
}

export function outOfBlock(machine: Machine): Goal {
  if (!isInsideBlock(machine)) return { reached: () => true };
  const isDeeper = deeperThanNow(machine);
  let hasLeft = false;
  return {
    reached: () => hasLeft && !isDeeper(),
    observe(line) {
      hasLeft ||= !isDeeper() && machine.code.statements[line]?.instruction.info.closes !== undefined;
    },
  };
}

/** Tells whether the program is in something that the current block has called, or that has interrupted it. */
function deeperThanNow(machine: Machine): () => boolean {
  const { turn, runningXobs } = machine.state.run;
  const xobs = runningXobs.length;
  const depth = machine.get(DEPTH);
  return () => {
    const { run } = machine.state;
    if (run.runningXobs.length !== xobs) return run.runningXobs.length > xobs;
    const cobIsWaiting = xobs === 0 && run.turn !== turn && Boolean(run.cobs[turn]?.resumeAt);
    return cobIsWaiting || machine.get(DEPTH) > depth;
  };
}
