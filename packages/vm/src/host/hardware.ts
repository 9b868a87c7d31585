import { invalidArgument, requireInteger, requireType } from "@pcd-sdk/core";
import { BLOCK_COUNTS } from "@pcd-sdk/core/internal";
import { raiseEvent } from "../machine/exceptions.ts";
import type { Machine } from "../machine/machine.ts";
import { NEVER } from "../machine/state.ts";
import { Xob } from "../machine/xobs.ts";
import { failPower } from "./running.ts";

/** The PCD's surroundings. An XOB that one of these asks for runs as soon as the PCD next runs. */
export interface Hardware {
  /** While true, XOB 2 is called every half second. */
  batteryLow: boolean;
  /** The watchdog relay is closed while the program changes O 255 at least every 200 ms. */
  readonly watchdogClosed: boolean;
  /** Runs XOB 0 at once and halts. `powerCycle` brings the power back. */
  failPower(): void;
  /** A rising edge on interrupt input 0 to 3, which calls XOB 20 to 23 if the program has it. */
  interrupt(input: number): void;
  /** Any other cause of an XOB, such as 1 for the supply of an extension or 30 for a lost remote station. */
  triggerXob(xob: number): void;
}

const LAST_INTERRUPT_INPUT = 3;

export function createHardware(machine: Machine): Hardware {
  return {
    get batteryLow() {
      return machine.state.batteryDueUs !== NEVER;
    },
    set batteryLow(low) {
      requireType("batteryLow", low, "boolean");
      const { state } = machine;
      if (low === (state.batteryDueUs !== NEVER)) return;
      state.batteryDueUs = low ? machine.nowUs : NEVER;
      machine.endSlice();
    },
    get watchdogClosed() {
      return machine.state.system.watchdogOpensUs !== NEVER;
    },
    failPower: () => failPower(machine),
    interrupt(input) {
      const xob = Xob.FirstInterrupt + requireInteger("The interrupt input", input, 0, LAST_INTERRUPT_INPUT);
      if (machine.code.xobs.has(xob)) raiseEvent(machine, xob);
    },
    triggerXob(xob) {
      if (xob === Xob.ColdStart) throw invalidArgument("XOB 16 runs only at a cold start: use restart()");
      if (requireInteger("The XOB", xob, 0, BLOCK_COUNTS.XOB - 1) === Xob.PowerFailure) failPower(machine);
      else raiseEvent(machine, xob);
    },
  };
}
