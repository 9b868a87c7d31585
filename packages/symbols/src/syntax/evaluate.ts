import type { SymbolType } from "@pcd-sdk/core";
import { orUndefined } from "@pcd-sdk/core/internal";
import { applyOperator } from "./operators.ts";
import { encodeQuoted, packCharacters } from "./strings.ts";
import type { Expression, Operator } from "./tree.ts";
import { TYPE_WORDS } from "./words.ts";

const MAX_DEPTH = 1000;

/** An address or a number. */
export interface Constant {
  readonly type?: SymbolType | undefined;
  /** For a float, the number itself rather than its bits. */
  readonly value: number;
  readonly format?: "ffp" | "ieee" | undefined;
}

type Lookup = (name: string) => Constant | undefined;

/** The value of an expression in a symbol table. Undefined where it takes the assembler or the linker to know it. */
export function evaluateExpression(
  expression: Expression,
  lookup: (name: string) => Constant | undefined,
): Constant | undefined {
  return evaluate(expression, lookup, 0);
}

function evaluate(expression: Expression, lookup: Lookup, depth: number): Constant | undefined {
  if (depth > MAX_DEPTH) return undefined;
  const inner = (part: Expression): Constant | undefined => evaluate(part, lookup, depth + 1);
  switch (expression.kind) {
    case "integer":
      return { value: expression.value };
    case "float":
      return { value: expression.value, format: expression.isIeee ? "ieee" : "ffp" };
    case "characters":
      return characters(expression.text);
    case "name":
      return lookup(expression.name);
    case "prefixed": {
      const operand = inner(expression.operand);
      const type = TYPE_WORDS.get(expression.prefix);
      return operand && type && { ...operand, type };
    }
    case "element":
      return combine("+", inner(expression.array), inner(expression.index));
    case "unary": {
      const operand = inner(expression.operand);
      if (expression.operator === "+") return operand;
      if (expression.operator === "!") return combine("^", operand, { value: -1 });
      return operand?.format ? { ...operand, value: -operand.value } : combine("-", { value: 0 }, operand);
    }
    case "binary":
      return combine(expression.operator, inner(expression.left), inner(expression.right));
    default:
      return undefined;
  }
}

function combine(operator: Operator, left: Constant | undefined, right: Constant | undefined): Constant | undefined {
  if (!left || !right || left.format || right.format) return undefined;
  const value = applyOperator(operator, left.value, right.value);
  if (value === undefined) return undefined;
  const type = typeOfResult(operator, left.type, right.type);
  return type ? { type, value } : { value };
}

/**
 * The type of an operation's result. A comparison, and the distance between two addresses, are plain numbers. @internal
 */
export function typeOfResult<T extends string>(
  operator: Operator,
  left: T | undefined,
  right: T | undefined,
): T | undefined {
  if (COMPARISONS.has(operator) || (operator === "-" && left === right && left !== "K")) return undefined;
  return left === "K" ? (right ?? left) : (left ?? right);
}

const COMPARISONS: ReadonlySet<Operator> = new Set(["=", "<>", "<", "<=", ">", ">="]);

function characters(text: string): Constant | undefined {
  const value = orUndefined(() => packCharacters(encodeQuoted(text)));
  return value === undefined ? undefined : { value };
}
