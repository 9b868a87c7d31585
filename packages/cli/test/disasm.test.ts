import { readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { temporaryFolder } from "../../../test/support/temporary-folder.ts";
import { pg5File } from "../../isa/test/support/pg5-file.ts";
import { runPcd } from "./run-pcd.ts";

function files() {
  const folder = temporaryFolder({
    "boiler.pcd": pg5File(),
    "cut.pcd": pg5File().subarray(0, 100),
    "names.sy5": "Burner EQU F 16055\n",
  });
  return (name: string) => join(folder, name);
}

test("disasm prints IL", async () => {
  const { status, stdout } = await runPcd("disasm", files()("boiler.pcd"));
  expect(status).toBe(0);
  expect(stdout).toMatch(/STH +I 0\n +OUT +F 16055\n/);
});

test("disasm takes names from a symbol file, and writes to a file", async () => {
  const path = files();
  await runPcd("disasm", path("boiler.pcd"), "--symbols", path("names.sy5"), "--out", path("boiler.src"));
  expect(readFileSync(path("boiler.src"), "utf8")).toMatch(/OUT +Burner\n/);
});

test("disasm reports a damaged file", async () => {
  const { status, stdout } = await runPcd("disasm", files()("cut.pcd"), "--json");
  expect([status, JSON.parse(stdout).error.code]).toEqual([1, "isa/damaged-program"]);
});
