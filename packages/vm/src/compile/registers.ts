import { Test } from "../code/op.ts";
import { ACCU, BRANCH_TRUE, BUDGET, CONSTANT_BASE, ERROR, PC, RESULT } from "../machine/memory.ts";
import { ValueType, type Wasm } from "./wasm/binary.ts";
import {
  add,
  atLeast,
  branch,
  branchIf,
  equal,
  get,
  int,
  isZero,
  less,
  load,
  set,
  store,
  subtract,
} from "./wasm/operators.ts";

/** The locals of every compiled function. */
export const Local = {
  /** Set only on the way to the dispatch or out of the function. */
  pc: 0,
  /** The line at which the budget would run out. Only a jump changes it, so other instructions count nothing. */
  limit: 1,
  accu: 2,
  branchTrue: 3,
  result: 4,
  error: 5,
  /** The byte address of the current call frame, less that of frame 0. */
  frame: 6,
  scratch: 7,
  /** A CMP leaves its first value here and its second in `scratch`. */
  compared: 8,
  /** A 0 that the engine cannot see through. */
  zero: 9,
  /** The first of four, for operands that are known only at run time. */
  operand: 10,
  wide: 14,
  float: 15,
  otherFloat: 16,
} as const;

export const LOCAL_TYPES: readonly number[] = [
  ...new Array<number>(Local.wide).fill(ValueType.i32),
  ValueType.i64,
  ValueType.f64,
  ValueType.f64,
];

/** Where a branch can go in every compiled function, with `pc` set. The other labels are program lines. */
export const Exit = { dispatch: "dispatch", interpreter: "interpreter", otherFunction: "other function" } as const;

export const accu: Wasm = get(Local.accu);
export const compared: Wasm = get(Local.compared);
export const scratch: Wasm = get(Local.scratch);

const PLAIN_REGISTERS = [
  [Local.pc, PC],
  [Local.accu, ACCU],
  [Local.branchTrue, BRANCH_TRUE],
  [Local.result, RESULT],
  [Local.error, ERROR],
] as const;

export const LOAD_REGISTERS: Wasm = [
  PLAIN_REGISTERS.map(([local, word]) => set(local, load(word))),
  set(Local.limit, add(get(Local.pc), load(BUDGET))),
  set(Local.zero, load(CONSTANT_BASE)),
];

export const STORE_REGISTERS: Wasm = [
  PLAIN_REGISTERS.map(([local, word]) => store(word, get(local))),
  store(BUDGET, subtract(get(Local.limit), get(Local.pc))),
];

/** Starts a new linkage. */
export function setAccu(bit: Wasm): Wasm {
  return [set(Local.accu, bit), set(Local.branchTrue, int(0))];
}

/** Sets Z, P and N after an operation that succeeded. */
export function setResult(value: Wasm): Wasm {
  return [set(Local.result, value), set(Local.error, int(0))];
}

/** Hands the instruction at `line` to the interpreter. It must not have changed anything yet. */
export function leave(line: number): Wasm {
  return [set(Local.pc, int(line)), branch(Exit.interpreter)];
}

export function leaveIf(condition: Wasm, line: number): Wasm {
  return [set(Local.pc, int(line)), branchIf(condition, Exit.interpreter)];
}

const TESTS: Readonly<Record<number, Wasm>> = {
  [Test.Always]: int(1),
  [Test.High]: accu,
  [Test.Low]: isZero(accu),
  [Test.Positive]: atLeast(get(Local.result), int(0)),
  [Test.Negative]: less(get(Local.result), int(0)),
  [Test.Zero]: isZero(get(Local.result)),
  [Test.Error]: get(Local.error),
};

// With these, the engine can drop the sign that a CMP has worked out, since the next result mostly replaces it.
const TESTS_AFTER_COMPARE: Readonly<Record<number, Wasm>> = {
  ...TESTS,
  [Test.Positive]: atLeast(compared, scratch),
  [Test.Negative]: less(compared, scratch),
  [Test.Zero]: equal(compared, scratch),
};

/** 1 if a `Test` passes, otherwise 0. `followsCompare` says that a compiled CMP is sure to have run just before. */
export function passes(test: number, followsCompare: boolean): Wasm {
  return (followsCompare ? TESTS_AFTER_COMPARE : TESTS)[test] ?? int(0);
}
