import { MAX_PARAMETERS } from "@pcd-sdk/core/internal";
import type { OperandInfo } from "@pcd-sdk/isa";
import type { Code, Statement } from "../code/code.ts";
import { tagOperand, takesPlainNumber } from "../code/operand.ts";
import { fitArgument } from "../execute/bind.ts";
import {
  CONSTANT_BASE,
  CONSTANT_COUNT,
  FLAG_BASE,
  FRAME_BASE,
  FRAME_PARAMETER_COUNT,
  INDEX,
  IO_BASE,
  isTimerOrCounter,
  mediumEnd,
  REGISTER_BASE,
  TIMER_BASE,
} from "../machine/memory.ts";
import { Local, leave, leaveIf } from "./registers.ts";
import type { Wasm } from "./wasm/binary.ts";
import {
  add,
  addressOf,
  and,
  atLeast,
  atLeastUnsigned,
  block,
  branchIf,
  get,
  int,
  less,
  lessUnsigned,
  load,
  set,
  store,
  subtract,
} from "./wasm/operators.ts";

/** An operand as compiled code has it: a cell, or a plain number. */
export interface Operand {
  /** Runs before the instruction, and leaves to the interpreter if the operand is not valid. */
  readonly binding: Wasm;
  /** Undefined if it depends on the index register or on an FB parameter. */
  readonly known: number | undefined;
  /** The number, or that of the cell. */
  readonly number: Wasm;
  /** Whether the cell is a timer or counter, or the code that tells at run time. */
  readonly isTimer: boolean | Wasm;
  /** Whether one of the next few instructions names the same cell. It affects only speed. */
  readonly isUsedAgainSoon?: () => boolean;
}

/** Consecutive arguments of a call that all mean their own value plus `offset` to an instruction. */
interface ArgumentRange {
  readonly first: number;
  readonly count: number;
  readonly offset: number;
}

const PARAMETER_COUNT = FRAME_BASE + FRAME_PARAMETER_COUNT;
const MEDIA = [IO_BASE, FLAG_BASE, REGISTER_BASE, TIMER_BASE].map((first) => [first, mediumEnd(first) - 1] as const);
const BOUND = "bound";
const SOON_LINES = 32;

export function readCell({ known, number }: Operand): Wasm {
  if (known === undefined) return load(0, addressOf(number));
  return known >= CONSTANT_BASE ? int(known - CONSTANT_BASE) : load(known);
}

/**
 * On AMD's Zen 5, a store measures faster with an index register, unless its value is read back soon. The likely cause
 * is the processor's pairing of stores with later loads. `Local.zero` gives a store that index.
 */
export function writeCell({ known, number, isUsedAgainSoon }: Operand, value: Wasm): Wasm {
  if (known === undefined) return store(0, value, addressOf(number));
  return isUsedAgainSoon?.() ? store(known, value) : store(known, value, get(Local.zero));
}

/** The operand at `position`, which is at most 3. */
export function compileOperand(statement: Statement, position: number, code: Code): Operand {
  const { bindings, operands, line } = statement;
  const late = bindings.find((binding) => binding.position === position);
  const value = operands[position] as number;
  const local = Local.operand + position;
  if (late?.isParameter) {
    const { slot, isIndexed } = late;
    const binding = [requireParameter(value, line), set(local, parameter(value)), fit(local, slot, isIndexed, line)];
    const isTimer = (slot.types.includes("T") || slot.types.includes("C")) && atLeast(get(local), int(TIMER_BASE));
    return { binding, known: undefined, number: get(local), isTimer };
  }
  const isTimer = isTimerOrCounter(value);
  if (!late || value >= CONSTANT_BASE) {
    const isUsedAgainSoon = (): boolean =>
      code.statements.slice(line + 1, line + SOON_LINES).some((next) => next?.operands.includes(value));
    return { binding: [], known: value, number: int(value), isTimer, isUsedAgainSoon };
  }
  const isOutside = atLeastUnsigned(load(INDEX), int(mediumEnd(value) - value));
  const binding = [leaveIf(isOutside, line), set(local, add(load(INDEX), int(value)))];
  return { binding, known: undefined, number: get(local), isTimer };
}

/** Leaves to the interpreter if the current call has no such parameter. */
export function requireParameter(number: number, line: number): Wasm {
  if (number < 1 || number > MAX_PARAMETERS) return leave(line);
  return leaveIf(less(load(PARAMETER_COUNT, get(Local.frame)), int(number)), line);
}

export function parameter(number: number): Wasm {
  return load(PARAMETER_COUNT + number, get(Local.frame));
}

/** Turns the argument in `local` into an operand. An unusual one is left to the interpreter. */
function fit(local: number, slot: OperandInfo, indexed: boolean, line: number): Wasm {
  const isIn = (value: Wasm, first: number, count: number): Wasm =>
    lessUnsigned(subtract(value, int(first)), int(count));
  if (indexed) {
    const moved = add(get(local), load(INDEX));
    const media = rangesOf(slot).filter(({ first }) => first < CONSTANT_BASE);
    const tries = media.map(({ first, count }) =>
      branchIf(and(isIn(get(local), first, count), isIn(moved, first, count)), BOUND),
    );
    return [block(BOUND, tries, leave(line)), set(local, moved)];
  }
  const tries = joinNeighbours(rangesOf(slot)).map(({ first, count, offset }, at, ranges) => {
    const step = offset - (ranges[at - 1]?.offset ?? 0);
    const moved = step === 0 ? [] : set(local, add(get(local), int(step)));
    return [moved, branchIf(isIn(get(local), first + offset, count), BOUND)];
  });
  return block(BOUND, tries, leave(line));
}

/** Asks the interpreter's own rule about both ends of each kind of argument. */
function rangesOf(slot: OperandInfo): ArgumentRange[] {
  const [min, max] = takesPlainNumber(slot) ? [Math.max(0, slot.min), slot.max] : [0, CONSTANT_COUNT - 1];
  const numbers = (type: "K" | "number", highest: number): readonly [number, number] => [
    tagOperand({ type, value: min }),
    tagOperand({ type, value: highest }),
  ];
  const kinds = [...MEDIA, numbers("K", Math.min(max, CONSTANT_COUNT - 1)), numbers("number", max)];
  return kinds.flatMap(([first, last]) => {
    const offset = (fitArgument(slot, first) ?? Number.NaN) - first;
    return fitArgument(slot, last) === last + offset ? [{ first, count: last - first + 1, offset }] : [];
  });
}

function joinNeighbours(ranges: readonly ArgumentRange[]): ArgumentRange[] {
  const joined: ArgumentRange[] = [];
  for (const range of ranges) {
    const last = joined.at(-1);
    if (last?.offset !== range.offset || last.first + last.count !== range.first) joined.push(range);
    else joined.splice(-1, 1, { ...last, count: last.count + range.count });
  }
  return joined;
}
