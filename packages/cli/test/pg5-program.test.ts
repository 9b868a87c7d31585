import { join } from "node:path";
import { expect, test } from "vitest";
import { temporaryFolder } from "../../../test/support/temporary-folder.ts";
import { NAMED_PG5_FILE, pg5File } from "../../isa/test/support/pg5-file.ts";
import { runPcd } from "./run-pcd.ts";

const saved = (bytes = pg5File(NAMED_PG5_FILE)) => join(temporaryFolder({ "Hall.pcd": bytes }), "Hall.pcd");

test("symbols, disasm, inspect and xref take the names in PG5's .pcd", async () => {
  const file = saved();
  expect((await runPcd("symbols", file, "--encoding", "1251")).stdout).toMatch(/Hall\.Switch +I +0 +public +Tьr/);
  expect((await runPcd("disasm", file)).stdout).toMatch(/STH\s+Hall\.Switch/);
  expect((await runPcd("inspect", file)).stdout).toMatch(/Symbols +7/);
  expect((await runPcd("xref", file, "--data")).stdout).toContain(
    "program line 7 of Hall.fbd (page 11 of Hall.Main, box 43)",
  );
});

test("run sets and shows them, a float as a float", async () => {
  const shown = ["--show", "Hall.Lamp", "--show", "Gain"];
  const { stdout } = await runPcd("run", saved(), "--for", "1s", "--set", "Hall.Switch=1", ...shown, "--json");
  expect(JSON.parse(stdout).values).toEqual({ "Hall.Lamp": true, Gain: 1.5 });
});

test.each(["symbols", "disasm"])("%s warns of a damaged table and goes on", async (command) => {
  const bytes = pg5File(NAMED_PG5_FILE);
  bytes[bytes.indexOf("Hall.Lamp")] = 1;
  const { status, stderr } = await runPcd(command, saved(bytes));
  expect([status, stderr]).toEqual([0, expect.stringContaining("The table of public symbols is damaged")]);
});
