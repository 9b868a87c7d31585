import { type Expression, typeOfResult } from "@pcd-sdk/symbols/syntax";
import type { Operand } from "./operand.ts";

type Typed = Pick<Operand, "type" | "format" | "isOpaque">;
type LookUp = (name: string) => Operand | undefined;

const FLOAT_FUNCTIONS: ReadonlyMap<string, Operand["format"]> = new Map([
  ["IFP", "float"],
  ["IFPE", "ieee"],
  ["EIFP", "ieee"],
  ["IEEE", "ieee"],
]);

/** `Table+3`, `3+Table` and `Table[3]` have the type of `Table`. The distance between two addresses is a constant. */
export function typeOfExpression(expression: Expression, lookUp: LookUp): Typed {
  switch (expression.kind) {
    case "name":
      return lookUp(expression.name) ?? { type: undefined };
    case "float":
      return { type: "K", format: expression.isIeee ? "ieee" : "float" };
    case "prefixed":
      return expression.prefix === "K"
        ? { ...typeOfExpression(expression.operand, lookUp), type: "K" }
        : { type: expression.prefix };
    case "unary":
      return typeOfExpression(expression.operand, lookUp);
    case "call":
      return expression.name === "" && expression.operands[0]
        ? typeOfExpression(expression.operands[0], lookUp)
        : { type: "K", format: FLOAT_FUNCTIONS.get(expression.name) };
    case "element":
    case "binary":
      return typeOfChain(expression, lookUp);
    default:
      return { type: "K" };
  }
}

/** A loop, since the parser limits brackets but not the number of terms. */
function typeOfChain(expression: Expression, lookUp: LookUp): Typed {
  const operations: Extract<Expression, { kind: "binary" }>[] = [];
  let first = expression;
  while (first.kind === "binary" || first.kind === "element") {
    if (first.kind === "binary") operations.push(first);
    first = first.kind === "binary" ? first.left : first.array;
  }
  let result = typeOfExpression(first, lookUp);
  for (const { operator, right } of operations.reverse()) {
    if (result.type === undefined) break;
    const term = typeOfExpression(right, lookUp);
    const type = typeOfResult(operator, result.type, term.type) ?? "K";
    if (type === "K") result = { type };
    else if (type !== result.type) result = term;
  }
  return result;
}
