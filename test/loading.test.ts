import { execFileSync } from "node:child_process";
import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { fileURLToPath, pathToFileURL } from "node:url";
import { describe, expect, it } from "vitest";
import { temporaryFolder } from "./support/temporary-folder.ts";

// These run the built packages, which `npm test` builds first.

const packages = fileURLToPath(new URL("../packages/", import.meta.url));

const HOOKS = `
import { appendFileSync } from "node:fs";
export function load(url, context, next) {
  appendFileSync(process.env.LOADED, url + "\\n");
  return next(url, context);
}`;

/** The hooks see what is imported, and the cache has what is required. */
const RECORDER = `
import { appendFileSync } from "node:fs";
import { createRequire, register } from "node:module";
register("./hooks.mjs", import.meta.url);
const { cache } = createRequire(import.meta.url);
process.on("exit", () => appendFileSync(process.env.LOADED, Object.keys(cache).join("\\n")));`;

/** Runs Node in the folder of a package, and tells whose code it loaded. */
function loadedBy(name: string, ...parameters: string[]) {
  const folder = temporaryFolder();
  const log = join(folder, "loaded.txt");
  writeFileSync(join(folder, "hooks.mjs"), HOOKS);
  writeFileSync(join(folder, "recorder.mjs"), RECORDER);
  const recorder = pathToFileURL(join(folder, "recorder.mjs")).href;
  const output = execFileSync(process.execPath, ["--import", recorder, ...parameters], {
    cwd: join(packages, name),
    env: { ...process.env, LOADED: log },
    encoding: "utf8",
  });
  const paths = readFileSync(log, "utf8").replaceAll("\\", "/");
  const names = (pattern: RegExp) => [...new Set(Array.from(paths.matchAll(pattern), (match) => match[1]))].sort();
  return { output, ours: names(/\/packages\/([\w-]+)\/dist\//g), others: names(/.*\/node_modules\/([^/\n]+)\//g) };
}

describe("what gets loaded", () => {
  it("pcd --help loads no compiler", () => {
    const { output, ours, others } = loadedBy("cli", "dist/pcd.js", "--help");
    expect(output).toContain("Usage: pcd");
    expect(ours).toEqual(["cli", "core"]);
    expect(others).toContain("commander");
    expect(others).not.toContain("chevrotain");
  });

  it.each([
    ["importing", "module", 'await import("@pcd-sdk/sbus")'],
    ["requiring", "commonjs", 'require("@pcd-sdk/sbus")'],
  ])("%s sbus loads no package of ours but core, and no driver", (_how, type, script) => {
    const { ours, others } = loadedBy("sbus", `--input-type=${type}`, "--eval", script);
    expect(ours).toEqual(["core", "sbus"]);
    expect(others.filter((name) => /serialport|usb|chevrotain/.test(name))).toEqual([]);
  });
});
