import { pathToFileURL } from "node:url";
import { backUpProject, buildProject, buildSources, exportProject, inspectPath, saveBuild } from "@pcd-sdk/build";
import { createMemoryFileSystem } from "@pcd-sdk/core";
import { addDevice, createProject, openProject, readProject, saveProject } from "@pcd-sdk/model";
import { expect, test } from "vitest";
import { cob, places, plant } from "./support.ts";

const fileSystem = plant({ "A/main.src": `Total PEQU R\n${cob("INC Total")}`, "Other/main.src": cob("") });
const sources = { "main.src": cob("") };

test.each([
  ["Did you mean listing?", () => buildSources(sources, { listings: true })],
  ["previousSymbols must be of type object[]", () => buildSources(sources, { previousSymbols: [null] })],
  ["Did you mean fileSystem?", () => buildProject("plant", { filesystem: fileSystem })],
  ["There is no option outDir", () => buildProject("plant", { fileSystem, outDir: "out" })],
  ["it has no method kindOf", () => buildProject("plant", { fileSystem: {} })],
  ["catalog must be of type object[]", () => buildProject("plant", { fileSystem, catalog: ["PCD3.E110"] })],
  ["use fileURLToPath", () => buildProject(pathToFileURL("plant"))],
  ["There is no option force", () => exportProject("plant", "out", { fileSystem, force: true })],
  ["takes what buildProject has returned", () => saveBuild(buildSources(sources))],
  ["There is no option fs", () => saveProject(createProject("Plant"), "plant", { fs: fileSystem })],
  ["options must be an object", () => openProject("plant", null)],
  ["project must come from", () => addDevice(openProject("plant", { fileSystem }), { name: "B", cpu: "PCD3.M5540" })],
  ["takes the content of a file", () => readProject(undefined)],
])("a JavaScript caller is told: %s", (message, call) => {
  expect(call).toThrow(
    expect.objectContaining({ code: "core/invalid-argument", message: expect.stringContaining(message) }),
  );
});

test("a device's folder builds as that device of its project, and any other as loose sources", () => {
  const build = buildProject("plant/A", { fileSystem });
  expect(build.outputFolder).toBe("plant/build");
  expect(build.devices[0].program).toEqual(buildProject("plant", { fileSystem }).devices[0].program);
  expect(buildProject("plant/Other", { fileSystem }).devices[0].name).toBe("Program");
});

test("a library path or a folder of maps that does not exist is not passed over", () => {
  expect(places(buildProject("plant", { fileSystem, libraryPaths: ["libz"] }))).toEqual([
    "core/file-not-found plant:1",
  ]);
  expect(places(exportProject("plant", "out", { fileSystem, outputFolder: "biuld" }))).toEqual([
    "core/file-not-found biuld:1",
  ]);
  expect(fileSystem.kindOf("out")).toBeUndefined();
});

test("a folder in the place of a file is told apart", () => {
  expect(buildProject(["plant/A", "plant/Other/main.src"], { fileSystem }).diagnostics).toMatchObject([
    { code: "core/file-access", message: "plant/A is a folder: give one folder alone, or only files" },
  ]);
  expect(() => backUpProject("plant", "plant/Other", { fileSystem })).toThrow("such as plant/Other/backup.zip");
});

test("a PG5 device's missing file is one error that names a near one, and its umlauts may be decomposed", () => {
  const device = (name) => `[Device]\nName=A\nNumberOfFiles=1\n[File1]\nName=${name}\nLinked=1\n`;
  const build = (name) => {
    const files = { "A/A.saia5pc": device(name), ["A/Lüftung.src".normalize("NFD")]: cob(""), "A/Pumps.src": cob("") };
    return buildProject("A", { fileSystem: createMemoryFileSystem(files) });
  };
  expect(build("Pump.src").diagnostics.filter(({ code }) => code === "model/file-missing")).toMatchObject([
    { severity: "error", message: "Pump.src does not exist. Did you mean Pumps.src?" },
  ]);
  expect(build("Lüftung.src").ok).toBe(true);
});

test.each([
  ["jobs", "Give one of those in it: jobs/Site"],
  ["notepad", "rename it to pcd.project.json"],
  ["old", "PG5 1.x"],
  ["old/Site.5pj", "PG5 1.x"],
])("%s is near a project, and the error says how", (path, message) => {
  const options = {
    fileSystem: createMemoryFileSystem({
      "jobs/Site/Site.saia5pj": "",
      "old/Site.5pj": "",
      "notepad/pcd.project.json.txt": "",
    }),
  };
  const expected = [{ code: "model/no-project", file: path, message: expect.stringContaining(message) }];
  expect(buildProject(path, options).diagnostics).toMatchObject(expected);
  expect(inspectPath(path, options).diagnostics).toMatchObject(expected);
});

test("a backup is not built, and a device without files is named", () => {
  const fileSystem = plant({ "old.zip": "PK" }, []);
  expect(buildProject("plant/old.zip", { fileSystem }).diagnostics).toMatchObject([
    { code: "build/unknown-file-type", message: expect.stringContaining("pcd restore") },
  ]);
  expect(buildProject("plant", { fileSystem }).diagnostics).toMatchObject([
    { code: "build/no-sources", message: "A has no linked file", line: 5 },
  ]);
});

test("a source to whose name Notepad has added .txt is pointed out", () => {
  expect(buildProject("plant", { fileSystem: plant({ "A/main.src.txt": "" }) }).diagnostics).toMatchObject([
    { code: "model/file-missing", line: 9, message: "A/main.src does not exist. Did you mean main.src.txt?" },
  ]);
});
