import { existsSync, mkdtempSync, readdirSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { afterAll, beforeAll, describe, expect, test } from "vitest";
import { EXPECTED } from "../browser/bundle.ts";
import { buildWithCommand, createConsumer, manifest, ROOT, run, runBrowserJob, runJob } from "./consumer.ts";

const PACKAGES = readdirSync(join(ROOT, "packages"));
const PNPM = /pnpm@[\d.]+/.exec(manifest.scripts.setup)[0];
const tarballs = mkdtempSync(join(tmpdir(), "pcd-tarballs-"));
const tarballOf = (name) =>
  join(
    tarballs,
    readdirSync(tarballs).find((file) => new RegExp(`^pcd-sdk-${name}-\\d`).test(file)),
  );

beforeAll(() => run(ROOT, "npx", "--yes", PNPM, "--filter", "./packages/*", "pack", "--pack-destination", tarballs));
afterAll(() => rmSync(tarballs, { recursive: true }));

describe.each(PACKAGES)("the tarball of %s", (name) => {
  test("passes publint", async () => {
    expect(await run(ROOT, "npx", "--no", "publint", "run", tarballOf(name), "--strict")).toContain("All good");
  });

  test("has its README and licence", async () => {
    const files = (await run(ROOT, "tar", "-tzf", tarballOf(name))).split("\n");
    expect(files).toEqual(expect.arrayContaining(["package/README.md", "package/LICENSE"]));
  });

  test.skipIf(name === "cli")("has the right types for ESM and CJS", async () => {
    const report = await run(ROOT, "npx", "--no", "attw", tarballOf(name));
    expect(report).toContain("No problems found");
  });
});

test("all tarballs together run the main job, the command and a web tool", async () => {
  const folder = await createConsumer(PACKAGES.map(tarballOf));
  expect(await runJob(folder, "main-job")).toEqual({ esm: "42 42 true\n", cjs: "42 42 true\n" });
  expect(await buildWithCommand(folder)).toMatchObject({ ok: true });
  expect(await runBrowserJob(folder)).toMatchObject({ ...EXPECTED, hasWorkbookReader: false });
});

test("sbus with core alone talks UDP, without serialport, usb or a compiler", async () => {
  const folder = await createConsumer(["core", "sbus"].map(tarballOf));
  const installed = (name) => existsSync(join(folder, "node_modules", name));
  expect(["serialport", "usb", "chevrotain"].filter(installed)).toEqual([]);
  expect(await runJob(folder, "sbus-job")).toEqual({ esm: "42\n", cjs: "42\n" });
});
