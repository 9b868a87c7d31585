import { invalidArgument, PcdError, requireInteger, requireOneOf } from "@pcd-sdk/core";
import {
  decodeInstruction,
  encodeInstruction,
  findInstruction,
  formatInstruction,
  type Instruction,
} from "@pcd-sdk/isa";
import type { DebugState, ProcedureHandlers, RemoteBreakpoint } from "@pcd-sdk/sbus/virtual";
import type { Breakpoint } from "../debug/breakpoints.ts";
import { requireList } from "../host/arguments.ts";
import { machineOf } from "../host/machine-of.ts";
import type { Machine } from "../machine/machine.ts";
import { patchCode } from "../machine/restart.ts";
import type { VirtualPcd } from "../virtual-pcd.ts";

type DebugName =
  | "readDebugState"
  | "step"
  | "resume"
  | "addBreakpoint"
  | "removeBreakpoints"
  | "setRegisters"
  | "editInstruction";

const STEPS = { into: "step", over: "stepOver", out: "stepOut" } as const;
/** In virtual time. The station answers nothing else meanwhile. */
const STEP_TIMEOUT_MS = 1000;
const MAX_BREAKPOINTS = 256;

export function debugProcedures(plc: VirtualPcd): Pick<ProcedureHandlers, DebugName> {
  const ids = new WeakMap<Breakpoint, number>();
  let lastId = 0;
  const describe = (breakpoint: Breakpoint): RemoteBreakpoint => {
    const id = ids.get(breakpoint) ?? ++lastId;
    ids.set(breakpoint, id);
    return { id, spec: breakpoint.spec, hits: breakpoint.hits };
  };
  const readDebugState = (): DebugState => {
    const { location, instruction, callStack, registers, breakpoints } = plc.debugger;
    return {
      ...{ status: plc.status, haltReason: plc.haltReason, errorLed: plc.errorLed, location, registers },
      instruction: instruction && formatInstruction(instruction),
      callStack: callStack.map(({ parameters: _, ...place }) => place),
      breakpoints: breakpoints.map(describe),
    };
  };
  return {
    readDebugState,
    step({ kind }) {
      plc.debugger[STEPS[requireOneOf("The step", kind, ["into", "over", "out"])]]({ timeoutMs: STEP_TIMEOUT_MS });
      return readDebugState();
    },
    resume() {
      plc.run();
      return readDebugState();
    },
    addBreakpoint({ spec }) {
      requireInteger("The number of breakpoints", plc.debugger.breakpoints.length + 1, 1, MAX_BREAKPOINTS);
      return describe(plc.debugger.addBreakpoint(spec));
    },
    removeBreakpoints({ id }) {
      const chosen = plc.debugger.breakpoints.filter((each) => id === undefined || ids.get(each) === id);
      if (id !== undefined && chosen.length === 0) throw invalidArgument(`There is no breakpoint ${id}`);
      for (const breakpoint of chosen) breakpoint.remove();
      return {};
    },
    setRegisters({ changes }) {
      plc.debugger.setRegisters(changes);
      return readDebugState();
    },
    editInstruction: ({ programLine, words }) => editInstruction(machineOf(plc), programLine, words),
  };
}

/** Nothing else moves: lines that are left over become NOPs, and NOPs that follow may be used up. */
function editInstruction(machine: Machine, line: number, words: readonly number[]): { before: string; after: string } {
  requireInteger("programLine", line, 0, machine.program.code.length - 1);
  requireList("The words", words);
  if (machine.state.status === "run") throw cannotEdit("the PCD is in Run. Stop it first");
  const before = machine.code.statements[line]?.instruction;
  const after = decodeInstruction(Uint32Array.from(words), 0);
  if (!before) throw cannotEdit(`no instruction starts at program line ${line}`);
  if (after?.length !== words.length) throw cannotEdit("the new code is not exactly one instruction");
  if (isBoundary(before) || isBoundary(after)) throw cannotEdit("a block cannot be opened or closed by an edit");
  let room = before.length;
  while (room < words.length && machine.code.statements[line + room]?.instruction?.info.mnemonic === "NOP") room++;
  if (room < words.length)
    throw cannotEdit(`the new instruction takes ${words.length} lines, and there is room for ${room}`);
  patchCode(machine, line, [...words, ...nops(room - words.length)]);
  return { before: formatInstruction(before), after: formatInstruction(after) };
}

function nops(count: number): number[] {
  const info = findInstruction("NOP");
  return Array.from({ length: count }, () => (info ? encodeInstruction({ info, operands: [] }) : [])).flat();
}

function isBoundary({ info }: Instruction): boolean {
  return info.opens !== undefined || info.closes !== undefined;
}

function cannotEdit(reason: string): PcdError {
  return new PcdError("online/cannot-edit", `The instruction was not changed: ${reason}`);
}
