// Builds all packages into the root's dist folder. npm runs this when the repository is installed from git.
import { rmSync } from "node:fs";
import { join } from "node:path";
import { build } from "tsup";
import { BUNDLE_OPTIONS } from "./bundle-options.ts";
import { emitDeclarations } from "./declarations.ts";
import { writeInlinedLicences } from "./inlined.ts";
import { buildUnlessCurrent, digestOf } from "./stamps.ts";
import { setup as bundleViewerAssets } from "./viewer-assets.ts";
import { ROOT, workspacePackages } from "./workspace.ts";

const packages = workspacePackages();
const libraries = Object.fromEntries(
  packages.flatMap(({ name, folder, entries }) =>
    entries.map((entry) => [entry === "index" ? name : `${name}-${entry}`, join(folder, "src", `${entry}.ts`)]),
  ),
);
const outDir = join(ROOT, "dist");
// The root's `paths` lead sibling imports to their sources, so this needs no pnpm workspace.
const options = { ...BUNDLE_OPTIONS, outDir, tsconfig: join(ROOT, "tsconfig.json") };

await bundleViewerAssets();
// npm runs this twice for one install.
await buildUnlessCurrent("facade", outDir, packages.map((each) => digestOf(each)).join(), async () => {
  rmSync(outDir, { recursive: true, force: true });
  await build({ ...options, format: "cjs", entry: libraries });
  await build({ ...options, format: "esm", entry: { ...libraries, pcd: join(ROOT, "packages/cli/src/pcd.ts") } });
  writeInlinedLicences(ROOT, outDir);
  const unbundled = join(outDir, "declarations");
  await build({ ...options, ...emitDeclarations(libraries, unbundled), dts: { only: true } });
  rmSync(unbundled, { recursive: true });
});
