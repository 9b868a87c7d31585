import type { CodeLocation } from "@pcd-sdk/core";
import type { Program } from "./program.ts";

/** What the source map says of a program line. Empty where it says nothing. */
export function findSourcePlace(
  { sourceMap }: Pick<Program, "sourceMap">,
  programLine: number,
): Pick<CodeLocation, "file" | "line" | "origin"> {
  const file = sourceMap?.files[sourceMap.file[programLine] ?? -1];
  if (!sourceMap || file === undefined) return {};
  const line = sourceMap.line[programLine];
  const origin = sourceMap.origins[sourceMap.origin[programLine] ?? -1];
  return { file, ...(line ? { line } : {}), ...(origin && { origin }) };
}
