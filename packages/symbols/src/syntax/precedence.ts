import type { Expression, Operator } from "./tree.ts";

const PRECEDENCE: Readonly<Record<Operator, number>> = {
  "*": 5,
  "/": 5,
  "%": 5,
  "+": 4,
  "-": 4,
  "<<": 3,
  ">>": 3,
  "&": 2,
  "^": 2,
  "|": 2,
  "=": 1,
  "<>": 1,
  "<": 1,
  "<=": 1,
  ">": 1,
  ">=": 1,
};

/** An operator and the operand on its right. */
export interface Step {
  readonly operator: Operator;
  readonly operand: Expression;
}

/** Takes the steps that bind tighter than `floor` off the end of `steps`, which holds the last step first. */
export function groupByPrecedence(first: Expression, steps: Step[], floor: number): Expression {
  let left = first;
  for (let step = steps.at(-1); step && PRECEDENCE[step.operator] > floor; step = steps.at(-1)) {
    steps.pop();
    const right = groupByPrecedence(step.operand, steps, PRECEDENCE[step.operator]);
    left = { kind: "binary", operator: step.operator, left, right, column: left.column };
  }
  return left;
}
