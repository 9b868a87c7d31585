// Bundles the viewer's browser code into a module of strings, which every way of building or testing can import.
import { createHash } from "node:crypto";
import { existsSync, mkdtempSync, readFileSync, renameSync, rmSync, writeFileSync } from "node:fs";
import { createRequire } from "node:module";
import { tmpdir } from "node:os";
import { dirname, join } from "node:path";
import { filesBelow, ROOT } from "./workspace.ts";

const VIEWER = join(ROOT, "packages/viewer");
const BROWSER = join(VIEWER, "browser");
const OUTPUT = join(VIEWER, "src/browser-assets.js");

const read = (...path: string[]): string => readFileSync(join(...path), "utf8");
const styles = (...names: string[]): string => names.map((name) => read(BROWSER, "styles", `${name}.css`)).join("\n");

async function bundleScripts(): Promise<{ live: string; site: string }> {
  const { build } = await import("tsup");
  const outDir = mkdtempSync(join(tmpdir(), "pcd-viewer-"));
  try {
    await build({
      config: false,
      entry: { live: join(BROWSER, "live/main.ts"), site: join(BROWSER, "site.ts") },
      format: "iife",
      platform: "browser",
      target: "es2022",
      tsconfig: join(BROWSER, "tsconfig.json"),
      noExternal: ["uplot"],
      minify: true,
      silent: true,
      outDir,
    });
    return { live: read(outDir, "live.global.js"), site: read(outDir, "site.global.js") };
  } finally {
    rmSync(outDir, { recursive: true, force: true });
  }
}

/** Does nothing while the module is up to date. As `setup` it is also vitest's global setup. */
export async function setup(): Promise<void> {
  const uplot = dirname(createRequire(join(VIEWER, "package.json")).resolve("uplot/package.json"));
  const inputs = [
    ...filesBelow(BROWSER, /./),
    join(VIEWER, "src/live/protocol.ts"),
    join(ROOT, "scripts/viewer-assets.ts"),
    join(uplot, "package.json"),
  ];
  const digest = inputs.reduce((hash, file) => hash.update(read(file)), createHash("sha256")).digest("hex");
  const header = `// Made by scripts/viewer-assets.ts from ${digest}\n`;
  if (existsSync(OUTPUT) && read(OUTPUT).startsWith(header)) return;

  const { live, site } = await bundleScripts();
  const notice = `/*! Includes uPlot, https://github.com/leeoniya/uPlot\n\n${read(uplot, "LICENSE")}*/\n`;
  const assets = {
    LIVE_SCRIPT: notice + live,
    LIVE_STYLES: `${notice}${read(uplot, "dist/uPlot.min.css")}\n${styles("base", "live", "live-panels", "live-states")}`,
    SITE_SCRIPT: site,
    SITE_STYLES: styles("base", "site"),
  };
  const lines = Object.entries(assets).map(([name, text]) => `export const ${name} = ${JSON.stringify(text)};\n`);
  const draft = `${OUTPUT}.${process.pid}`;
  writeFileSync(draft, header + lines.join(""));
  renameSync(draft, OUTPUT);
}
