import type { Operator } from "./tree.ts";

const OPERATIONS: Readonly<Record<Operator, (left: number, right: number) => number | undefined>> = {
  "+": (left, right) => (left + right) | 0,
  "-": (left, right) => (left - right) | 0,
  "*": Math.imul,
  "/": (left, right) => (right === 0 ? undefined : (left / right) | 0),
  "%": (left, right) => (right === 0 ? undefined : (left % right) | 0),
  "<<": (left, right) => (right >>> 0 > 31 ? 0 : left << right),
  ">>": (left, right) => (right >>> 0 > 31 ? 0 : (left >>> right) | 0),
  "&": (left, right) => left & right,
  "^": (left, right) => left ^ right,
  "|": (left, right) => left | right,
  "=": (left, right) => Number(left === right),
  "<>": (left, right) => Number(left !== right),
  "<": (left, right) => Number(left < right),
  "<=": (left, right) => Number(left <= right),
  ">": (left, right) => Number(left > right),
  ">=": (left, right) => Number(left >= right),
};

/** Calculates in 32 bits as IL does. Undefined for a division by zero. @internal */
export function applyOperator(operator: Operator, left: number, right: number): number | undefined {
  return OPERATIONS[operator](left | 0, right | 0);
}
