import type { Expression } from "@pcd-sdk/symbols/syntax";

const COMPARISONS: ReadonlySet<string> = new Set(["=", "<>", "<", "<=", ">", ">="]);
const BITWISE: ReadonlySet<string> = new Set(["&", "^", "|"]);

/** Why a condition does not mean what it seems to, if it reads `&`, `|` or `!` as logical operators. */
export function findDoubt(condition: Expression): string | undefined {
  const pending = [condition];
  for (let node = pending.pop(); node; node = pending.pop()) {
    if (node.kind === "unary" && node.operator === "!" && uses(node.operand, COMPARISONS)) {
      return "! inverts every bit, so it leaves a true comparison true: use $IFN or the opposite comparison";
    }
    if (node.kind !== "binary") continue;
    const { left, right } = node;
    if (uses(node, COMPARISONS) && uses(left, COMPARISONS) && left.kind === "binary" && uses(left.right, BITWISE)) {
      return "&, ^ and | bind tighter than comparisons: write (a = 1) | (b = 2)";
    }
    pending.push(left, right);
  }
  return undefined;
}

function uses(expression: Expression, operators: ReadonlySet<string>): boolean {
  return expression.kind === "binary" && operators.has(expression.operator);
}
