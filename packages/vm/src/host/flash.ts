import { PcdError } from "@pcd-sdk/core";
import { fromBase64, toBase64 } from "@pcd-sdk/core/internal";
import { type Program, readProgram, writeProgram } from "@pcd-sdk/isa";
import { halt } from "../machine/exceptions.ts";
import { restoreItem, saveItem } from "../machine/flash.ts";
import type { Machine } from "../machine/machine.ts";
import { CONSTANT_BASE, FLAG_BASE } from "../machine/memory.ts";
import { createFlashContent } from "../machine/state.ts";

/** Backup memory for the program and for texts and DBs. It outlasts downloads and a loss of RAM. */
export interface Flash {
  /** Undefined if none has been saved. */
  readonly program: Program | undefined;
  /** Replaces the backup by the program, with the present content of its texts and DBs. */
  save(): void;
  /** Loads the backup as a download would, and leaves the PCD in Stop. Throws `vm/flash-empty` if there is none. */
  restore(): void;
  erase(): void;
}

type Load = (program: Program) => void;

const NO_PROGRAM: Program = {
  name: "",
  code: new Uint32Array(),
  ...{ texts: [], dataBlocks: [], extendedDataBlocks: [], firstTimeData: [], symbols: [] },
};

export function createFlash(machine: Machine, load: Load): Flash {
  return {
    get program() {
      return savedProgram(machine);
    },
    save() {
      const image = toBase64(writeProgram(machine.program));
      Object.assign(machine.state.flash, { image, items: {} });
      for (const number of machine.data.keys()) saveItem(machine, number);
    },
    restore: () => restore(machine, load),
    erase() {
      machine.state.flash = createFlashContent();
    },
  };
}

export function loseRam(machine: Machine, load: Load): void {
  machine.words.fill(0, FLAG_BASE, CONSTANT_BASE);
  if (machine.state.flash.image === null) {
    load(NO_PROGRAM);
    halt(machine, "No program");
    return;
  }
  restore(machine, load);
  machine.state.flash.restoredAfterRamLoss = true;
  machine.state.status = "run";
}

function restore(machine: Machine, load: Load): void {
  const program = savedProgram(machine);
  if (!program) throw new PcdError("vm/flash-empty", "The flash memory holds no program");
  load(program);
  for (const number of machine.data.keys()) restoreItem(machine, number);
}

function savedProgram({ state: { flash } }: Machine): Program | undefined {
  return flash.image === null ? undefined : readProgram(fromBase64(flash.image));
}
