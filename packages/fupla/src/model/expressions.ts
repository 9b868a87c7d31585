import { symbolKey } from "@pcd-sdk/core";
import { namesInGroup } from "@pcd-sdk/core/internal";
import { checkSymbolName } from "@pcd-sdk/symbols";
import type { FuplaSymbol } from "./document.ts";

/** Whether the name of a row is an expression that a user typed on a connector, such as `Base+3` or `Stages[1]`. */
export function isTypedExpression({ name, expression, hidden }: FuplaSymbol): boolean {
  // A page export does not say which rows are hidden.
  return hidden ? checkSymbolName(name) !== undefined : expression.trim() === "" && /[+[]/.test(name);
}

/** The full names that `name` may stand for in the expression of `owner`: those in its groups, the innermost first. */
export function candidateNames(name: string, owner: string): string[] {
  const names = namesInGroup(name, owner.slice(0, owner.lastIndexOf(".") + 1));
  return name.startsWith(".") ? names : names.filter((candidate) => symbolKey(candidate) !== symbolKey(owner));
}
