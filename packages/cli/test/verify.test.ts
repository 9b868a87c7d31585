import { readFileSync } from "node:fs";
import { join } from "node:path";
import { I, O, R } from "@pcd-sdk/core";
import { createFupla, defineSymbol, fbox, writeFupla } from "@pcd-sdk/fupla";
import { describe, expect, test } from "vitest";
import { temporaryFolder } from "../../../test/support/temporary-folder.ts";
import { NAMED_PG5_FILE, pg5File } from "../../isa/test/support/pg5-file.ts";
import { runPcd } from "./run-pcd.ts";

const lamp = (mnemonic) => `Lamp EQU O 32\n COB 0\n 0\n STH I 0\n ${mnemonic} I 1\n OUT Lamp\n ECOB\n`;

/** The page Fan has three boxes in a row, and `middle` is the second. */
function plant(middle) {
  const document = createFupla("Plant.fup")
    .page("Lights", (page) => page.write(defineSymbol("Light", O(32)), page.add(fbox.and, { in: [I(0), I(1)] }).out))
    .page("Fan", (page) => {
      const sum = page.add(fbox.maximum, { in: [R(1), R(2)] });
      const limited = page.add(middle, { in: [sum.out, R(3)] });
      page.write(defineSymbol("Speed", "R"), page.add(fbox.minimum, { in: [limited.out, 900] }).out);
    })
    .build();
  return writeFupla(document);
}

function files() {
  const folder = temporaryFolder({
    "or.src": lamp("ORH"),
    "xor.src": lamp("XOR"),
    "bad.src": "STH",
    "old.fup": plant(fbox.minimum),
    "new.fup": plant(fbox.maximum),
  });
  return (name: string) => join(folder, name);
}

test("says that programs are alike, and that this is no proof", async () => {
  const path = files();
  const { status, stdout } = await runPcd("verify", path("or.src"), path("or.src"));
  expect(status).toBe(0);
  expect(stdout).toMatch(/No difference in 60000 cycles.*executed \d+ % of A.*a test, not a proof/s);
});

test("fails with the symbol, its places and the steps, and writes a VCD", async () => {
  const path = files();
  const { status, stdout } = await runPcd("verify", path("or.src"), path("xor.src"), "--vcd", path("d.vcd"));
  expect(status).toBe(1);
  expect(stdout).toContain("Lamp differs after 0.01 s (cycle 1): 1 in A, 0 in B\n  A writes it at or.src:6");
  expect(stdout).toMatch(/set I [01] = 1\n +set I [01] = 1\n +scan 1/);
  expect(readFileSync(path("d.vcd"), "utf8")).toContain("B.Lamp");
  expect((await runPcd("verify", path("or.src"), path("xor.src"), "--ignore", "la*")).status).toBe(0);
});

test("reports a program that does not build, and a lone path that is no PG5 project", async () => {
  const path = files();
  expect(await runPcd("verify", path("or.src"), path("bad.src"))).toMatchObject({ status: 1, stdout: "" });
  const { status, stdout } = await runPcd("verify", path("or.src"), "--json");
  expect([status, JSON.parse(stdout).diagnostics]).toMatchObject([1, [{ code: "build/no-pg5-build", line: 1 }]]);
});

describe("of Fupla pages", () => {
  async function differing(...options) {
    const path = files();
    const { stdout } = await runPcd(
      "verify",
      path("old.fup"),
      path("new.fup"),
      "--cycles",
      "300",
      "--json",
      ...options,
    );
    return JSON.parse(stdout).runs.map(({ origin, difference }) => [origin?.pageName, difference?.name]);
  }

  test("names the page", async () => {
    const path = files();
    expect((await runPcd("verify", path("old.fup"), path("new.fup"))).stdout).toMatch(/Speed differs .* on page Fan/);
    expect(await differing("--by", "page")).toEqual([
      ["Lights", undefined],
      ["Fan", "Speed"],
    ]);
    expect(await differing("--only", "light*")).toEqual([["Lights", undefined]]);
  });

  test("blames the one box that differs, and not the box behind it", async () => {
    const alike = ["Fan", undefined];
    expect(await differing("--by", "box", "--only", "2")).toEqual([
      alike,
      ["Fan", expect.stringMatching(/^wire from/)],
      alike,
    ]);
  });
});

describe("of a PG5 project alone", () => {
  function project(contact: string, built = { "Hall.pcd": pg5File({ ...NAMED_PG5_FILE, extension: "" }) }) {
    const declarations = "Hall.Switch PEQU I 0\nHall.Lamp PEQU O 32";
    return temporaryFolder({
      "Hall.saia5pc":
        "[Device]\r\nFileRevision=2\r\nName=Hall\r\nNumberOfFiles=1\r\n[File1]\r\nName=Hall.src\r\nLinked=1\r\n",
      "Hall.src": `${declarations}\n COB 0\n 0\n ${contact} Hall.Switch\n OUT Hall.Lamp\n ECOB\n`,
      ...built,
    });
  }

  test("compares our build with the .pcd in its folder", async () => {
    expect(await runPcd("verify", project("STH"))).toMatchObject({
      status: 0,
      stdout: expect.stringContaining("PG5's build"),
    });
    const { status, stdout } = await runPcd("verify", project("STL"));
    expect([status, stdout]).toEqual([
      1,
      expect.stringContaining("B writes it at program line 7 of Hall.fbd (page 11"),
    ]);
  });

  test("says so if PG5 has not built it", async () => {
    const { status, stderr } = await runPcd("verify", project("STH", {}));
    expect([status, stderr]).toEqual([1, expect.stringContaining("There is no Hall.pcd")]);
  });
});
