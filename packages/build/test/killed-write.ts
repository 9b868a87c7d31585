// Saves a build or a project, and is killed in the middle of a file: the second of a build, or the project file.
import fs from "node:fs";
import { syncBuiltinESMExports } from "node:module";
import { buildProject, saveBuild } from "@pcd-sdk/build";
import { createProject, saveProject } from "@pcd-sdk/model";

const [what, folder] = process.argv.slice(2);
const { writeFileSync } = fs;
let wholeFiles = what === "build" ? 1 : 0;
const build = buildProject(folder);
fs.writeFileSync = (path, content, options) => {
  if (wholeFiles-- > 0) return writeFileSync(path, content, options);
  writeFileSync(path, content.slice(0, content.length / 2), options);
  process.kill(process.pid, "SIGKILL");
};
syncBuiltinESMExports();
if (what === "build") saveBuild(build);
else saveProject(createProject("Other"), folder);
