import { spawn } from "node:child_process";
import { once } from "node:events";
import { text } from "node:stream/consumers";
import { fileURLToPath } from "node:url";
import { expect, it } from "vitest";
import { temporaryFolder } from "../../../test/support/temporary-folder.ts";
import { runPcd } from "./run-pcd.ts";

it.each([
  [["read"], "missing required argument 'url'"],
  [["buidl"], "unknown command 'buidl' (Did you mean build?)"],
  [["build", "--outt", "x"], "unknown option '--outt' (Did you mean --out?)"],
  [["run", "a.src", "--for", "5"], expect.stringContaining("Give a time with its unit")],
])("reports the wrong usage %j as JSON", async (args, message) => {
  const { status, stdout } = await runPcd(...args, "--json");
  const error = { code: "cli/invalid-argument", message };
  expect([status, JSON.parse(stdout)]).toEqual([2, { ok: false, error, diagnostics: [] }]);
});

it("finishes its work when nobody reads its warnings", { timeout: 120_000 }, async () => {
  const folder = temporaryFolder({ "main.src": "COB 0\n0\nECOB\nPB 1\nEPB\n" });
  expect((await runPcd("check", folder)).stderr).toContain("warning");
  const child = spawn(process.execPath, ["--import", "tsx", "packages/cli/src/pcd.ts", "build", folder], {
    cwd: fileURLToPath(new URL("../../..", import.meta.url)),
    stdio: ["ignore", "pipe", "pipe"],
  });
  child.stderr.destroy();
  const [stdout, [status]] = await Promise.all([text(child.stdout), once(child, "exit")]);
  expect([status, stdout]).toEqual([0, expect.stringContaining("Wrote 3 files")]);
});
