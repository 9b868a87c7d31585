import { spaceOf } from "@pcd-sdk/core/internal";
import type { WriteProtection } from "@pcd-sdk/sbus/virtual";
import type { DataStep } from "./types.ts";

/** The first step that DEFWPR or DEFWPH would refuse, in the status that the commands before it bring about. */
export function findProtectedStep(
  steps: readonly DataStep[],
  protections: readonly WriteProtection[],
  startsInRun: boolean,
): { step: DataStep; reason: string } | undefined {
  let isRunning = startsInRun;
  for (const step of steps) {
    if (step.kind === "stop") isRunning = false;
    if (step.kind === "run" || step.kind === "restart-cold" || step.kind === "restart-warm") isRunning = true;
    const found = protections.find((protection) => protection.inRun === isRunning && touches(step, protection));
    if (!found) continue;
    const when = isRunning ? "in Run (DEFWPR)" : "in Stop and Halt (DEFWPH)";
    const type = step.kind === "data" ? step.type : found.type;
    return { step, reason: `the program protects ${type}0 to ${type}${found.last} ${when}` };
  }
  return undefined;
}

function touches(step: DataStep, { type, last }: WriteProtection): boolean {
  if (step.kind === "clear") return step.media === "all" || step.media === type;
  if (step.kind !== "data" || step.values.length === 0) return false;
  return spaceOf(step.type) === spaceOf(type) && step.start <= last;
}
