import { readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { temporaryFolder } from "../../../test/support/temporary-folder.ts";
import { writeZip } from "../../build/src/backup/zip.ts";
import { pg5File } from "../../isa/test/support/pg5-file.ts";
import { runPcd } from "./run-pcd.ts";

function files() {
  const folder = temporaryFolder({
    "boiler.pcd": pg5File(),
    "boiler.saiasd5": Buffer.concat([Buffer.from("SAIA****"), writeZip(new Map([["A.pcd", pg5File()]]), "")]),
    "cut.pcd": pg5File().subarray(0, 100),
    "names.sy5": "Burner EQU F 16055\n",
  });
  return (name: string) => join(folder, name);
}

test.each(["boiler.pcd", "boiler.saiasd5"])("disasm prints the IL of %s", async (name) => {
  const { status, stdout } = await runPcd("disasm", files()(name));
  expect(status).toBe(0);
  expect(stdout).toMatch(/STH +I 0\n +OUT +F 16055\n/);
});

test("only a .pcd is doubted for its check value, since no program in a .saiasd5 matches its own", async () => {
  const info = Buffer.from("[Program]\nPG5Version=V2.1.430\n\0\0");
  const program = pg5File({ texts: `8006 0000 000000 ${Buffer.of(info.length, ...info).toString("hex")}` });
  const packed = Buffer.concat([Buffer.from("SAIA****"), writeZip(new Map([["A.pcd", program]]), "")]);
  const folder = temporaryFolder({ "A.pcd": program, "A.saiasd5": packed });
  expect((await runPcd("disasm", join(folder, "A.pcd"))).stderr).toContain("build/program-incomplete");
  expect(await runPcd("disasm", join(folder, "A.saiasd5"))).toMatchObject({ status: 0, stderr: "" });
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

test("disasm does not replace the program with its text", async () => {
  const path = files()("boiler.pcd");
  expect((await runPcd("disasm", path, "--out", path)).stderr).toContain("cli/invalid-argument");
  expect(readFileSync(path)).toEqual(Buffer.from(pg5File()));
});
