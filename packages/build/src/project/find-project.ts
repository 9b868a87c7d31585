import { type FileSystem, PcdError } from "@pcd-sdk/core";
import { posix } from "@pcd-sdk/core/internal";
import {
  deviceFolder,
  type OpenProjectOptions,
  type OpenProjectResult,
  openProject,
  PROJECT_FILE,
  readProject,
} from "@pcd-sdk/model";
import { attempt, wholeFile } from "../findings.ts";
import { findSourceKind } from "../sources/compile.ts";

const PG5_PROJECT_FILE = /\.(saia5pj|saia5pc|saiadev|5hw)$/i;
const PG5_VERSION_1_FILE = /\.5p[jc]$/i;
const NAMES_SHOWN = 5;

/** Whether the path is a project's file or folder, ours or PG5's. */
export function isProject(path: string, fileSystem: FileSystem): boolean {
  const kind = fileSystem.kindOf(path);
  if (kind === "file") return PG5_PROJECT_FILE.test(path) || (/\.json$/i.test(path) && !findSourceKind(path));
  const entries = kind ? fileSystem.readFolder(path) : [];
  return entries.some(({ name }) => name.toLowerCase() === PROJECT_FILE || PG5_PROJECT_FILE.test(name));
}

/** The project one folder up whose device lives here. As loose sources it would build without its hardware and map. */
export function findOwner(folder: string, fileSystem: FileSystem): { project: string; device: string } | undefined {
  if (fileSystem.kindOf(folder) !== "folder") return undefined;
  const project = posix.join(folder, "..", PROJECT_FILE);
  if (fileSystem.kindOf(project) !== "file") return undefined;
  const here = fileSystem.realPath(folder).toLowerCase();
  const device = readProject(fileSystem.readFile(project)).project?.devices.find(
    (device) => fileSystem.realPath(posix.join(folder, "..", deviceFolder(device))).toLowerCase() === here,
  );
  return device && { project, device: device.name };
}

/** Throws for a path that has no sources but is near a project, such as the folder above one. */
export function refuseNearMiss(path: string, fileSystem: FileSystem): void {
  const entries = fileSystem.kindOf(path) === "folder" ? fileSystem.readFolder(path) : [];
  if ([path, ...entries.map(({ name }) => name)].some((name) => PG5_VERSION_1_FILE.test(name))) {
    const advice = "Import it into PG5 2, or give a device's folder, which opens without its list of files";
    throw new PcdError("model/no-project", `${path} is of PG5 1.x, whose project files are not read. ${advice}`);
  }
  const misnamed = entries.find(({ name }) => name.toLowerCase() === `${PROJECT_FILE}.txt`);
  if (misnamed) throw new PcdError("model/no-project", `${path} has a ${misnamed.name}: rename it to ${PROJECT_FILE}`);
  const below = entries.flatMap(({ name, kind }) => (kind === "folder" ? [posix.join(path, name)] : []));
  const projects = below.filter((folder) => isReadableProject(folder, fileSystem));
  if (projects.length === 0) return;
  const names = `${projects.slice(0, NAMES_SHOWN).join(", ")}${projects.length > NAMES_SHOWN ? ", ..." : ""}`;
  throw new PcdError("model/no-project", `${path} is no project itself. Give one of those in it: ${names}`);
}

function isReadableProject(folder: string, fileSystem: FileSystem): boolean {
  return attempt(wholeFile(folder), [], () => isProject(folder, fileSystem)) ?? false;
}

/** `openProject` with its share of a larger set of options. */
export function openWith(
  path: string,
  { fileSystem, libraryPaths, catalog, encoding }: OpenProjectOptions,
): OpenProjectResult {
  return openProject(path, { fileSystem, libraryPaths, catalog, encoding });
}
