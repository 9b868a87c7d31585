// Builds every package whose sources, or whose dependencies' sources, have changed. `--no-types` is much quicker.
import { join } from "node:path";
import { build, type Options } from "tsup";
import { BROWSER_OPTIONS, BUNDLE_OPTIONS } from "./bundle-options.ts";
import { demoteInternals } from "./declarations.ts";
import { writeInlinedLicences } from "./inlined.ts";
import { buildUnlessCurrent, digestOf } from "./stamps.ts";
import { setup as bundleViewerAssets } from "./viewer-assets.ts";
import { FLOORS, hasBrowserBuild, ROOT, SCOPE, type WorkspacePackage, workspacePackages } from "./workspace.ts";

const withTypes = !process.argv.includes("--no-types");
const digests = new Map<string, string>();

async function buildPackage(target: WorkspacePackage): Promise<void> {
  const { name, folder, manifest, entries } = target;
  const below = Object.keys(manifest.dependencies ?? {}).map((dependency) => digests.get(dependency) ?? "");
  const digest = digestOf(target, below);
  digests.set(SCOPE + name, digest);
  const outDir = join(folder, "dist");
  const isCommand = manifest.bin !== undefined;
  const sources = isCommand ? Object.keys(manifest.bin) : entries;
  const browserEntries = entries.filter((entry) => hasBrowserBuild(manifest, entry === "index" ? "." : `./${entry}`));
  const optionsFor = (names: readonly string[]): Options => ({
    ...BUNDLE_OPTIONS,
    entry: Object.fromEntries(names.map((entry) => [entry, join(folder, "src", `${entry}.ts`)])),
    tsconfig: join(ROOT, "tsconfig.build.json"),
    external: Object.keys({ ...manifest.dependencies, ...manifest.peerDependencies }),
  });
  await buildUnlessCurrent(name, outDir, withTypes ? `${digest} with types` : digest, async () => {
    await build({
      ...optionsFor(sources),
      ...(isCommand ? { format: "esm" } : { dts: withTypes }),
      outDir,
      clean: true,
    });
    if (browserEntries.length > 0) {
      await build({ ...optionsFor(browserEntries), ...BROWSER_OPTIONS, outDir: join(outDir, "browser") });
    }
    writeInlinedLicences(folder, outDir);
    demoteInternals(outDir);
    console.log(`built ${manifest.name}`);
  });
}

await bundleViewerAssets();
const packages = workspacePackages();
for (const floor of FLOORS.keys()) {
  await Promise.all(packages.filter((candidate) => candidate.floor === floor).map(buildPackage));
}
