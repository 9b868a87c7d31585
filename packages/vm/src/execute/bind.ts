import type { OperandInfo, OperandType } from "@pcd-sdk/isa";
import type { Binding, Statement } from "../code/code.ts";
import { passes } from "../code/op.ts";
import {
  cellKind,
  formatOperand,
  isCell,
  isItem,
  numberOf,
  tagOperand,
  takesPlainNumber,
  typeOf,
} from "../code/operand.ts";
import { parameterOf } from "../machine/calls.ts";
import { setError } from "../machine/exceptions.ts";
import type { Machine } from "../machine/machine.ts";
import { ACCU, CONSTANT_BASE, CONSTANT_COUNT, ERROR, INDEX, mediumEnd, RESULT } from "../machine/memory.ts";

const TWINS: Partial<Record<OperandType, OperandType>> = { I: "O", T: "C", DB: "TEXT" };

export function conditionHolds(machine: Machine, { condition }: Statement): boolean {
  return passes(condition, machine.get(ACCU), machine.get(RESULT), machine.get(ERROR));
}

/**
 * The statement's operands with FB parameters filled in and the index register added. Where that gives no valid
 * operand, this sets the Error flag and returns undefined, and the instruction must do nothing.
 */
export function bindOperands(machine: Machine, statement: Statement): readonly number[] | undefined {
  const bound = statement.operands.slice();
  for (const binding of statement.bindings) {
    const { position } = binding;
    const written = bound[position] as number;
    let operand = binding.isParameter ? bindParameter(machine, binding, written) : written;
    if (
      operand !== undefined &&
      binding.isIndexed &&
      !isItemOrPosition(statement, position === 0 ? operand : bound[1])
    ) {
      operand = addIndex(machine, operand);
    }
    if (operand === undefined) return undefined;
    bound[position] = operand;
  }
  return bound;
}

/** TFRX indexes its register, timer or counter. In first place that is no item, and in last place it follows none. */
function isItemOrPosition({ instruction }: Statement, deciding: number | undefined): boolean {
  return instruction.info.base === "TFR" && isItem(deciding ?? 0);
}

function bindParameter(machine: Machine, { slot, cellKinds }: Binding, number: number): number | undefined {
  const argument = parameterOf(machine, number);
  if (argument === undefined) {
    setError(machine, `The call has no parameter ${number}`);
    return undefined;
  }
  if (cellKind(argument) & cellKinds) return argument;
  const operand = fitArgument(slot, argument);
  if (operand === undefined) {
    setError(machine, `Parameter ${number} is ${formatOperand(argument)}, which cannot be the ${slot.name}`);
  }
  return operand;
}

/** What a call's argument means in the place where the FB uses it. */
export function fitArgument(slot: OperandInfo, argument: number): number | undefined {
  if (slot.kind === "argument") return argument;
  const type = typeOf(argument);
  const value = numberOf(argument);
  if (takesPlainNumber(slot)) {
    // A parameter has 16 bits, which the instruction reads with or without a sign.
    const number = slot.min < 0 ? (value << 16) >> 16 : value & 0xffff;
    const fits = type === "number" || isAmong(type, slot.aliases);
    return fits && number >= slot.min && number <= slot.max ? number : undefined;
  }
  if (isAmong(type, slot.types)) return argument;
  return type === "number" || type === "K" ? retypeNumber(slot, value) : undefined;
}

function retypeNumber({ kind, types }: OperandInfo, value: number): number | undefined {
  if (value < 0) return undefined;
  if (kind === "field") return value <= 1 ? tagOperand({ type: "W", value }) : undefined;
  if (types.includes("K")) return value < CONSTANT_COUNT ? CONSTANT_BASE + value : undefined;
  return types[0] === "TEXT" ? tagOperand({ type: "TEXT", value }) : undefined;
}

function isAmong(type: OperandType, types: readonly OperandType[]): boolean {
  return types.includes(type) || types.includes(TWINS[type] ?? type);
}

function addIndex(machine: Machine, operand: number): number | undefined {
  const index = machine.get(INDEX);
  if (!isCell(operand)) return operand + index;
  if (operand >= CONSTANT_BASE) return operand;
  if (operand + index < mediumEnd(operand)) return operand + index;
  setError(machine, `${formatOperand(operand)} plus the index register lies outside the medium`);
  return undefined;
}
