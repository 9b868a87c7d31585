import { createHash } from "node:crypto";
import { existsSync, mkdirSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { filesBelow, ROOT, type WorkspacePackage } from "./workspace.ts";

const STAMPS = join(ROOT, "node_modules/.cache/pcd-build");
const COMMON_INPUTS = [
  ...["package.json", "pnpm-lock.yaml", "tsconfig.base.json", "tsconfig.build.json"].map((file) => join(ROOT, file)),
  ...filesBelow(join(ROOT, "scripts"), /(build.*|bundle-options|declarations|inlined)\.ts$/),
];

/** A digest of a package's sources, of the way in which it is built, and of `others`. */
export function digestOf({ folder }: WorkspacePackage, others: readonly string[] = []): string {
  const hash = createHash("sha256").update(others.join());
  for (const file of [...COMMON_INPUTS, join(folder, "package.json"), ...filesBelow(join(folder, "src"), /./)]) {
    hash.update(file).update(readFileSync(file));
  }
  return hash.digest("hex");
}

/** Runs `work` unless `outDir` was last built under a stamp that begins with `stamp`. */
export async function buildUnlessCurrent(
  name: string,
  outDir: string,
  stamp: string,
  work: () => Promise<void>,
): Promise<void> {
  const file = join(STAMPS, name);
  if (existsSync(file) && existsSync(outDir) && readFileSync(file, "utf8").startsWith(stamp)) return;
  mkdirSync(STAMPS, { recursive: true });
  writeFileSync(file, "");
  await work();
  writeFileSync(file, stamp);
}
