import { cellKey, formatPlace } from "./ranges.ts";
import type { DataStep } from "./types.ts";

/**
 * The lines that undo a value of an earlier one. Ranges such as `R0-99 R12H` save a place twice, and an edit of the
 * first is then lost. After a command, another value is the purpose of a script.
 */
export function findOverwrites(steps: readonly DataStep[]): { message: string; line: number }[] {
  const given = new Map<string, { value: number; line: number }>();
  const found: { message: string; line: number }[] = [];
  for (const { line = 1, ...step } of steps) {
    if (step.kind !== "data") {
      given.clear();
      continue;
    }
    for (const [offset, value] of step.values.entries()) {
      const key = cellKey(step, offset);
      const earlier = given.get(key);
      given.set(key, { value, line });
      if (!earlier || earlier.value === value || found.at(-1)?.line === line) continue;
      const message = `${formatPlace(step, offset)} has another value in line ${earlier.line}, which this line overwrites`;
      found.push({ message, line });
    }
  }
  return found;
}
