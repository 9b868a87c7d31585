import { FFP_MAX } from "@pcd-sdk/core";
import { EXACT_INTEGERS } from "../../execute/families/floats.ts";
import { type Operand, readCell, writeCell } from "../operands.ts";
import { Local, leaveIf, scratch, setResult } from "../registers.ts";
import type { Wasm } from "../wasm/binary.ts";
import {
  add,
  and,
  choose,
  double,
  f64,
  get,
  int,
  isZero,
  less,
  or,
  set,
  shiftLeft,
  shiftRight,
  subtract,
} from "../wasm/operators.ts";
import { storeResult, type Translation, type Translations } from "./translation.ts";

// As in the interpreter, each operation is done in double precision and rounded once.

/** How a float lies in a register. Both functions may use `scratch`. */
interface Format {
  readonly max: number;
  read(cell: Operand): Wasm;
  /** Stores `float`, which is rounded and in range, and sets the status flags. */
  write(cell: Operand): Wasm;
}

const INT_MAX = 0x7fff_ffff;
const SIGN_BIT = 0x8000_0000;
const SINGLE_FRACTION_BITS = 23;
/** What turns an FFP exponent into that of an IEEE single with the same value. */
const FFP_TO_SINGLE_EXPONENT = 62;

const float = get(Local.float);
const otherFloat = get(Local.otherFloat);
const ZERO = double(0);
const order = (a: Wasm, b: Wasm): Wasm => subtract(f64.greater(a, b), f64.less(a, b));

const FFP: Format = {
  max: FFP_MAX,
  read(cell) {
    const exponent = add(and(scratch, int(0x7f)), int(FFP_TO_SINGLE_EXPONENT - SINGLE_FRACTION_BITS));
    const sign = and(shiftLeft(scratch, 24), int(SIGN_BIT));
    const weight = f64.fromSingleBits(or(sign, shiftLeft(exponent, SINGLE_FRACTION_BITS)));
    return [set(Local.scratch, readCell(cell)), f64.multiply(f64.from(shiftRight(scratch, 8)), weight)];
  },
  write(cell) {
    const exponent = subtract(and(shiftRight(scratch, SINGLE_FRACTION_BITS), int(0xff)), int(FFP_TO_SINGLE_EXPONENT));
    const mantissa = or(shiftLeft(scratch, 8), int(SIGN_BIT));
    const word = or(or(mantissa, shiftLeft(shiftRight(scratch, 31), 7)), exponent);
    const isTooSmall = less(exponent, int(0));
    return [
      set(Local.scratch, f64.toSingleBits(float)),
      writeCell(cell, choose(isTooSmall, int(0), word)),
      setResult(choose(isTooSmall, int(0), order(float, ZERO))),
    ];
  },
};

const SINGLE: Format = {
  max: Number.MAX_VALUE,
  read: (cell) => f64.fromSingleBits(readCell(cell)),
  write: (cell) => [writeCell(cell, f64.toSingleBits(float)), setResult(order(float, ZERO))],
};

export const FLOAT_TRANSLATIONS: Translations = {
  ...translationsOf(FFP),
  ...Object.fromEntries(Object.entries(translationsOf(SINGLE)).map(([name, translation]) => [`E${name}`, translation])),
};

function translationsOf(format: Format): Translations {
  return {
    FADD: binary(format, f64.add),
    FSUB: binary(format, f64.subtract),
    FMUL: binary(format, f64.multiply),
    FDIV: binary(format, f64.divide),
    FABS: ([source, result], { line }) => storeFloat(format, result, f64.abs(format.read(source)), line),
    FCMP: ([a, b], { line }) => [
      set(Local.float, format.read(a)),
      set(Local.otherFloat, format.read(b)),
      leaveIf(or(f64.unequal(float, float), f64.unequal(otherFloat, otherFloat)), line),
      setResult(order(float, otherFloat)),
    ],
    IFP([cell, { known: power }], { line }) {
      if (power === undefined) return undefined;
      return storeFloat(format, cell, timesPowerOfTen(f64.from(readCell(cell)), power), line);
    },
    FPI([cell, { known: power }], { line }) {
      if (power === undefined) return undefined;
      const isSmall = f64.less(f64.abs(float), double(EXACT_INTEGERS));
      return [
        set(Local.float, timesPowerOfTen(format.read(cell), power)),
        leaveIfAbove(INT_MAX, line),
        storeResult(cell, f64.toInteger(choose(isSmall, f64.roundToSingle(float), float))),
      ];
    },
  };
}

/** A division by zero gives no finite result, and so leaves like an overflow. */
function binary(format: Format, operator: (a: Wasm, b: Wasm) => Wasm): Translation {
  return ([a, b, result], { line }) => storeFloat(format, result, operator(format.read(a), format.read(b)), line);
}

function storeFloat(format: Format, cell: Operand, value: Wasm, line: number): Wasm {
  return [set(Local.float, f64.roundToSingle(value)), leaveIfAbove(format.max, line), format.write(cell)];
}

/** Also leaves if `float` is not a number. */
function leaveIfAbove(magnitude: number, line: number): Wasm {
  return leaveIf(isZero(f64.atMost(f64.abs(float), double(magnitude))), line);
}

function timesPowerOfTen(value: Wasm, power: number): Wasm {
  return power < 0 ? f64.divide(value, double(10 ** -power)) : f64.multiply(value, double(10 ** power));
}
