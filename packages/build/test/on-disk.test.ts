import { spawnSync } from "node:child_process";
import { mkdirSync, readdirSync, readFileSync, symlinkSync, writeFileSync } from "node:fs";
import { fileURLToPath } from "node:url";
import { backUpProject, buildProject, initProject, restoreProject, saveBuild } from "@pcd-sdk/build";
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

test("a killed build leaves each output whole", () => {
  const folder = temporaryFolder();
  writeFileSync(`${folder}/main.src`, `Old PEQU R\n${cob("INC Old")}`);
  const [map, image] = saveBuild(buildProject(folder));
  const before = readFileSync(image);
  writeFileSync(`${folder}/main.src`, `New PEQU R\n${cob("DEC New")}`);
  const script = fileURLToPath(new URL("killed-build.ts", import.meta.url));
  const cwd = fileURLToPath(new URL("../../..", import.meta.url));
  const { signal, stderr } = spawnSync(process.execPath, ["--import", "tsx", script, folder], {
    cwd,
    encoding: "utf8",
  });
  expect(signal, stderr).toBe("SIGKILL");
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
