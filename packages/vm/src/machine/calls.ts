import { raiseFault } from "./exceptions.ts";
import type { Machine } from "./machine.ts";
import {
  ACCU,
  BRANCH_TRUE,
  DEPTH,
  FRAME_CALL_LINE,
  FRAME_LINKAGE,
  FRAME_PARAMETER_COUNT,
  FRAME_RETURN_LINE,
  frameAt,
  MAX_CALL_DEPTH,
  PC,
} from "./memory.ts";
import { Xob } from "./xobs.ts";

/** Opens a frame without parameters for a call by the current instruction. A call that is too deep is skipped. */
export function pushFrame(machine: Machine): boolean {
  const depth = machine.get(DEPTH) + 1;
  if (depth > MAX_CALL_DEPTH) {
    raiseFault(machine, Xob.CallDepth, `Calls are nested more than ${MAX_CALL_DEPTH} deep`);
    return false;
  }
  const frame = frameAt(depth);
  machine.set(frame + FRAME_RETURN_LINE, machine.get(PC));
  machine.set(frame + FRAME_CALL_LINE, machine.line);
  machine.set(frame + FRAME_LINKAGE, machine.get(ACCU) | (machine.get(BRANCH_TRUE) << 1));
  machine.set(frame + FRAME_PARAMETER_COUNT, 0);
  machine.set(DEPTH, depth);
  return true;
}

/** Returns to the caller, with the caller's ACCU. */
export function popFrame(machine: Machine): void {
  const depth = machine.get(DEPTH);
  const frame = frameAt(depth);
  const linkage = machine.get(frame + FRAME_LINKAGE);
  machine.set(PC, machine.get(frame + FRAME_RETURN_LINE));
  machine.set(ACCU, linkage & 1);
  machine.set(BRANCH_TRUE, linkage >> 1);
  machine.set(DEPTH, depth - 1);
}

/** Goes on at the first instruction of a block, where the ACCU is always high. */
export function enterBlock(machine: Machine, entry: number): void {
  machine.set(PC, entry);
  machine.setAccu(true);
}

/** The operand that the current call was given as parameter `number`, counted from 1. */
export function parameterOf(machine: Machine, number: number): number | undefined {
  const count = frameAt(machine.get(DEPTH)) + FRAME_PARAMETER_COUNT;
  return number >= 1 && number <= machine.get(count) ? machine.get(count + number) : undefined;
}
