import { readFileSync } from "node:fs";
import { expect, test } from "vitest";
import { temporaryFolder } from "../../../test/support/temporary-folder.ts";
import { runPcd } from "./run-pcd.ts";

const PROJECT = JSON.stringify({
  formatVersion: 1,
  name: "Site",
  devices: [{ name: "Boiler", cpu: "PCD3.M5540", modules: [{ slot: 2, type: "PCD3.W340" }] }],
});

test("catalog searches by words, and shows one type with its evidence", async () => {
  expect((await runPcd("catalog", "pcd3", "stepper")).stdout).toMatch(/^PCD3.H210 +counting +1 stepper axis.*\n$/);
  expect((await runPcd("catalog", "pcd3.h114")).stdout).toMatch(/Draw.*unknown \/ unknown/);
});

test("catalog adds hardware from a file, and fails on a faulty one", async () => {
  const own = JSON.stringify({ formatVersion: 1, entries: [{ basedOn: "PCD3.E110", type: "ACME.X8" }] });
  const folder = temporaryFolder({ "own.json": own, "bad.json": "{" });
  const { stdout } = await runPcd("catalog", "acme", "--add", `${folder}/own.json`, "--json");
  expect(JSON.parse(stdout)).toMatchObject({ ok: true, entries: [{ type: "ACME.X8" }] });
  expect(await runPcd("catalog", "--add", `${folder}/bad.json`)).toMatchObject({
    status: 1,
    stderr: expect.stringContaining("core/invalid-json"),
  });
});

test("rack lists modules and load, and draws them", async () => {
  const folder = temporaryFolder({ "pcd.project.json": PROJECT });
  expect((await runPcd("rack", folder, "--out", folder)).stdout).toMatch(
    /slot 2 +base 32 +PCD3.W340.*\n.*\+5 V: 8 of 600 mA +V\+: 20 of 100 mA/,
  );
  expect(readFileSync(`${folder}/Boiler.svg`, "utf8")).toContain("32..47");
  expect(await runPcd("rack", folder, "--device", "Roof")).toMatchObject({
    status: 1,
    stderr: expect.stringContaining("model/unknown-device"),
  });
});

test("labels writes a page for each device", async () => {
  const folder = temporaryFolder({ "pcd.project.json": PROJECT });
  expect((await runPcd("labels", folder, "--out", folder)).status).toBe(0);
  expect(readFileSync(`${folder}/Boiler-labels-1.svg`, "utf8")).toContain("PCD3.W340");
});
