import { INDEX } from "../../machine/memory.ts";
import { type Operand, readCell, writeCell } from "../operands.ts";
import { accu, compared, Local, leaveIf, scratch, setAccu, setResult } from "../registers.ts";
import type { Wasm } from "../wasm/binary.ts";
import {
  add,
  and,
  atMost,
  choose,
  divide,
  equal,
  get,
  greater,
  greaterUnsigned,
  i64,
  int,
  isZero,
  less,
  lessUnsigned,
  load,
  multiply,
  or,
  set,
  store,
  subtract,
  when,
} from "../wasm/operators.ts";
import { storeKeepingError, storeResult, type Translation, type Translations } from "./translation.ts";

const INT_MAX = 0x7fff_ffff;
const INT_MIN = -0x8000_0000;

const loadConstant: Translation = ([cell, { number }], { line }) =>
  whenEnabled(cell, refuseNegativeCount(cell, number, line), writeCell(cell, number));

const setIndex: Translation = ([source], { line }, { code }) => [
  leaveIf(greaterUnsigned(readCell(source), int(code.maxIndex)), line),
  store(INDEX, readCell(source)),
];

export const INTEGER_TRANSLATIONS: Translations = {
  LD: loadConstant,
  LDL: loadConstant,
  COPY: ([source, cell], { line }) => [
    refuseNegativeCount(cell, readCell(source), line),
    storeKeepingError(cell, readCell(source)),
  ],
  INC: ([cell], { line }) =>
    whenEnabled(cell, leaveIf(equal(readCell(cell), int(INT_MAX)), line), storeResult(cell, plusOne(readCell(cell)))),
  DEC([cell], { line }) {
    const value = readCell(cell);
    const lowered = subtract(value, int(1));
    // A counter stays at 0.
    const result = cell.isTimer === false ? lowered : choose(and(isTimer(cell), isZero(value)), int(0), lowered);
    return whenEnabled(cell, leaveIf(equal(value, int(INT_MIN)), line), storeResult(cell, result));
  },
  ADD: checked(i64.add),
  SUB: checked(i64.subtract),
  MUL: checked(i64.multiply),
  DIV: ([a, b, quotient, remainder], { line }) => [
    // The divisors 0 and -1 can fault.
    leaveIf(lessUnsigned(plusOne(readCell(b)), int(2)), line),
    setResult(divide(readCell(a), readCell(b))),
    set(Local.scratch, subtract(readCell(a), multiply(get(Local.result), readCell(b)))),
    writeCell(quotient, get(Local.result)),
    writeCell(remainder, scratch),
  ],
  CMP: compare(greater, less),
  UCMP: compare(greaterUnsigned, lessUnsigned),

  SEI: setIndex,
  RSI: setIndex,
  STI: ([result]) => writeCell(result, load(INDEX)),
  INI: ([limit], { line }, { code }) => [
    leaveIf(atMost(int(code.maxIndex), load(INDEX)), line),
    setAccu(lessUnsigned(load(INDEX), readCell(limit))),
    store(INDEX, add(load(INDEX), accu)),
  ],
  DEI: ([limit]) => [setAccu(greaterUnsigned(load(INDEX), readCell(limit))), store(INDEX, subtract(load(INDEX), accu))],
};

function plusOne(value: Wasm): Wasm {
  return add(value, int(1));
}

function isTimer(cell: Operand): Wasm {
  return typeof cell.isTimer === "boolean" ? int(Number(cell.isTimer)) : cell.isTimer;
}

/** On a timer or counter, these instructions act only while the ACCU is high. */
function whenEnabled(cell: Operand, ...body: Wasm[]): Wasm {
  return cell.isTimer === false ? body : when(or(accu, isZero(isTimer(cell))), body);
}

function refuseNegativeCount(cell: Operand, value: Wasm, line: number): Wasm {
  return cell.isTimer === false ? [] : leaveIf(and(isTimer(cell), less(value, int(0))), line);
}

type Operator = (a: Wasm, b: Wasm) => Wasm;

/** Works in 64 bits, where an overflow shows. */
function checked(operator: Operator): Translation {
  const exact = get(Local.wide);
  return ([a, b, result], { line }) => [
    set(Local.wide, operator(i64.from(readCell(a)), i64.from(readCell(b)))),
    leaveIf(i64.unequal(exact, i64.wrap(exact)), line),
    storeResult(result, i64.low(exact)),
  ];
}

function compare(isAbove: Operator, isBelow: Operator): Translation {
  return ([a, b]) => [
    set(Local.compared, readCell(a)),
    set(Local.scratch, readCell(b)),
    setResult(subtract(isAbove(compared, scratch), isBelow(compared, scratch))),
  ];
}
