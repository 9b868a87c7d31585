// Builds every package whose sources, or whose dependencies' sources, have changed. `--no-types` is much quicker.
import { createHash } from "node:crypto";
import { existsSync, mkdirSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { build } from "tsup";
import { BUNDLE_OPTIONS } from "./bundle-options.ts";
import { setup as bundleViewerAssets } from "./viewer-assets.ts";
import { FLOORS, filesBelow, ROOT, SCOPE, type WorkspacePackage, workspacePackages } from "./workspace.ts";

const withTypes = !process.argv.includes("--no-types");
const STAMPS = join(ROOT, "node_modules/.cache/pcd-build");
const COMMON_INPUTS = ["pnpm-lock.yaml", "tsconfig.base.json", "scripts/build.ts", "scripts/bundle-options.ts"];
const digests = new Map<string, string>();

function digestOf({ folder, manifest }: WorkspacePackage): string {
  const hash = createHash("sha256");
  const inputs = [...COMMON_INPUTS.map((file) => join(ROOT, file)), join(folder, "package.json")];
  for (const file of [...inputs, ...filesBelow(join(folder, "src"), /./)]) hash.update(file).update(readFileSync(file));
  for (const dependency of Object.keys(manifest.dependencies ?? {})) hash.update(digests.get(dependency) ?? "");
  return hash.digest("hex");
}

async function buildPackage(target: WorkspacePackage): Promise<void> {
  const { name, folder, manifest, entries } = target;
  const digest = digestOf(target);
  digests.set(SCOPE + name, digest);
  const stampFile = join(STAMPS, name);
  const stamp = existsSync(stampFile) && existsSync(join(folder, "dist")) ? readFileSync(stampFile, "utf8") : "";
  const wanted = withTypes ? `${digest} with types` : digest;
  if (stamp.startsWith(wanted)) return;

  writeFileSync(stampFile, "");
  const isCommand = manifest.bin !== undefined;
  const sources = isCommand ? Object.keys(manifest.bin) : entries;
  await build({
    ...BUNDLE_OPTIONS,
    ...(isCommand ? { format: "esm" } : { dts: withTypes }),
    entry: Object.fromEntries(sources.map((entry) => [entry, join(folder, "src", `${entry}.ts`)])),
    outDir: join(folder, "dist"),
    tsconfig: join(ROOT, "tsconfig.base.json"),
    external: Object.keys({ ...manifest.dependencies, ...manifest.peerDependencies }),
    clean: true,
  });
  writeFileSync(stampFile, wanted);
  console.log(`built ${manifest.name}`);
}

await bundleViewerAssets();
mkdirSync(STAMPS, { recursive: true });
const packages = workspacePackages();
for (const floor of FLOORS.keys()) {
  await Promise.all(packages.filter((candidate) => candidate.floor === floor).map(buildPackage));
}
