import { readFileSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, it } from "vitest";
import { CHROMIUM, useBrowser } from "../../packages/viewer/test/support/browser.ts";
import { hasBrowserBuild, ROOT, readManifest } from "../../scripts/workspace.ts";
import { bundle, EXPECTED, JOB, runBare } from "./bundle.ts";
import { runJob } from "./job.js";

// These bundle the built packages, which `npm test` builds first. The viewer depends on all of them.
const USER = join(ROOT, "packages/viewer");
const FRONT_DOOR = 'export { buildSources } from "@pcd-sdk/build"; export { VirtualPcd } from "@pcd-sdk/vm";';
const REFUSALS = ["symbols/workbooks-not-enabled", "core/file-access"];
const inNode = () => JSON.parse(JSON.stringify(runJob()));

describe.skipIf(CHROMIUM.missing)("Chromium builds and runs a Fupla page, with the results of Node.js", () => {
  const open = useBrowser();
  const RESULTS = "JSON.stringify([job.runJob(), job.runRefusals()])";

  it.each([
    ["in a page", (code: string) => `${code}; ${RESULTS}`],
    [
      "in a worker",
      (code: string) => `new Promise((resolve, reject) => {
        const script = new Blob([${JSON.stringify(`${code}; postMessage(${RESULTS})`)}]);
        const worker = new Worker(URL.createObjectURL(script));
        worker.onmessage = ({ data }) => resolve(data);
        worker.onerror = ({ message }) => reject(new Error(message));
      })`,
    ],
  ])("%s", async (_, script) => {
    const page = await open("about:blank");
    const [results, refusals] = JSON.parse(await page.evaluate(script((await bundle(JOB, USER)).code)));
    expect(results).toMatchObject(EXPECTED);
    expect(results).toEqual(inNode());
    expect(refusals).toEqual(REFUSALS);
  });
});

describe("a bundle", () => {
  it("runs with no global of Node.js", async () => {
    expect(runBare((await bundle(JOB, USER)).code, "job.runJob()")).toEqual(inNode());
  });

  it("builds bytes that come from another frame", async () => {
    const bytes = new TextEncoder().encode("COB 0\n 0\nECOB");
    expect(runBare((await bundle(FRONT_DOOR, USER)).code, 'job.buildSources({ "a.src": bytes }).ok', { bytes })).toBe(
      true,
    );
  });

  it("of every export neither imports Node.js nor names one of its globals", async () => {
    const root = readManifest(ROOT);
    const subpaths = Object.keys(root.exports).filter((subpath) => hasBrowserBuild(root, subpath));
    const everything = subpaths.map((subpath, index) => `export * as all${index} from "@pcd-sdk${subpath.slice(1)}";`);
    const globals = ["Buffer", "process", "global", "setImmediate", "__dirname"];
    const { code } = await bundle(everything.join("\n"), USER, {
      tsconfigRaw: undefined,
      define: Object.fromEntries(globals.map((name) => [name, `ONLY_IN_NODE_${name}`])),
    });
    // The sources, so that a fault names its file. Libraries ask for these globals before they use them.
    const ours = code
      .split(/^ {2}\/\/ (?=\S+\.[cm]?[jt]s$)/m)
      .filter((part) => /^\S*packages\/[\w-]+\/src\//.test(part));
    expect(ours.length).toBeGreaterThan(100);
    expect(ours.filter((part) => part.includes("ONLY_IN_NODE")).map((part) => part.split("\n")[0])).toEqual([]);
  });

  it("of a build and the virtual PCD has no code for workbooks, projects or sockets", async () => {
    const { code, files } = await bundle(FRONT_DOOR, USER);
    expect(files.filter((file) => /\/(ssf|parse-xml|serialport|model\/dist)\/|workbook/.test(file))).toEqual([]);
    expect(code).not.toContain("sharedStrings");
  });

  it("reads and writes workbooks once they are enabled", async () => {
    const { code } = await bundle(
      `${FRONT_DOOR}
      export { writeSymbolFile } from "@pcd-sdk/symbols";
      import { enableWorkbooks } from "@pcd-sdk/symbols/workbook";
      enableWorkbooks();`,
      USER,
    );
    const xls = readFileSync(join(ROOT, "packages/symbols/test/fixtures/excel95.xls"));
    const files = `{
      "a.xls": Uint8Array.of(${xls.join()}),
      "b.xlsx": job.writeSymbolFile([{ name: "Fan", type: "O", address: 33 }], "b.xlsx"),
      "main.src": "COB 0\\n 0\\n STH Pump\\n OUT Fan\\nECOB",
    }`;
    expect(runBare(code, `job.buildSources(${files}).program.symbols`)).toEqual(
      expect.arrayContaining([
        expect.objectContaining({ name: "Pump", address: 32 }),
        expect.objectContaining({ name: "Fan", address: 33 }),
      ]),
    );
  });
});
