// npx tsx examples/generate-project/main.ts: from a spreadsheet to a project, its programs and a PG5 export.
import { readFileSync } from "node:fs";
import { fileURLToPath } from "node:url";
import { buildProject, exportProject, saveBuild } from "@pcd-sdk/build";
import { renderDiagnostics } from "@pcd-sdk/core";
import { nodeFileSystem } from "@pcd-sdk/core/node";
import { generateProject } from "./generate.ts";
import { readRooms } from "./rooms.ts";

const out = fileURLToPath(new URL("out", import.meta.url));
const rooms = readRooms(readFileSync(new URL("rooms.csv", import.meta.url)));
generateProject(rooms, `${out}/offices`, nodeFileSystem);

const build = buildProject(`${out}/offices`);
if (!build.ok) throw new Error(renderDiagnostics(build.diagnostics));
saveBuild(build);
for (const { name, program } of build.devices) console.log(`${name}: ${program.code.length} program lines`);

const exported = exportProject(`${out}/offices`, `${out}/pg5`, { overwrite: true });
if (!exported.ok) throw new Error(renderDiagnostics(exported.diagnostics));
console.log(`Exported ${rooms.length} rooms to ${out}/pg5`);
