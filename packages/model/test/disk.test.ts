import { symlinkSync } from "node:fs";
import { createMemoryFileSystem } from "@pcd-sdk/core";
import { nodeFileSystem } from "@pcd-sdk/core/node";
import { copyLibrary, createPathResolver, includeFolders, listLibraries, writeProject } from "@pcd-sdk/model";
import { describe, expect, test } from "vitest";
import { temporaryFolder } from "../../../test/support/temporary-folder.ts";
import { thrown } from "../../../test/support/thrown.ts";
import { mustOpen, openFiles, projectOf } from "./projects.ts";

describe("the path resolver", () => {
  const names = [
    "site/Dev/Inc/Motor.inc",
    "site/twin.inc",
    "site/TWIN.inc",
    "site-old/a.inc",
    "libs/pump.inc",
    "other.inc",
  ];
  const paths = createPathResolver(
    createMemoryFileSystem(Object.fromEntries(names.map((name) => [name, ""]))),
    "site",
    ["libs"],
  );

  test("takes backslashes and any letter case, and gives the name on disk", () => {
    expect(paths.resolve("..\\DEV\\inc\\motor.INC", "Dev")).toEqual({
      path: "/site/Dev/Inc/Motor.inc",
      name: "Dev/Inc/Motor.inc",
      kind: "file",
    });
    expect(paths.resolveOutput("dev/new/out.txt")).toEqual({ path: "/site/Dev/new/out.txt", name: "Dev/new/out.txt" });
    expect(paths.findFile("PUMP.inc", ["Dev", "/libs"])?.name).toBe("library:pump.inc");
    expect(paths.findFile("../none.inc", ["Dev", "/libs"])).toBeUndefined();
  });

  test.each(["../other.inc", "..\\site-old\\a.inc", "/other.inc", "C:\\Libs\\a.inc", "c:a.inc", "Dev/../../other.inc"])(
    "refuses %s",
    (written) => {
      expect(thrown(() => paths.resolve(written))).toMatchObject({ code: "model/path-outside" });
      expect(thrown(() => paths.findFile(written, ["."]))).toMatchObject({ code: "model/path-outside" });
    },
  );

  test("writes to no library, and does not guess between twins", () => {
    expect(thrown(() => paths.resolveOutput("../libs/pump.inc"))).toMatchObject({ code: "model/path-outside" });
    expect(thrown(() => paths.resolve("Twin.inc"))).toMatchObject({ code: "model/ambiguous-path" });
    expect(paths.resolve("TWIN.inc").name).toBe("TWIN.inc");
  });

  test("follows links only while they stay inside", () => {
    const folder = temporaryFolder({ "site/real/a.inc": "", "outside/b.inc": "" });
    symlinkSync(`${folder}/site/real`, `${folder}/site/in`, "junction");
    symlinkSync(`${folder}/outside`, `${folder}/site/out`, "junction");
    const onDisk = createPathResolver(nodeFileSystem, `${folder}/site`);
    expect(onDisk.resolve("in/a.inc").kind).toBe("file");
    for (const written of ["OUT/b.inc", "out/new.txt"])
      expect(thrown(() => onDisk.resolveOutput(written))).toMatchObject({ code: "model/path-outside" });
  });
});

describe("openProject", () => {
  test("reads the project's own hardware, and needs only the linked files", () => {
    const project = {
      ...projectOf({
        modules: [{ slot: 0, type: "ACME.X8" }],
        files: ["MAIN.src", { path: "gone.src", linked: false }],
      }),
      catalogs: ["own.json"],
    };
    const own = JSON.stringify({ formatVersion: 1, entries: [{ basedOn: "PCD3.E110", type: "ACME.X8" }] });
    const opened = mustOpen({ "pcd.project.json": writeProject(project), "own.json": own, "Pcd0/main.src": "" });
    expect(opened).toMatchObject({
      format: "pcd",
      project,
      projectFiles: ["pcd.project.json", "own.json"],
      diagnostics: [],
    });
  });

  test.each([
    [{ files: ["mian.src"] }, "model/file-missing", 9, "Did you mean main.src?"],
    [{ files: ["../../other.src"] }, "model/path-outside", 9, "outside"],
    [{ folder: "../x" }, "model/path-outside", 7, "outside"],
  ])("refuses %j", (device, code, line, cause) => {
    const opened = openFiles(
      { "site/pcd.project.json": writeProject(projectOf(device)), "site/Pcd0/main.src": "", "other.src": "" },
      "site",
    );
    expect(opened).toMatchObject({
      ok: false,
      diagnostics: [{ code, file: "site/pcd.project.json", line, message: expect.stringContaining(cause) }],
    });
  });

  test.each(["missing", "loose", "loose/a.src", "two"])("finds no project in %s", (path) => {
    const opened = openFiles({ "loose/a.src": "", "two/a.saia5pj": "", "two/b.saia5pj": "" }, path);
    expect(opened).toMatchObject({ ok: false, diagnostics: [{ code: "model/no-project", file: path }] });
  });
});

describe("libraries", () => {
  const files = {
    "site/pcd.project.json": writeProject({ ...projectOf(), libraries: [{ name: "Pumps", version: "1.2" }] }),
    "libs/Pumps/1.2/sub/pump.inc": "chosen",
    "libs/Pumps/2.0/pump.inc": "newer",
  };

  test("the chosen version is used, and after a copy the project's own", () => {
    const opened = mustOpen(files, "site", { libraryPaths: ["libs"] });
    expect(includeFolders(opened)).toEqual(["/libs/Pumps/1.2", "/libs"]);
    expect(copyLibrary(opened, "pumps")).toEqual(["libraries/Pumps/1.2/sub/pump.inc"]);
    expect(includeFolders(opened)[0]).toBe("/site/libraries/Pumps/1.2");
    expect(listLibraries(opened).map(({ version, copied }) => [version, copied])).toEqual([
      ["1.2", true],
      ["1.2", false],
      ["2.0", false],
    ]);
  });

  test("a missing one is an error", () => {
    expect(openFiles(files, "site").diagnostics).toMatchObject([
      { code: "model/library-missing", path: "libraries[0]", line: 5 },
    ]);
  });
});
