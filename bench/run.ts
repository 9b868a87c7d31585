// Measures each figure beside its baseline. `npm run bench -- vm client` picks the groups whose names begin so.
import { execFileSync } from "node:child_process";
import { mkdirSync, mkdtempSync, rmSync, symlinkSync, writeFileSync } from "node:fs";
import { cpus, loadavg, tmpdir } from "node:os";
import { join } from "node:path";
import { build } from "tsup";
import { ROOT, SCOPE, workspacePackages } from "../scripts/workspace.ts";
import { formatTable, GROUP_NAMES, holds, type Row } from "./table.ts";

const GROUP_TIMEOUT_MS = 600_000;

/** The jobs run in plain Node, in a folder where the built packages are installed as a user has them. */
async function install(folder: string): Promise<void> {
  mkdirSync(join(folder, "node_modules", SCOPE), { recursive: true });
  for (const { folder: source, manifest } of workspacePackages()) {
    symlinkSync(source, join(folder, "node_modules", manifest.name), "junction");
  }
  writeFileSync(join(folder, "package.json"), JSON.stringify({ type: "module" }));
  await build({
    config: false,
    silent: true,
    entry: { job: join(ROOT, "bench/job.ts") },
    outDir: folder,
    format: "esm",
    outExtension: () => ({ js: ".js" }),
    target: "node20",
    tsconfig: join(ROOT, "tsconfig.base.json"),
    external: [new RegExp(`^${SCOPE}`)],
  });
}

function measure(folder: string, group: string): Row[] {
  console.error(`Measuring ${group}`);
  try {
    const output = execFileSync(process.execPath, ["--expose-gc", "job.js", group], {
      cwd: folder,
      encoding: "utf8",
      stdio: ["ignore", "pipe", "inherit"],
      timeout: GROUP_TIMEOUT_MS,
    });
    return JSON.parse(output);
  } catch {
    console.error(`${group} could not be measured`);
    process.exitCode = 1;
    return [];
  }
}

const wanted = process.argv.slice(2);
const unknown = wanted.find((prefix) => !GROUP_NAMES.some((name) => name.startsWith(prefix)));
if (unknown !== undefined) {
  console.error(`No group begins with ${unknown}. The groups are ${GROUP_NAMES.join(", ")}.`);
  process.exit(2);
}
const groups = GROUP_NAMES.filter((name) => wanted.length === 0 || wanted.some((prefix) => name.startsWith(prefix)));
const hardware = `${cpus()[0]?.model}, ${cpus().length} cores, ${process.platform}, Node ${process.versions.node}`;
const load = loadavg()[0]?.toFixed(1);
const folder = mkdtempSync(join(tmpdir(), "pcd-bench-"));
try {
  await install(folder);
  const rows = groups.flatMap((group) => measure(folder, group));
  console.log(`${formatTable(rows)}\n\nMeasured on ${hardware}, with a load average of ${load} at the start.`);
  if (rows.some((row) => holds(row) === false)) process.exitCode = 1;
} finally {
  rmSync(folder, { recursive: true, force: true });
}
