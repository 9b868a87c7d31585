import { raiseFault, setError } from "../../machine/exceptions.ts";
import type { Machine } from "../../machine/machine.ts";
import { INDEX } from "../../machine/memory.ts";
import { Xob } from "../../machine/xobs.ts";
import { DIVISION_BY_ZERO, type Handler, type Handlers, OVERFLOW, store } from "../operations.ts";

const UINT_MAX = 0xffff_ffff;
const signed = (word: number): number => word;
const unsigned = (word: number): number => word >>> 0;

export const INTEGER_HANDLERS = {
  DIV: divide(signed),
  UDIV: divide(unsigned),
  UADD: unsignedOperation((a, b) => a + b),
  USUB: unsignedOperation((a, b) => a - b),
  UMUL: unsignedOperation((a, b) => a * b, Math.imul),
  UCMP: (machine, [a, b]) => machine.setResult(Math.sign(unsigned(machine.get(a)) - unsigned(machine.get(b)))),
  SQR(machine, [source, result]) {
    const value = machine.get(source);
    if (value < 0) setError(machine, "Square root of a negative number");
    else store(machine, result, Math.floor(Math.sqrt(value)));
  },
  EXTB: (machine, [cell]) => store(machine, cell, (machine.get(cell) << 24) >> 24),
  EXTW: (machine, [cell]) => store(machine, cell, (machine.get(cell) << 16) >> 16),

  SEI: (machine, [source]) => setIndex(machine, machine.get(source)),
  RSI: (machine, [source]) => setIndex(machine, machine.get(source)),
  STI: (machine, [result]) => machine.set(result, machine.get(INDEX)),
  INI: stepIndex(1),
  DEI: stepIndex(-1),
} satisfies Handlers;

/** The quotient is cut toward zero, and the remainder has the sign of the dividend. */
function divide(read: (word: number) => number): Handler {
  return (machine, [a, b, quotientCell, remainderCell]) => {
    const dividend = read(machine.get(a));
    const divisor = read(machine.get(b));
    if (divisor === 0) return setError(machine, DIVISION_BY_ZERO);
    const quotient = Math.trunc(dividend / divisor);
    store(machine, quotientCell, quotient | 0);
    machine.set(remainderCell, dividend % divisor);
    if (quotient !== read(quotient | 0)) setError(machine, OVERFLOW);
  };
}

type Operation = (a: number, b: number) => number;

function unsignedOperation(exact: Operation, lowBits: Operation = exact): Handler {
  return (machine, [first, second, result]) => {
    const a = unsigned(machine.get(first));
    const b = unsigned(machine.get(second));
    store(machine, result, lowBits(a, b) | 0);
    if (exact(a, b) < 0 || exact(a, b) > UINT_MAX) setError(machine, OVERFLOW);
  };
}

/** The value is unsigned, so a negative one overflows too. */
function setIndex(machine: Machine, value: number): void {
  const { maxIndex } = machine.code;
  machine.set(INDEX, Math.min(unsigned(value), maxIndex));
  if (unsigned(value) > maxIndex) raiseFault(machine, Xob.IndexOverflow, `The index must be from 0 to ${maxIndex}`);
}

function stepIndex(step: 1 | -1): Handler {
  return (machine, [limit]) => {
    const index = machine.get(INDEX);
    const moves = step * index < step * unsigned(machine.get(limit));
    if (moves) setIndex(machine, index + step);
    machine.setAccu(moves && machine.get(INDEX) !== index);
  };
}
