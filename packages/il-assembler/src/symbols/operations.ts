import type { OperandType } from "@pcd-sdk/isa";
import { type Operator, typeOfResult } from "@pcd-sdk/symbols/syntax";
import { LIMITS } from "../limits.ts";
import { Finding } from "../reporter.ts";
import type { Place } from "../source/line.ts";
import { combineLinks, floatValue, namedValue, plainValue, type Value } from "./value.ts";

/** Returns the value if it is a whole number or an address, and throws a finding otherwise. */
export function requireInteger(value: Value, place: Place): Value {
  if (value.text === undefined && value.float === undefined && value.type !== "parameter") return value;
  const kind = value.type === "parameter" ? "an FB parameter" : value.text === undefined ? "a float" : "a string";
  throw new Finding("il/invalid-value", `Expected a whole number or an address, but this is ${kind}`, place);
}

export function applyPrefix(prefix: string, operand: Value, place: Place): Value {
  const type = prefix === "=" ? "parameter" : (prefix as OperandType);
  // A macro may write `K value` and be handed `= 1`, which stays a parameter, or a float for LD.
  if (operand.type === "parameter" || (type === "K" && operand.float !== undefined)) return operand;
  const { link, symbol, size } = requireInteger(operand, place);
  if (type === operand.type) return operand;
  const value = namedValue(link, type, symbol);
  value.size = size;
  return value;
}

export function applyUnary(operator: "+" | "-" | "!", operand: Value, place: Place): Value {
  if (operator === "+") return operand;
  if (operator === "!") return applyBinary("^", operand, plainValue(-1), place);
  if (operand.float === undefined) return applyBinary("-", plainValue(0), operand, place);
  return floatValue(-operand.float, operand.format === "ieee" ? "ieee" : "ffp", place);
}

export function applyBinary(operator: Operator, left: Value, right: Value, place: Place): Value {
  if (left.text !== undefined && right.text !== undefined && (operator === "=" || operator === "<>")) {
    return plainValue(Number((left.text === right.text) === (operator === "=")));
  }
  const link = combineLinks(operator, requireInteger(left, place).link, requireInteger(right, place).link);
  if (link === undefined) throw new Finding("il/invalid-value", "Division by zero", place);
  const size = typeof link === "object" && link.kind === "operation" ? left.size + right.size + 1 : 0;
  if (size > LIMITS.valueDepth) {
    throw new Finding(
      "il/limit-exceeded",
      `The value leaves more than ${LIMITS.valueDepth} operations to the linker`,
      place,
    );
  }
  const main = mainSide(left, right);
  const type = resultType(operator, left, right);
  const isShifted = operator === "+" || (operator === "-" && !right.routine);
  const routine = isShifted ? (left.routine ?? right.routine) : undefined;
  const format = type === "R" ? main.format : undefined;
  return {
    link,
    type,
    format,
    float: undefined,
    text: undefined,
    ram: main.ram,
    count: undefined,
    routine,
    symbol: main.symbol,
    size,
  };
}

/** The side that an operation is about: the address in `Offset + Table`. */
export function mainSide(left: Value, right: Value): Value {
  const isConstant = (value: Value): boolean => value.type === "number" || value.type === "K";
  return isConstant(left) && (!isConstant(right) || left.symbol < 0) ? right : left;
}

function resultType(operator: Operator, left: Value, right: Value): OperandType | undefined {
  const typed = (value: Value) => (value.type === "number" ? undefined : (value.type ?? "unknown"));
  const isOneUnknown = left.type === undefined || right.type === undefined;
  if (isOneUnknown && (operator === "-" || mainSide(left, right).type === undefined)) return undefined;
  const type = typeOfResult(operator, typed(left), typed(right));
  return type === "unknown" ? undefined : (type ?? "number");
}
