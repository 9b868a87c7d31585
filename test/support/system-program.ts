import { spawnSync } from "node:child_process";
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

/** The system's Python, which is the one that sees apt's modules. It counts as missing without one of these. */
export function systemPython(...modules: string[]) {
  const path = "/usr/bin/python3";
  const missing = spawnSync(path, ["-c", `import ${modules.join(", ")}`]).status !== 0;
  if (missing && process.env.CI)
    throw new Error(`${path} lacks ${modules.join(" or ")}, and CI must not skip its tests`);
  return { path, missing };
}
