import { spawnSync } from "node:child_process";
import { mkdirSync, readdirSync, readFileSync, symlinkSync, writeFileSync } from "node:fs";
import { fileURLToPath } from "node:url";
import { backUpProject, buildProject, exportProject, initProject, restoreProject, saveBuild } from "@pcd-sdk/build";
import { readMap } from "@pcd-sdk/symbols";
import { expect, test } from "vitest";
import { temporaryFolder } from "../../../test/support/temporary-folder.ts";
import { cob, places } from "./support.ts";

const refusal = (code) => expect.objectContaining({ code });

function projectBesideFolder() {
  const home = temporaryFolder();
  initProject(`${home}/plant`);
  mkdirSync(`${home}/other`);
  return { home, project: `${home}/plant`, other: `${home}/other` };
}

function killWhileSaving(what, folder) {
  const script = fileURLToPath(new URL("killed-write.ts", import.meta.url));
  const cwd = fileURLToPath(new URL("../../..", import.meta.url));
  const { signal, stderr } = spawnSync(process.execPath, ["--import", "tsx", script, what, folder], {
    cwd,
    encoding: "utf8",
  });
  expect(signal, stderr).toBe("SIGKILL");
}

test("a killed save leaves the project file whole", () => {
  const { project } = projectBesideFolder();
  const before = readFileSync(`${project}/pcd.project.json`);
  killWhileSaving("project", project);
  expect(readFileSync(`${project}/pcd.project.json`)).toEqual(before);
  expect(buildProject(project).diagnostics).toEqual([]);
});

test("a killed build leaves each output whole", () => {
  const folder = temporaryFolder();
  writeFileSync(`${folder}/main.src`, `Old PEQU R\n${cob("INC Old")}`);
  const [map, image] = saveBuild(buildProject(folder));
  const before = readFileSync(image);
  writeFileSync(`${folder}/main.src`, `New PEQU R\n${cob("DEC New")}`);
  killWhileSaving("build", folder);
  expect(readFileSync(image)).toEqual(before);
  expect(readMap(readFileSync(map), map)).toMatchObject({
    diagnostics: [],
    map: { symbols: expect.arrayContaining([expect.objectContaining({ name: "New" })]) },
  });
  saveBuild(buildProject(folder));
  expect(readFileSync(image)).not.toEqual(before);
});

test("a link leads no include and no backup out of the project", () => {
  const { home, project, other } = projectBesideFolder();
  writeFileSync(`${other}/secret.inc`, "");
  symlinkSync(`${other}/secret.inc`, `${project}/Controller/near.inc`);
  writeFileSync(`${project}/Controller/main.src`, `$INCLUDE "near.inc"\n${cob("")}`);
  expect(places(buildProject(project))).toEqual([`il/include-not-found ${project}/Controller/main.src:1`]);
  expect(() => backUpProject(project, `${home}/a.zip`)).toThrow(refusal("model/path-outside"));
});

test("a link leads no output and no restored file out of its folder", () => {
  const { home, project, other } = projectBesideFolder();
  backUpProject(project, `${home}/a.zip`);
  symlinkSync(other, `${project}/build`);
  expect(places(buildProject(project))).toEqual([`model/path-outside ${project}:1`]);
  mkdirSync(`${home}/target`);
  symlinkSync(other, `${home}/target/Controller`);
  expect(() => restoreProject(`${home}/a.zip`, `${home}/target`, { overwrite: true })).toThrow(
    refusal("model/path-outside"),
  );
  expect(readdirSync(other)).toEqual([]);
});

test("a PG5 device saved on Windows gives the same bytes in any folder, and its export the same map", () => {
  const main = `$INCLUDE "inc\\MACROS.INC"\r\nZähler EQU R\r\nFixed EQU F 7\r\n${cob("Count(Zähler)\nCount(Zähler)\nCOM Fixed")}\x1a`;
  const files = {
    "Gerät.saia5pc": Buffer.from(
      "[Device]\r\nName=Gerät\r\nNumberOfFiles=1\r\n[File1]\r\nName=MAIN.src\r\nLinked=1\r\n",
      "latin1",
    ),
    "main.src": Buffer.from(`\uFEFF${main}`, "utf16le"),
    "Inc/Macros.inc": "Count MACRO total\nspare LEQU R\nINC spare\nINC total\nENDM\n",
  };
  const outputsIn = (name) => {
    const home = temporaryFolder(
      Object.fromEntries(Object.entries(files).map(([file, bytes]) => [`${name}/${file}`, bytes])),
    );
    const written = saveBuild(buildProject(`${home}/${name}`, { listing: true }));
    return { home, contents: written.map((path) => readFileSync(path)) };
  };
  const { home, contents } = outputsIn("a");
  expect(outputsIn("Anlage Süd/Kopie (2)").contents).toEqual(contents);

  exportProject(`${home}/a`, `${home}/pg5`);
  const [map] = saveBuild(buildProject(`${home}/pg5`));
  const symbolRows = (bytes) => String(bytes).split("LOCAL SYMBOLS")[1];
  expect(symbolRows(contents[0])).toMatch(/Fixed +F +7 .*Zähler +R +2000 /s);
  expect(symbolRows(readFileSync(map))).toBe(symbolRows(contents[0]));
});
