import type { Statement } from "../code/code.ts";
import type { HandledMnemonic } from "../code/op-table.ts";
import { formatOperand } from "../code/operand.ts";
import { setError } from "../machine/exceptions.ts";
import type { Machine } from "../machine/machine.ts";
import { isTimerOrCounter, mediumEnd, RESULT } from "../machine/memory.ts";

// What the handlers of all families share.

/** An instruction's operands, already bound. It has as many as its row in the instruction table says. */
export type Operands = readonly [number, number, number, number, ...number[]];

/** Runs an instruction whose condition holds. The program counter already points at the next one. */
export type Handler = (machine: Machine, operands: Operands, statement: Statement) => void;

export type Handlers = Partial<Record<HandledMnemonic, Handler>>;

export const OVERFLOW = "The result does not fit in 32 bits";
export const NEGATIVE_COUNT = "A timer or counter cannot be negative";
export const DIVISION_BY_ZERO = "Division by zero";

/** Stores a result and sets the status flags from it. */
export function store(machine: Machine, cell: number, value: number): void {
  if (value < 0 && isTimerOrCounter(cell)) {
    setError(machine, NEGATIVE_COUNT);
    return;
  }
  machine.set(cell, value);
  machine.setResult(value);
}

/** As `store`, for the moves that leave the Error flag as it is. The cell must be a register. */
export function storeKeepingError(machine: Machine, cell: number, value: number): void {
  machine.set(cell, value);
  machine.set(RESULT, value);
}

/** Whether `count` elements from `cell` exist. Sets the Error flag if not. */
export function checkSpan(machine: Machine, cell: number, count: number): boolean {
  if (cell + count <= mediumEnd(cell)) return true;
  setError(machine, `${count} elements from ${formatOperand(cell)} do not fit in the medium`);
  return false;
}
