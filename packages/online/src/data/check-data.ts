import { invalidArgument, requireArray, requireInteger, requireOneOf } from "@pcd-sdk/core";
import { findPlaceProblem, formatPlace, formatRange, limitsOf, parseDataRange } from "./ranges.ts";
import type { DataRun, DataSet, DataStep } from "./types.ts";

export const MAX_WAIT_MS = 86_400_000;
export const CLEARABLE = ["all", "F", "O", "R", "T"] as const;

/** For a data set made in code. One that a file has given always passes. */
export function requireDataSet(data: DataSet): void {
  requireArray("The steps of the data", data?.steps);
  if (data.programId !== undefined && !/^\w+$/.test(data.programId))
    throw invalidArgument("A programId is letters and digits");
  for (const step of data.steps) requireStep(step);
}

function requireStep(step: DataStep): void {
  requireOneOf("A step", step?.kind, ["data", "run", "stop", "restart-cold", "restart-warm", "clear", "wait", "read"]);
  if (step.kind === "data") requireRun(step);
  if (step.kind === "clear") requireOneOf("The media to clear", step.media, CLEARABLE);
  if (step.kind === "wait") requireInteger("The time to wait", step.ms, 0, MAX_WAIT_MS);
  if (step.kind !== "read") return;
  requireArray("The ranges to read", step.ranges);
  for (const range of step.ranges) parseDataRange(formatRange({ ...range }));
}

function requireRun(run: DataRun): void {
  requireArray("The values", run.values);
  requireOneOf("The unit", run.unit ?? "decimal", ["decimal", "hex", "float", "ieee"]);
  const problem = findPlaceProblem(run);
  if (problem) throw invalidArgument(problem);
  for (const [offset, value] of run.values.entries())
    requireInteger(formatPlace(run, offset), value, ...limitsOf(run.type));
}
