import { execFile } from "node:child_process";
import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import { promisify } from "node:util";
import { bundle, JOB, runBare } from "../browser/bundle.ts";
import { temporaryFolder } from "../support/temporary-folder.ts";

export const ROOT = fileURLToPath(new URL("../..", import.meta.url));
export const manifest = JSON.parse(readFileSync(join(ROOT, "package.json"), "utf8"));

// npm tells its scripts where the checkout is, and a nested npm would work there.
const env = Object.fromEntries(
  Object.entries(process.env).filter(([name]) => !/^npm_(package|lifecycle|config_local_prefix)/i.test(name)),
);

/** Runs a program to its end and gives what it printed. A failure shows both streams. */
export async function run(cwd: string, program: string, ...args: string[]) {
  try {
    return (await promisify(execFile)(program, args, { cwd, env, maxBuffer: 2 ** 26 })).stdout;
  } catch (error) {
    throw new Error(`${error.message}\n${error.stdout}`);
  }
}

/** A new npm project outside the checkout, with `packages` and TypeScript installed. */
export async function createConsumer(packages: string[]) {
  const folder = temporaryFolder({ "package.json": '{ "name": "consumer", "private": true }' });
  const tools = ["typescript", "@types/node"].map((name) => `${name}@${manifest.devDependencies[name]}`);
  await run(folder, "npm", "install", "--no-audit", "--no-fund", ...packages, ...tools);
  return folder;
}

/** Compiles a job strictly, libraries' declarations included, as ESM and as CJS, and gives what each prints. */
export async function runJob(folder: string, job: string, importPrefix = "@pcd-sdk/") {
  const source = readFileSync(new URL(`jobs/${job}.txt`, import.meta.url), "utf8");
  for (const name of ["job.mts", "job.cts"]) {
    writeFileSync(join(folder, name), source.replaceAll("@pcd-sdk/", importPrefix));
  }
  await run(folder, "npx", "tsc", "--strict", "--module", "nodenext", "--target", "es2022", "job.mts", "job.cts");
  return { esm: await run(folder, "node", "job.mjs"), cjs: await run(folder, "node", "job.cjs") };
}

/** Builds a small program with the installed `pcd` command, and gives its JSON result. */
export async function buildWithCommand(folder: string) {
  writeFileSync(join(folder, "main.src"), "COB 0\n 0\n STH I 0\n OUT O 32\nECOB\n");
  return JSON.parse(await run(folder, "npx", "--no", "pcd", "build", "main.src", "--out", "out", "--json"));
}

/** Bundles a web tool for a browser, runs it without Node.js, and gives its results. */
export async function runBrowserJob(folder: string, importPrefix = "@pcd-sdk/") {
  const { code } = await bundle(JOB.replaceAll("@pcd-sdk/", importPrefix), folder);
  return { ...runBare(code, "job.runJob()"), hasWorkbookReader: code.includes("sharedStrings") };
}
