// Builds a folder, and is killed when it has written half of its second output.
import fs from "node:fs";
import { syncBuiltinESMExports } from "node:module";
import { buildProject, saveBuild } from "@pcd-sdk/build";

const { writeFileSync } = fs;
let writes = 0;
const build = buildProject(process.argv[2]);
fs.writeFileSync = (path, content, options) => {
  if (++writes < 2) return writeFileSync(path, content, options);
  writeFileSync(path, content.subarray(0, content.length / 2), options);
  process.kill(process.pid, "SIGKILL");
};
syncBuiltinESMExports();
saveBuild(build);
