import type { BreakpointSpec, CodeLocation, CpuRegisters } from "@pcd-sdk/core";
import type { Instruction, Operand } from "@pcd-sdk/isa";
import { numberOf, typeOf } from "../code/operand.ts";
import { type DeadlineOptions, timeoutUs } from "../host/running.ts";
import { locate } from "../host/source.ts";
import { saveContext, savedRegister } from "../machine/context.ts";
import type { Machine } from "../machine/machine.ts";
import { FRAME_CALL_LINE, FRAME_PARAMETER_COUNT, PC } from "../machine/memory.ts";
import type { Context } from "../machine/state.ts";
import { type Breakpoint, createTrigger } from "./breakpoints.ts";
import { readRegisters, writeRegisters } from "./registers.ts";
import { afterMoving, type Goal, isInsideBlock, outOfBlock, overCalls, runToGoal } from "./stepping.ts";

/** One open block. */
export interface StackFrame extends CodeLocation {
  /** What an FB was called with. Types that share their addresses come as I, T and DB. */
  readonly parameters: readonly Operand[];
}

/** Why and where a debugger command ended. */
export interface DebugStop {
  readonly reason: "step" | "breakpoint" | "halt";
  readonly location: CodeLocation | undefined;
  readonly breakpoint?: Breakpoint;
}

/**
 * Steps and breakpoints. Each command runs the PCD and leaves it in Stop, before the instruction at `location`.
 * Breakpoints also stop `scan`, `advance` and a PCD that runs in real time.
 */
export interface Debugger {
  /** The instruction that runs next. Undefined between COBs and between cycles. */
  readonly location: CodeLocation | undefined;
  readonly instruction: Instruction | undefined;
  /** The innermost block first. Under an XOB follows what it has interrupted. */
  readonly callStack: readonly StackFrame[];
  readonly registers: CpuRegisters;
  readonly breakpoints: readonly Breakpoint[];
  /** The PCD is in Run with a breakpoint set. */
  readonly isConditionalRun: boolean;
  setRegisters(changes: Partial<CpuRegisters>): void;
  addBreakpoint(spec: BreakpointSpec): Breakpoint;
  clearBreakpoints(): void;
  /** Runs one instruction, following calls and XOBs. Outside a block, it only goes to the next instruction. */
  step(options?: DeadlineOptions): DebugStop;
  /** As `step`, but runs through what the instruction calls. */
  stepOver(options?: DeadlineOptions): DebugStop;
  /** Runs to the end of the current block. */
  stepOut(options?: DeadlineOptions): DebugStop;
  /** Runs to the next breakpoint, or throws `vm/deadline-passed`. */
  resume(options?: DeadlineOptions): DebugStop;
}

export class MachineDebugger implements Debugger {
  readonly #machine: Machine;
  readonly #breakpoints = new Set<Breakpoint>();
  #lastHit: Breakpoint | undefined;

  constructor(machine: Machine) {
    this.#machine = machine;
  }

  get location(): CodeLocation | undefined {
    return isInsideBlock(this.#machine) ? locate(this.#machine, this.#machine.get(PC)) : undefined;
  }

  get instruction(): Instruction | undefined {
    return this.#machine.code.statements[this.location?.programLine ?? -1]?.instruction;
  }

  get callStack(): readonly StackFrame[] {
    const { runningXobs, turnBegun } = this.#machine.state.run;
    const contexts = [...runningXobs.map((xob) => xob.interrupted), saveContext(this.#machine)];
    return contexts
      .slice(turnBegun ? 0 : 1)
      .flatMap((context) => framesOf(this.#machine, context))
      .reverse();
  }

  get registers(): CpuRegisters {
    return readRegisters(this.#machine);
  }

  get breakpoints(): readonly Breakpoint[] {
    return [...this.#breakpoints];
  }

  get isConditionalRun(): boolean {
    return this.#machine.state.status === "run" && this.#breakpoints.size > 0;
  }

  setRegisters(changes: Partial<CpuRegisters>): void {
    writeRegisters(this.#machine, changes);
  }

  addBreakpoint(spec: BreakpointSpec): Breakpoint {
    const triggers = createTrigger(this.#machine, spec);
    const detach = this.#machine.listen("monitors", {
      before: (line) => {
        if (!triggers(line)) return;
        breakpoint.hits++;
        this.#lastHit = breakpoint;
        this.#machine.state.status = "stop";
      },
    });
    const remove = (): void => {
      detach();
      this.#breakpoints.delete(breakpoint);
    };
    const breakpoint = { spec, hits: 0, remove };
    this.#breakpoints.add(breakpoint);
    return breakpoint;
  }

  clearBreakpoints(): void {
    for (const breakpoint of this.breakpoints) breakpoint.remove();
  }

  step(options: DeadlineOptions = {}): DebugStop {
    const nextInstruction = afterMoving(this.#machine, () => true);
    return this.#run(nextInstruction, options);
  }

  stepOver(options: DeadlineOptions = {}): DebugStop {
    return this.#run(overCalls(this.#machine), options);
  }

  stepOut(options: DeadlineOptions = {}): DebugStop {
    return this.#run(outOfBlock(this.#machine), options);
  }

  resume(options: DeadlineOptions = {}): DebugStop {
    return this.#run(undefined, options);
  }

  #run(goal: Goal | undefined, options: DeadlineOptions): DebugStop {
    this.#lastHit = undefined;
    runToGoal(this.#machine, goal, timeoutUs(options));
    const { location } = this;
    if (this.#machine.state.status === "halt") return { reason: "halt", location };
    return this.#lastHit ? { reason: "breakpoint", location, breakpoint: this.#lastHit } : { reason: "step", location };
  }
}

/** The outermost first. Each block but the innermost stands at its call. */
function framesOf(machine: Machine, context: Context): StackFrame[] {
  const lines = [...context.frames.map((frame) => frame[FRAME_CALL_LINE] ?? 0), savedRegister(context, PC)];
  return lines.map((line, depth) => {
    const operands = context.frames[depth - 1]?.slice(FRAME_PARAMETER_COUNT + 1) ?? [];
    const parameters = operands.map((operand) => ({ type: typeOf(operand), value: numberOf(operand) }));
    return { ...locate(machine, line), parameters };
  });
}
