import { buildSources } from "@pcd-sdk/build";
import {
  type BreakpointSpec,
  type CpuRegisters,
  checkOptions,
  PcdError,
  type ProgressOptions,
  requireType,
} from "@pcd-sdk/core";
import type { Client } from "@pcd-sdk/sbus";
import { type DebugState, PROCEDURES, type Procedure, type RemoteBreakpoint } from "@pcd-sdk/sbus/virtual";
import { PROGRESS_TYPES, requireClient } from "../arguments.ts";
import { pause } from "../pause.ts";
import { callVirtual } from "../virtual-station.ts";

/** The debugger of a virtual PCD, over S-Bus. Breakpoints stay in the PCD when the client closes. */
export interface RemoteDebugger {
  readState(): Promise<DebugState>;
  /** Runs one instruction, following calls and XOBs, and leaves the PCD in Stop. */
  step(): Promise<DebugState>;
  /** As `step`, but runs through what the instruction calls. */
  stepOver(): Promise<DebugState>;
  /** Runs to the end of the current block. */
  stepOut(): Promise<DebugState>;
  /** Runs. While a breakpoint is set, it waits until that or anything else stops or halts the PCD. */
  resume(): Promise<DebugState>;
  addBreakpoint(spec: BreakpointSpec): Promise<RemoteBreakpoint>;
  removeBreakpoint(id: number): Promise<void>;
  clearBreakpoints(): Promise<void>;
  setRegisters(changes: Partial<CpuRegisters>): Promise<DebugState>;
  /**
   * In Stop, replaces the instruction that starts at a program line by one with absolute addresses, such as
   * `ADD R 1, K 2, R 3`. A shorter one is filled up with NOPs, and a longer one needs NOPs to follow.
   */
  editInstruction(programLine: number, text: string): Promise<{ readonly before: string; readonly after: string }>;
}

const POLL_MS = 50;

/** A debugger for the client's station. Sends nothing yet; `signal` ends whichever call is waiting. */
export function createRemoteDebugger(client: Client, options: ProgressOptions = {}): RemoteDebugger {
  requireClient(client);
  checkOptions(options, PROGRESS_TYPES);
  const call = <In extends object, Out extends object>(procedure: Procedure<In, Out>, input: In): Promise<Out> =>
    callVirtual(client, procedure, input, options);
  const readState = (): Promise<DebugState> => call(PROCEDURES.readDebugState, {});
  return {
    readState,
    step: () => call(PROCEDURES.step, { kind: "into" }),
    stepOver: () => call(PROCEDURES.step, { kind: "over" }),
    stepOut: () => call(PROCEDURES.step, { kind: "out" }),
    async resume() {
      let state = await call(PROCEDURES.resume, {});
      while (state.status === "run" && state.breakpoints.length > 0) {
        await pause(POLL_MS, options.signal);
        state = await readState();
      }
      return state;
    },
    addBreakpoint: (spec) => call(PROCEDURES.addBreakpoint, { spec }),
    async removeBreakpoint(id) {
      requireType("The id", id, "number");
      await call(PROCEDURES.removeBreakpoints, { id });
    },
    clearBreakpoints: async () => void (await call(PROCEDURES.removeBreakpoints, {})),
    setRegisters: (changes) => call(PROCEDURES.setRegisters, { changes }),
    editInstruction: async (programLine, text) =>
      call(PROCEDURES.editInstruction, { programLine, words: assembleOne(text) }),
  };
}

function assembleOne(text: string): number[] {
  requireType("The instruction", text, "string");
  // IL has a line for each operand, and an FB is the block in which any operand may stand.
  const lines = text.replace(/('.')|,/g, (_, character?: string) => character ?? "\n");
  const result = buildSources({ "edit.src": `$VERBATIM\nFB 0\n${lines}\nEFB\n` });
  if (result.ok) return [...result.program.code.subarray(1, -1)];
  const cause = result.diagnostics.find(({ severity }) => severity === "error");
  throw new PcdError("online/cannot-edit", `"${text}" does not assemble: ${cause?.message}`, {
    details: { code: cause?.code },
  });
}
