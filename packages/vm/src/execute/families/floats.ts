import { decodeDouble, decodeFfp, decodeIeee, encodeDouble, encodeFfp, encodeIeee, FFP_MAX } from "@pcd-sdk/core";
import { setError } from "../../machine/exceptions.ts";
import type { Machine } from "../../machine/machine.ts";
import { checkSpan, DIVISION_BY_ZERO, type Handler, type Handlers, OVERFLOW, store } from "../operations.ts";

// Each operation is done in double precision and rounded once to its format. For the four basic operations and the
// square root, that is the correctly rounded result.

/** How floats lie in registers. */
interface Format {
  readonly width: number;
  readonly max: number;
  round(value: number): number;
  read(machine: Machine, cell: number): number;
  write(machine: Machine, cell: number, value: number): void;
}

const FFP: Format = {
  width: 1,
  max: FFP_MAX,
  round: Math.fround,
  read: (machine, cell) => decodeFfp(machine.get(cell)),
  write: (machine, cell, value) => machine.set(cell, encodeFfp(value)),
};

const SINGLE: Format = {
  width: 1,
  max: Number.MAX_VALUE,
  round: Math.fround,
  read: (machine, cell) => decodeIeee(machine.get(cell)),
  write: (machine, cell, value) => machine.set(cell, encodeIeee(value)),
};

const DOUBLE: Format = {
  width: 2,
  max: Number.MAX_VALUE,
  round: (value) => value,
  read: (machine, cell) => decodeDouble(machine.get(cell), machine.get(cell + 1)),
  write: (machine, cell, value) => machine.words.set(encodeDouble(value), cell),
};

/** Above this, a 24-bit mantissa no longer holds every whole number. */
export const EXACT_INTEGERS: number = 2 ** 24;

export const FLOAT_HANDLERS = {
  ...prefixed("", operationsOf(FFP)),
  ...prefixed("E", operationsOf(SINGLE)),
  ...prefixed("D", operationsOf(DOUBLE)),
  EFPD: convert(SINGLE, DOUBLE, (value) => value),
  DFPE: convert(DOUBLE, SINGLE, (value) => value),
} satisfies Handlers;

function prefixed<Prefix extends string, Name extends string>(
  prefix: Prefix,
  handlers: Record<Name, Handler>,
): Record<`${Prefix}${Name}`, Handler> {
  const entries = Object.entries(handlers).map(([name, handler]) => [prefix + name, handler]);
  return Object.fromEntries(entries);
}

function operationsOf(format: Format) {
  const unary = (operation: (value: number) => number): Handler => convert(format, format, operation);
  return {
    IFP: integerToFloat(format),
    FPI: floatToInteger(format),
    FADD: binary(format, (a, b) => a + b),
    FSUB: binary(format, (a, b) => a - b),
    FMUL: binary(format, (a, b) => a * b),
    FDIV: binary(format, (a, b) => (b === 0 ? undefined : a / b)),
    FSQR: squareRoot(format),
    FCMP: compare(format),
    FSIN: unary(Math.sin),
    FCOS: unary(Math.cos),
    FATAN: unary(Math.atan),
    FEXP: unary(Math.exp),
    FLN: unary(Math.log),
    FABS: unary(Math.abs),
  };
}

/** A result that the format cannot hold leaves the destination as it is. */
function storeFloat(machine: Machine, format: Format, cell: number, value: number): void {
  if (!checkSpan(machine, cell, format.width)) return;
  if (Math.abs(format.round(value)) <= format.max) {
    format.write(machine, cell, value);
    machine.setResult(Math.sign(format.read(machine, cell)));
  } else setError(machine, "The result is undefined or too large for a float");
}

function convert(from: Format, to: Format, operation: (value: number) => number): Handler {
  return (machine, [source, result]) => {
    if (checkSpan(machine, source, from.width)) storeFloat(machine, to, result, operation(from.read(machine, source)));
  };
}

/** The operation returns undefined for a division by zero. */
function binary(format: Format, operation: (a: number, b: number) => number | undefined): Handler {
  return (machine, [a, b, result]) => {
    if (!checkSpan(machine, Math.max(a, b), format.width)) return;
    const value = operation(format.read(machine, a), format.read(machine, b));
    if (value === undefined) setError(machine, DIVISION_BY_ZERO);
    else storeFloat(machine, format, result, value);
  };
}

function squareRoot(format: Format): Handler {
  return (machine, [source, result]) => {
    if (!checkSpan(machine, source, format.width)) return;
    const value = format.read(machine, source);
    storeFloat(machine, format, result, Math.sqrt(Math.abs(value)));
    if (value < 0) setError(machine, "Square root of a negative number");
  };
}

function compare(format: Format): Handler {
  return (machine, [first, second]) => {
    if (!checkSpan(machine, Math.max(first, second), format.width)) return;
    const a = format.read(machine, first);
    const b = format.read(machine, second);
    if (Number.isNaN(a) || Number.isNaN(b)) setError(machine, "A value that is not a number cannot be compared");
    else machine.setResult(Number(a > b) - Number(a < b));
  };
}

function integerToFloat(format: Format): Handler {
  return (machine, [cell, power]) => storeFloat(machine, format, cell, timesPowerOfTen(machine.get(cell), power));
}

/** The product is rounded as a float first, so that 0.7, which is stored a little too small, times 10 gives 7. */
function floatToInteger(format: Format): Handler {
  return (machine, [cell, power]) => {
    if (!checkSpan(machine, cell, format.width)) return;
    const product = timesPowerOfTen(format.read(machine, cell), power);
    const whole = Math.trunc(Math.abs(product) < EXACT_INTEGERS ? format.round(product) : product);
    if (whole === (whole | 0)) store(machine, cell, whole | 0);
    else setError(machine, OVERFLOW);
  };
}

/** Negative powers of ten are not exact in binary, but positive ones are. */
function timesPowerOfTen(value: number, power: number): number {
  return power < 0 ? value / 10 ** -power : value * 10 ** power;
}
