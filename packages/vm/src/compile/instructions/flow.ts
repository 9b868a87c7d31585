import { MAX_PARAMETERS } from "@pcd-sdk/core/internal";
import type { Block, Code, Statement } from "../../code/code.ts";
import { OP_MASK, Op, ROW_SIZE, Test } from "../../code/op.ts";
import {
  DEPTH,
  FRAME_CALL_LINE,
  FRAME_LINKAGE,
  FRAME_PARAMETER_COUNT,
  FRAME_RETURN_LINE,
  FRAME_SIZE,
  frameAt,
  MAX_CALL_DEPTH,
} from "../../machine/memory.ts";
import { parameter, requireParameter } from "../operands.ts";
import { accu, Exit, Local, leaveIf, passes, scratch, setAccu } from "../registers.ts";
import type { Wasm } from "../wasm/binary.ts";
import {
  add,
  addressOf,
  and,
  atLeast,
  atMost,
  branch,
  get,
  int,
  load,
  multiply,
  or,
  set,
  shiftLeft,
  shiftRight,
  store,
  subtract,
  when,
} from "../wasm/operators.ts";

import type { Site } from "./translation.ts";

/** The lines that have a label in the function being compiled. */
export type Labels = ReadonlySet<number>;

const frame = get(Local.frame);

export const FIND_FRAME: Wasm = set(Local.frame, addressOf(multiply(load(DEPTH), int(FRAME_SIZE))));

export function lineAfter({ line, instruction }: Statement): number {
  return line + instruction.length;
}

/** Where a JR or JPD goes. */
export function jumpTarget({ ops }: Code, { line }: Statement): number | undefined {
  const row = line * ROW_SIZE;
  return ((ops[row] as number) & OP_MASK) === Op.Jump ? ops[row + 2] : undefined;
}

/** The code of a jump, call or return. Undefined for any other instruction, and for a call of a missing block. */
export function translateFlow(statement: Statement, { code, followsCompare }: Site, labels: Labels): Wasm | undefined {
  const transfer = translateTransfer(code, statement, labels);
  if (transfer === undefined || statement.condition === Test.Always) return transfer;
  return when(passes(statement.condition, followsCompare), transfer);
}

function translateTransfer(code: Code, statement: Statement, labels: Labels): Wasm | undefined {
  const { base } = statement.instruction.info;
  if (base === "EPB" || base === "EFB") return returnToCaller(statement);
  if (base === "CPB" || base === "CFB") {
    const callee = (base === "CPB" ? code.pbs : code.fbs).get(statement.operands[0] as number);
    return callee && statement.operands.length <= 1 + MAX_PARAMETERS ? call(statement, callee, labels) : undefined;
  }
  const target = jumpTarget(code, statement);
  return target === undefined ? undefined : goTo(target, lineAfter(statement), labels);
}

/**
 * Goes on at `target` instead of `next`. A jump forward only puts off the end of the budget, so it need not pass the
 * dispatch, which checks it.
 */
export function goTo(target: number, next: number, labels: Labels): Wasm {
  const moveLimit = set(Local.limit, add(get(Local.limit), int(target - next)));
  if (target >= next && labels.has(target)) return [moveLimit, branch(target)];
  return [moveLimit, set(Local.pc, int(target)), branch(Exit.dispatch)];
}

function call(statement: Statement, callee: Block, labels: Labels): Wasm {
  const { line, operands, instruction } = statement;
  const fill = (word: number, value: Wasm): Wasm => store(frameAt(1) + word, value, frame);
  const pass = (operand: number, number: number): Wasm =>
    instruction.operands[number]?.type === "parameter"
      ? [requireParameter(operand, line), fill(FRAME_PARAMETER_COUNT + number, parameter(operand))]
      : fill(FRAME_PARAMETER_COUNT + number, int(operand));
  return [
    leaveIf(atLeast(load(DEPTH), int(MAX_CALL_DEPTH)), line),
    operands.slice(1).map((operand, position) => pass(operand, position + 1)),
    fill(FRAME_PARAMETER_COUNT, int(operands.length - 1)),
    fill(FRAME_RETURN_LINE, int(lineAfter(statement))),
    fill(FRAME_CALL_LINE, int(line)),
    fill(FRAME_LINKAGE, or(accu, shiftLeft(get(Local.branchTrue), 1))),
    changeDepth(1),
    setAccu(int(1)),
    goTo(callee.entry, lineAfter(statement), labels),
  ];
}

function returnToCaller(statement: Statement): Wasm {
  return [
    leaveIf(atMost(load(DEPTH), int(0)), statement.line),
    set(Local.scratch, load(frameAt(0) + FRAME_LINKAGE, frame)),
    set(Local.accu, and(scratch, int(1))),
    set(Local.branchTrue, shiftRight(scratch, 1)),
    set(Local.pc, load(frameAt(0) + FRAME_RETURN_LINE, frame)),
    set(Local.limit, add(get(Local.limit), subtract(get(Local.pc), int(lineAfter(statement))))),
    changeDepth(-1),
    branch(Exit.dispatch),
  ];
}

function changeDepth(step: 1 | -1): Wasm {
  return [store(DEPTH, add(load(DEPTH), int(step))), set(Local.frame, add(frame, addressOf(int(step * FRAME_SIZE))))];
}
