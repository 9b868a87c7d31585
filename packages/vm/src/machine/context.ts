import type { Machine } from "./machine.ts";
import { ACCU, DEPTH, FRAME_PARAMETER_COUNT, frameAt, INDEX, PC, RESULT } from "./memory.ts";
import type { Context } from "./state.ts";

/** Copies out the registers and open calls, so that another block can use the processor. */
export function saveContext(machine: Machine): Context {
  const { words } = machine;
  const frames: number[][] = [];
  for (let depth = 1; depth <= machine.get(DEPTH); depth++) {
    const count = frameAt(depth) + FRAME_PARAMETER_COUNT;
    frames.push([...words.subarray(frameAt(depth), count + 1 + machine.get(count))]);
  }
  return { registers: [...words.subarray(PC, DEPTH + 1)], frames };
}

export function restoreContext({ words }: Machine, { registers, frames }: Context): void {
  words.set(registers, PC);
  for (const [position, frame] of frames.entries()) words.set(frame, frameAt(position + 1));
}

/** Prepares the processor for the start of a COB or XOB. */
export function enterTopLevel(machine: Machine, line: number, index: number): void {
  machine.set(PC, line);
  machine.set(DEPTH, 0);
  machine.set(INDEX, index);
  machine.setAccu(true);
}

/** One register of a saved context, such as `INDEX`. */
export function savedRegister({ registers }: Context, word: number): number {
  return registers[word - PC] ?? 0;
}

/** The context of a block that starts at `line`, with the ACCU high and a positive result. */
export function contextAt(line: number, index: number): Context {
  const values: Record<number, number> = { [PC]: line, [ACCU]: 1, [RESULT]: 1, [INDEX]: index };
  return { registers: Array.from({ length: DEPTH + 1 - PC }, (_, offset) => values[PC + offset] ?? 0), frames: [] };
}
