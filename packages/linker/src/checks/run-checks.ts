import { accessesOf, INSTRUCTIONS } from "@pcd-sdk/isa";
import type { ItemSizes } from "../data/item-sizes.ts";
import { checkArguments } from "./arguments.ts";
import type { CheckContext } from "./check-context.ts";
import { checkDoubleOutputs } from "./double-output.ts";
import { checkDynamicUse } from "./dynamic-use.ts";
import { checkGraftecLinks } from "./graftec-links.ts";
import { checkJumps } from "./jumps.ts";
import { checkLimits } from "./limits.ts";
import { checkReferences } from "./references.ts";
import { checkEdgeFlags } from "./shared-edge-flag.ts";

const CHECKS = [
  checkLimits,
  checkReferences,
  checkArguments,
  checkJumps,
  checkGraftecLinks,
  checkEdgeFlags,
  checkDoubleOutputs,
  checkDynamicUse,
];

export function runChecks(context: CheckContext, itemSizes: ItemSizes): void {
  const checks = CHECKS.map((create) => create(context));
  const concerned = new Map(
    INSTRUCTIONS.map((info) => [info, checks.filter((check) => check.concerns?.(info) ?? true)]),
  );
  for (const unit of context.units) {
    const itemSize = itemSizes(unit);
    unit.statements.forEach((statement) => {
      const accesses = accessesOf(statement, itemSize);
      for (const check of concerned.get(statement.info) ?? checks) check.visit(unit, statement, accesses);
    });
  }
  for (const check of checks) check.finish?.();
}
