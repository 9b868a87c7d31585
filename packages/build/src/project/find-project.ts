import { posix } from "node:path";
import type { FileSystem } from "@pcd-sdk/core";
import {
  deviceFolder,
  type OpenProjectOptions,
  type OpenProjectResult,
  openProject,
  PROJECT_FILE,
  readProject,
} from "@pcd-sdk/model";
import { findSourceKind } from "../sources/compile.ts";

const PG5_PROJECT_FILE = /\.(saia5pj|saia5pc|saiadev|5hw)$/i;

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

/** `openProject` with its share of a larger set of options. */
export function openWith(
  path: string,
  { fileSystem, libraryPaths, catalog, encoding }: OpenProjectOptions,
): OpenProjectResult {
  return openProject(path, { fileSystem, libraryPaths, catalog, encoding });
}
