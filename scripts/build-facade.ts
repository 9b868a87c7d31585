// Builds all packages into the root's dist folder. npm runs this when the repository is installed from git.
import { rmSync } from "node:fs";
import { join } from "node:path";
import { build } from "tsup";
import { BROWSER_OPTIONS, BUNDLE_OPTIONS } from "./bundle-options.ts";
import { demoteInternals, emitDeclarations } from "./declarations.ts";
import { writeInlinedLicences } from "./inlined.ts";
import { buildUnlessCurrent, digestOf } from "./stamps.ts";
import { setup as bundleViewerAssets } from "./viewer-assets.ts";
import { hasBrowserBuild, ROOT, readManifest, workspacePackages } from "./workspace.ts";

const packages = workspacePackages();
const sources = packages.flatMap(({ name, folder, entries }) =>
  entries.map((entry) => ({
    subpath: entry === "index" ? name : `${name}/${entry}`,
    file: join(folder, "src", `${entry}.ts`),
  })),
);
const entriesOf = (chosen: typeof sources): Record<string, string> =>
  Object.fromEntries(chosen.map(({ subpath, file }) => [subpath.replace("/", "-"), file]));
const libraries = entriesOf(sources);
const browserLibraries = entriesOf(
  sources.filter(({ subpath }) => hasBrowserBuild(readManifest(ROOT), `./${subpath}`)),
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
  await build({ ...options, ...BROWSER_OPTIONS, entry: browserLibraries, outDir: join(outDir, "browser") });
  writeInlinedLicences(ROOT, outDir);
  const unbundled = join(outDir, "declarations");
  await build({ ...options, ...emitDeclarations(libraries, unbundled), dts: { only: true } });
  rmSync(unbundled, { recursive: true });
  demoteInternals(outDir);
});
