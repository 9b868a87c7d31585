import { existsSync } from "node:fs";
import { delimiter, join } from "node:path";

/**
 * Finds a program on PATH. Use `describe.skipIf(program.missing)`: without the program the tests show as skipped, and
 * under CI the file fails instead.
 */
export function systemProgram(name: string) {
  const path = (process.env.PATH ?? "")
    .split(delimiter)
    .map((folder) => join(folder, name))
    .find((candidate) => existsSync(candidate));
  if (path === undefined && process.env.CI) throw new Error(`${name} is not installed, and CI must not skip its tests`);
  return { path: path ?? name, missing: path === undefined };
}
