import { existsSync, readdirSync, readFileSync, realpathSync, writeFileSync } from "node:fs";
import { createRequire } from "node:module";
import { join } from "node:path";
import { readManifest } from "./workspace.ts";

/**
 * Libraries that go into our bundles, and so stand in `devDependencies`. Chevrotain is ESM only, and loading its hundreds of
 * modules one by one takes longer than most builds. The entry of jsonc-parser for Node breaks in a user's own bundle.
 */
export const INLINED: readonly string[] = ["chevrotain", "jsonc-parser"];

/** Puts the licences of what the package in `folder` has inlined beside its bundles. */
export function writeInlinedLicences(folder: string, outDir: string): void {
  const licences = new Map<string, string>();
  const collect = (name: string, from: string): void => {
    const library = findLibrary(name, from);
    const file = readdirSync(library).find((entry) => /^licen[cs]e/i.test(entry));
    if (!file) throw new Error(`${name} has no licence file`);
    licences.set(name, `${name}\n\n${readFileSync(join(library, file), "utf8")}`);
    for (const dependency of Object.keys(readManifest(library).dependencies ?? {})) collect(dependency, library);
  };
  const { devDependencies = {} } = readManifest(folder);
  for (const name of INLINED.filter((each) => each in devDependencies)) collect(name, folder);
  // With LICENSE in this name, pnpm would not pack the licence of the workspace.
  if (licences.size > 0) writeFileSync(join(outDir, "THIRD-PARTY-NOTICES.txt"), [...licences.values()].join("\n\n"));
}

/** `require.resolve` cannot tell, since these libraries do not export their manifests. */
function findLibrary(name: string, from: string): string {
  const places = createRequire(join(from, "package.json")).resolve.paths(name) ?? [];
  const folder = places.map((place) => join(place, name)).find(existsSync);
  if (!folder) throw new Error(`${name} is not installed`);
  return realpathSync(folder);
}
