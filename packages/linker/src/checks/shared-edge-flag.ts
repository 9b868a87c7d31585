import type { Position } from "@pcd-sdk/core";
import { positionAt } from "../unit.ts";
import { type Check, type CheckContext, describeOperand } from "./check-context.ts";

/** DYN keeps the last state in its flag. Two that share one see edges that never were, or miss them. */
export function checkEdgeFlags({ findings }: CheckContext): Check {
  const firsts = new Map<number, Position>();
  return {
    concerns: ({ mnemonic }) => mnemonic === "DYN",
    visit(unit, statement, [flag]) {
      if (!flag) return;
      const at = positionAt(unit, statement.line);
      const first = firsts.get(flag.address);
      if (!first) firsts.set(flag.address, at);
      else
        findings.addClash(
          "link/shared-dyn-flag",
          `${describeOperand(unit, statement, flag)} is the flag of two DYN instructions`,
          at,
          first,
        );
    },
  };
}
