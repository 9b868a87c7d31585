import { readFileSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, it } from "vitest";
import { temporaryFolder } from "../../../test/support/temporary-folder.ts";
import { runPcd } from "./run-pcd.ts";

const FILES = {
  "plant.csv": "Symbol;Type;Address;Comment\nHall.Runs;O;32;the pump\nHall.Level;R FLOAT;\n",
  "faulty.csv": "Symbol;Type;Address\nPump;O;\n",
  "plant.map": "PUBLIC SYMBOLS\nHall.Level R  2000  1#\nHours  R  2001  1#\nLinkage complete. 0 errors, 0 warnings.\n",
  "main.src": "Fill EQU PB 3\nCOB 0\n0\nCPB H Fill\nECOB\nPB Fill\nOUT Hall.Runs\nEPB\n",
};

function files() {
  const folder = temporaryFolder(FILES);
  return (name: string) => join(folder, name);
}

describe("pcd symbols", () => {
  it("lists and filters", async () => {
    const { status, stdout } = await runPcd(
      "symbols",
      files()("plant.csv"),
      "--type",
      "i,o",
      "--rename-group",
      "Hall=East",
    );
    expect(status).toBe(0);
    expect(
      stdout
        .trim()
        .split("\n")
        .slice(1)
        .map((row) => row.split(/ {2,}/)),
    ).toEqual([["East.Runs", "O", "32", "public", "the pump"]]);
  });

  it("converts", async () => {
    const path = files();
    await runPcd("symbols", path("plant.csv"), "--out", path("plant.xlsx"));
    const { stdout } = await runPcd("symbols", path("plant.xlsx"), "--name", "*level", "--json");
    expect(JSON.parse(stdout)).toMatchObject({ ok: true, symbols: [{ name: "Hall.Level", format: "ffp" }] });
  });

  it("writes typed tags from a map, with formats from a symbol file and an override", async () => {
    const path = files();
    const alone = await runPcd("symbols", path("plant.map"), "--out", path("tags.ts"));
    expect(alone.stderr).toContain("symbols/format-unknown");
    const merged = await runPcd(
      "symbols",
      path("plant.map"),
      path("plant.csv"),
      "--format",
      "Hours=uint32",
      "--out",
      path("tags.ts"),
    );
    expect(merged).toMatchObject({ status: 0, stderr: "" });
    const source = readFileSync(path("tags.ts"), "utf8");
    expect(source).toContain('Level: { name: "Hall.Level", type: "R", address: 2000, format: "ffp" }');
    expect(source).toContain('address: 2001, format: "uint32"');
  });

  it.each([
    [["plant.csv", "plant.csv"], "Hall", /cli\/invalid-argument: .*is also read/],
    [["plant.map", "plant.csv"], "Hal", /cli\/invalid-argument: No symbol passes the filters/],
    [["plant.csv", "tags.json"], "Hall", /symbols\/unknown-format: .*\.ts module/],
    [["main.src", "plant.csv"], "Hall", /symbols\/unknown-format: .*give the \.pcdimg/],
  ])("does not convert %j with the group %s", async ([from, to], group, message) => {
    const path = files();
    const result = await runPcd("symbols", path(from), "--group", group, "--out", path(to));
    expect(result).toEqual({ status: 1, stdout: "", stderr: expect.stringMatching(message) });
    expect(readFileSync(path("plant.csv"), "utf8")).toBe(FILES["plant.csv"]);
  });

  it("writes nothing from a faulty file", async () => {
    const path = files();
    const { status, stderr } = await runPcd("symbols", path("faulty.csv"), "--out", path("plant.csv"));
    expect(status).toBe(1);
    expect(stderr).toContain("faulty.csv:2:8");
    expect(readFileSync(path("plant.csv"), "utf8")).toBe(FILES["plant.csv"]);
  });
});

describe("pcd xref", () => {
  const xref = async (...options: string[]) => {
    const path = files();
    return (await runPcd("xref", path("main.src"), path("plant.csv"), ...options)).stdout;
  };

  it("shows the definition and the uses of a symbol from a table", async () => {
    expect(await xref("--name", "*.runs")).toMatch(
      /^Hall\.Runs +O 32 +defined at .*plant\.csv:2\n +write +OUT +PB 3 +.*main\.src:7\n$/,
    );
  });

  it("shows the data list and the call structure", async () => {
    expect(JSON.parse(await xref("--data", "--type", "R", "--json")).data).toEqual([
      { type: "R", address: 2000, names: ["Hall.Level"], uses: [] },
    ]);
    expect(await xref("--calls")).toContain("COB 0\n  PB 3 Fill if H\n");
  });
});
