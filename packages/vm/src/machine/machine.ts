import type { RestartKind } from "@pcd-sdk/core";
import type { Program } from "@pcd-sdk/isa";
import type { Code } from "../code/code.ts";
import { decodeProgram } from "../code/decode.ts";
import type { CompiledProgram, ExecutionTier } from "../compile/tier.ts";
import type { ModbusWiring } from "../modbus/link.ts";
import type { Packet } from "../network/channels/link.ts";
import type { DataStore } from "./data-store.ts";
import { History } from "./history.ts";
import { ACCU, BRANCH_TRUE, BUDGET, createMemory, ERROR, RESULT, type WasmMemory } from "./memory.ts";
import { createMachineState, type MachineSettings, type MachineState, NEVER } from "./state.ts";

/** Sees each instruction. While one is attached, the program runs one instruction at a time in the interpreter. */
export interface Monitor {
  /** May stop the PCD, and then the instruction does not run. */
  before?(line: number): void;
  /** The instruction is about to run, whatever happens. */
  observe?(line: number): void;
}

/** What the host has attached. The lists are replaced rather than changed, so a listener may remove itself. */
export interface Listeners {
  beforeCycle: readonly (() => void)[];
  /** Media mapping. It only copies what the host or the program has set, so steady cycles may still be skipped. */
  copyInputs: readonly (() => void)[];
  copyOutputs: readonly (() => void)[];
  afterCycle: readonly (() => void)[];
  restart: readonly ((kind: RestartKind) => void)[];
  monitors: readonly Monitor[];
}

/** The data of one PCD. What happens to it is in the functions of the files beside this one. */
export class Machine {
  readonly words: Int32Array;
  readonly wasm: WasmMemory | undefined;
  program: Program;
  code: Code;
  /** Becomes `interpreter` if the engine refuses WebAssembly. */
  tier: ExecutionTier = "auto";
  /** May be that of an earlier `code`. */
  compiled: CompiledProgram | undefined;
  data: DataStore = new Map();
  state: MachineState;
  readonly history = new History();
  readonly listeners: Listeners = {
    beforeCycle: [],
    copyInputs: [],
    copyOutputs: [],
    afterCycle: [],
    restart: [],
    monitors: [],
  };
  /** CSF handlers by `library/function`. They get the call's operands. */
  readonly systemFunctions = new Map<string, (operands: readonly number[]) => void>();
  /** The I/O cells that the host drives as inputs. A restart clears the others, which are outputs. */
  readonly inputs = new Set<number>();
  /** By cell, the bits that the host holds at a value. */
  readonly forced = new Map<number, { mask: number; value: number }>();
  /** Takes the requests of the master channels. Absent while the PCD is in no network. */
  transmit: ((packet: Packet) => void) | undefined;
  readonly modbus: ModbusWiring = { slaves: [] };
  /** The line of the instruction that is being executed, kept up to date for handlers and faults. */
  line = 0;
  /** The line before which a monitor has stopped the PCD, or -1. It runs next without being asked about again. */
  stoppedBefore = -1;
  /**
   * Hides what two builds of one program never share. DIAG gives line 1, and 0 for the index register and the calls.
   * A time that the program writes counts from the start of its cycle.
   */
  hidesLayout = false;
  /** The scheduler is on the call stack. */
  executing = false;
  /** A cycle like this one may go differently from this time on, even with the same media. See `fast-forward.ts`. */
  repeatableUntilUs: number = NEVER;

  constructor(program: Program, settings: MachineSettings) {
    const memory = createMemory();
    this.words = memory.words;
    this.wasm = memory.wasm;
    this.program = program;
    this.code = decodeProgram(program);
    this.state = createMachineState(settings);
  }

  get nowUs(): number {
    return this.state.sliceEndUs - this.get(BUDGET);
  }

  get clockMs(): number {
    return this.state.clockOriginMs + Math.floor(this.nowUs / 1000);
  }

  set clockMs(clockMs: number) {
    this.state.clockOriginMs += clockMs - this.clockMs;
  }

  get(word: number): number {
    return this.words[word] as number;
  }

  set(word: number, value: number): void {
    this.words[word] = value;
  }

  /** Starts a new linkage. */
  setAccu(high: boolean): void {
    this.words[ACCU] = high ? 1 : 0;
    this.words[BRANCH_TRUE] = 0;
  }

  /** Sets Z, P and N after an operation that succeeded. */
  setResult(result: number): void {
    this.words[RESULT] = result;
    this.words[ERROR] = 0;
  }

  /** Hands control back to the scheduler after the current instruction. */
  endSlice(): void {
    this.state.sliceEndUs = this.nowUs;
    this.words[BUDGET] = 0;
  }

  /** Notes that this cycle has read or changed something outside the media. */
  noteEffect(): void {
    this.repeatableUntilUs = 0;
  }

  /** Adds a listener, and returns the function that removes it. */
  listen<Name extends keyof Listeners>(name: Name, listener: Listeners[Name][number]): () => void {
    const lists: Record<keyof Listeners, readonly unknown[]> = this.listeners;
    lists[name] = [...lists[name], listener];
    this.endSlice();
    let listening = true;
    return () => {
      if (listening) lists[name] = lists[name].toSpliced(lists[name].indexOf(listener), 1);
      listening = false;
    };
  }
}
