import { buildProject, openProgram, openPrograms, saveBuild, watchProject } from "@pcd-sdk/build";
import { createMemoryFileSystem } from "@pcd-sdk/core";
import { readProgramInfo } from "@pcd-sdk/isa";
import { readSymbolFile } from "@pcd-sdk/symbols";
import { describe, expect, test, vi } from "vitest";
import { addressOf, cob, places, plant, projectFile } from "./support.ts";

const MAIN = `Level PEQU R\nSeen EQU F\n${cob("INC Level\nOUT Seen")}`;
const twoDevices = (second = MAIN) =>
  plant({
    "pcd.project.json": projectFile(["A", "B"].map((name) => ({ name, files: ["main.src"] }))),
    "A/main.src": MAIN,
    "B/main.src": second,
  });

describe("what is built", () => {
  test("all devices, or the chosen one", () => {
    const names = (device) =>
      buildProject("plant", { fileSystem: twoDevices(), device }).devices.map(({ name }) => name);
    expect([names(undefined), names("b")]).toEqual([["A", "B"], ["B"]]);
    expect(places(buildProject("plant", { fileSystem: twoDevices(), device: "C" }))).toEqual([
      "model/unknown-device plant:1",
    ]);
  });

  test("a device that fails still has its sources, and the others are saved", () => {
    const build = buildProject("plant", { fileSystem: twoDevices(cob("STH Nothing")) });
    expect(places(build)).toEqual(["il/undefined-symbol plant/B/main.src:3"]);
    expect(build.devices[1].sources).toMatchObject([{ fileName: "B/main.src", path: "plant/B/main.src", kind: "il" }]);
    expect(saveBuild(build)).toEqual(["plant/build/A.map", "plant/build/A.pcdimg", "plant/build/A.public.csv"]);
  });

  test("a folder's sources, but not its notes or our outputs", () => {
    const fileSystem = createMemoryFileSystem({ "d/main.src": MAIN, "d/readme.txt": "Hello there" });
    saveBuild(buildProject("d", { fileSystem, outputFolder: "d" }));
    const build = buildProject("d", { fileSystem });
    expect([build.ok, build.devices[0].sources.map(({ path }) => path)]).toEqual([true, ["d/main.src"]]);
  });

  test("a missing file, a repeated one and an empty folder are named", () => {
    const fileSystem = createMemoryFileSystem({ "d/main.src": MAIN, "e/notes.txt": "" });
    expect(places(buildProject(["d/main.src", "d/no.src"], { fileSystem }))).toEqual([
      "core/file-not-found d/no.src:1",
    ]);
    expect(places(buildProject(["d/main.src", "d/main.src"], { fileSystem }))).toEqual([
      "build/repeated-file d/main.src:1",
    ]);
    expect(places(buildProject("e", { fileSystem }))).toEqual(["build/no-sources e:1"]);
  });

  test("the device's hardware and build options count", () => {
    const device = {
      modules: [{ slot: 0, type: "PCD3.E110" }],
      build: { dynamicRanges: { R: { first: 700, last: 799 } } },
    };
    const build = (main) => buildProject("plant", { fileSystem: plant({ "A/main.src": main }, undefined, device) });
    expect(addressOf(build(MAIN).devices[0], "Level")).toBe(700);
    expect(build(cob("OUT O 3")).diagnostics).toMatchObject([{ severity: "error", file: "plant/A/main.src", line: 3 }]);
  });

  test("the outputs are the same in any folder", () => {
    const outputs = (folder, libraries) => {
      const main = `$INCLUDE "lib.inc"\n${MAIN}`;
      const fileSystem = createMemoryFileSystem({
        [`${folder}/main.src`]: main,
        [`${libraries}/lib.inc`]: "Own EQU R",
      });
      const build = buildProject(folder, { fileSystem, libraryPaths: [libraries], listing: true });
      return saveBuild(build).map((path) => fileSystem.readFile(path));
    };
    expect(outputs("/a", "/libs")).toHaveLength(4);
    expect(outputs("/a", "/libs")).toEqual(outputs("/home/b/c", "/opt/more"));
  });
});

describe.each(["plant", "plant/A/main.src"])("the build date of %s", (path) => {
  const info = (SOURCE_DATE_EPOCH) =>
    readProgramInfo(buildProject(path, { fileSystem: twoDevices(), env: { SOURCE_DATE_EPOCH } }).devices[0].program);

  test("is fixed, unless SOURCE_DATE_EPOCH gives one, which changes nothing else", () => {
    expect([info(undefined).BuildDateTime, info("").BuildDateTime]).toEqual(Array(2).fill("2000/01/01 00:00:00"));
    expect(info("0").BuildDateTime).toBe("1970/01/01 00:00:00");
    expect(info("1234567890")).toEqual({ ...info(undefined), BuildDateTime: "2009/02/13 23:31:30" });
  });

  test.each(["2024-02-14", "-1", "1.5", "1234567890000"])("cannot be %s", (seconds) => {
    expect(() => info(seconds)).toThrow(
      expect.objectContaining({ code: "core/invalid-argument", message: expect.stringContaining("SOURCE_DATE_EPOCH") }),
    );
  });
});

describe("includes", () => {
  const build = (path, options) => {
    const fileSystem = plant({
      "A/main.src": `$INCLUDE "${path}"\n${cob("")}`,
      "Inc/one.inc": '$INCLUDE "TWO.inc"',
      "Inc/two.inc": "",
    });
    fileSystem.writeFile("secret.inc", "");
    fileSystem.writeFile("libs/sf/pump.inc", "STH");
    return buildProject("plant", { fileSystem, ...options });
  };

  test.each(["..\\inc\\ONE.INC", "Inc/one.inc", "<$ProjDir>\\Inc\\one.inc"])("%s is found", (path) => {
    expect(build(path).devices[0]).toMatchObject({
      ok: true,
      sources: [{}, { fileName: "Inc/one.inc" }, { fileName: "Inc/two.inc" }],
    });
  });

  test.each(["../../secret.inc", "/secret.inc", "<$ProjDir>\\..\\secret.inc"])("%s is refused", (path) => {
    const result = build(path);
    expect(places(result)).toEqual(["il/include-not-found plant/A/main.src:1"]);
    expect(result.diagnostics[0].message).toContain("outside the project");
  });

  test.each(["sf\\pump.inc", "C:\\PG5\\Libs\\SF\\Pump.inc"])(
    "%s comes from a library path, and errors point there",
    (path) => {
      const [error] = build(path, { libraryPaths: ["libs"] }).diagnostics;
      expect(error).toMatchObject({ file: "/libs/sf/pump.inc", related: [{ file: "plant/A/main.src" }] });
    },
  );

  test("loose files reach only their common folder", () => {
    const fileSystem = createMemoryFileSystem({ "d/a/main.src": `$INCLUDE "../b/x.inc"\n${cob("")}`, "d/b/x.inc": "" });
    expect(places(buildProject("d/a/main.src", { fileSystem }))).toEqual(["il/include-not-found d/a/main.src:1"]);
    expect(buildProject(["d/a/main.src", "d/b/x.inc"], { fileSystem }).diagnostics).toEqual([]);
  });
});

describe("the output folder", () => {
  function afterEdit(options, damage = () => {}) {
    const fileSystem = plant({ "A/main.src": MAIN });
    saveBuild(buildProject("plant", { fileSystem }));
    fileSystem.writeFile("plant/A/main.src", `First PEQU R\nEarly EQU F\n${MAIN}`);
    damage(fileSystem);
    return buildProject("plant", { fileSystem, ...options });
  }
  const addresses = ({ devices }) => ["Level", "Seen", "First", "Early"].map((name) => addressOf(devices[0], name));

  test("its map keeps public and local addresses, unless the build is fresh", () => {
    expect(addresses(afterEdit())).toEqual([2000, 2000, 2001, 2001]);
    expect(addresses(afterEdit({ fresh: true }))).toEqual([2001, 2001, 2000, 2000]);
  });

  test.each(["", "not a map"])("the map %j stops the build", (content) => {
    const build = afterEdit({}, (fileSystem) => fileSystem.writeFile("plant/build/A.map", content));
    expect(places(build)).toEqual(["build/damaged-map plant/build/A.map:1"]);
  });

  test("the public symbols have their addresses", () => {
    const build = afterEdit();
    const path = saveBuild(build)[2];
    const { symbols } = readSymbolFile(build.fileSystem.readFile(path), path);
    expect(symbols).toMatchObject([
      { name: "First", address: 2001 },
      { name: "Level", address: 2000 },
    ]);
  });

  test("no output replaces a source", () => {
    const fileSystem = createMemoryFileSystem({
      "main.src": cob(""),
      "main.public.csv": "Symbol,Type,Address\nA1,R,1",
    });
    const build = buildProject(["main.src", "main.public.csv"], { fileSystem, outputFolder: "." });
    expect(() => saveBuild(build)).toThrow(expect.objectContaining({ code: "build/would-overwrite" }));
    expect(fileSystem.kindOf("main.map")).toBeUndefined();
  });
});

test("openProgram takes program files and projects, and wants one device", () => {
  const fileSystem = twoDevices();
  saveBuild(buildProject("plant", { fileSystem }));
  const images = ["plant/build/A.pcdimg", "plant/build/B.pcdimg"];
  expect(places(openProgram("plant", { fileSystem }))).toEqual(["build/several-devices plant:1"]);
  expect(places(openProgram(images, { fileSystem }))).toEqual(["build/several-devices plant/build/A.pcdimg:1"]);
  expect(openProgram(images, { fileSystem, device: "B" }).program.code).toEqual(
    openProgram("plant", { fileSystem, device: "B" }).program.code,
  );
  expect(openPrograms(images, { fileSystem }).programs.map(({ name }) => name)).toEqual(["A", "B"]);
  fileSystem.writeFile("bad.saiasd5", "no");
  expect(places(openProgram("bad.saiasd5", { fileSystem }))).toEqual(["model/damaged-pg5-file bad.saiasd5:1"]);
});

test("a watcher builds when a missing include appears or changes, but not for its own outputs", async () => {
  const fileSystem = plant({ "A/main.src": `$INCLUDE "n.inc"\n${cob("LD R 0\nCount")}` });
  const looks = vi.spyOn(fileSystem, "readFile");
  const stop = new AbortController();
  const outcomes = [];
  const onBuild = (build) => void outcomes.push(saveBuild(build).length);
  const watching = watchProject("plant", onBuild, { fileSystem, signal: stop.signal, intervalMs: 1 });
  for (const count of [1, 2]) {
    fileSystem.writeFile("plant/A/n.inc", `Count EQU ${count}`);
    await vi.waitFor(() => expect(outcomes).toHaveLength(count + 1), 60_000);
  }
  looks.mockClear();
  await vi.waitFor(() => expect(looks.mock.calls.length).toBeGreaterThan(30), 60_000);
  stop.abort();
  await watching;
  expect(outcomes).toEqual([0, 3, 3]);
});

describe("the map that PG5 left in a device", () => {
  const MAP = "PUBLIC SYMBOLS\nLevel      R    2040          1#\nLinkage complete. 0 errors, 0 warnings.\n";
  const device = (files) =>
    createMemoryFileSystem({
      "A/A.saia5pc": "[Device]\nName=A\n[File1]\nName=main.src\n",
      "A/main.src": MAIN,
      ...files,
    });
  const level = (fileSystem, options) => addressOf(buildProject("A", { fileSystem, ...options }).devices[0], "Level");

  test.each(["A/Lst/A.map", "A/a.MAP"])("%s keeps the public addresses, unless the build is fresh", (path) => {
    const fileSystem = device({ [path]: MAP });
    expect([level(fileSystem), level(fileSystem, { fresh: true })]).toEqual([2040, 2000]);
  });

  test("gives way to a map of ours", () => {
    expect(level(device({ "A/Lst/A.map": MAP, "A/build/A.map": MAP.replace("2040", "2050") }))).toBe(2050);
  });

  test("is only a warning if it is broken", () => {
    const build = buildProject("A", { fileSystem: device({ "A/Lst/A.map": "" }) });
    expect([build.ok, places(build)]).toEqual([true, expect.arrayContaining(["build/damaged-map A/Lst/A.map:1"])]);
  });
});
