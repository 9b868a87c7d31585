import { type FileSystem, PcdError } from "@pcd-sdk/core";
import { posix } from "@pcd-sdk/core/internal";
import { PROJECT_FILE } from "../types/project.ts";
import { withSlashes } from "./path-resolver.ts";

/** Where reading a project starts. */
export type Entry =
  | { readonly kind: "pcd" | "pg5-project"; readonly folder: string; readonly file: string }
  | { readonly kind: "pg5-device"; readonly folder: string; readonly deviceFolder: string; readonly stem: string };

const PG5_PROJECT = /\.saia5pj$/i;
/** In the order in which they name a folder's device. */
export const PG5_DEVICE_FILES: readonly RegExp[] = [/\.saia5pc$/i, /\.saiadev$/i, /\.5hw$/i];

export const stemOf = (name: string): string => name.replace(/\.[^.]*$/, "");

export function filesIn(fileSystem: FileSystem, folder: string): string[] {
  return fileSystem.readFolder(folder).flatMap(({ name, kind }) => (kind === "file" ? [name] : []));
}

/** The one file of that kind, or of several the one named after the folder. Throws `model/no-project` if it is unclear. */
function chooseFile(fileSystem: FileSystem, folder: string, pattern: RegExp): string | undefined {
  const names = filesIn(fileSystem, folder).filter((name) => pattern.test(name));
  if (names.length <= 1) return names[0];
  const folderName = posix.basename(fileSystem.realPath(folder)).toLowerCase();
  const chosen = names.find((name) => stemOf(name).toLowerCase() === folderName);
  if (chosen) return chosen;
  throw new PcdError("model/no-project", `${folder} holds ${names.join(" and ")}: give the path of one`);
}

export function findDeviceStem(fileSystem: FileSystem, folder: string, wanted?: string): string | undefined {
  if (wanted && filesIn(fileSystem, folder).some((name) => name.toLowerCase() === wanted.toLowerCase()))
    return stemOf(wanted);
  for (const pattern of PG5_DEVICE_FILES) {
    const name = chooseFile(fileSystem, folder, pattern);
    if (name) return stemOf(name);
  }
  return undefined;
}

/** Throws `model/no-project` unless the path is a project's or a PG5 device's file or folder. */
export function findEntry(fileSystem: FileSystem, given: string): Entry {
  const path = withSlashes(given);
  const kind = fileSystem.kindOf(path);
  if (!kind) throw new PcdError("model/no-project", `${path} does not exist`);
  const entry =
    kind === "folder"
      ? folderEntry(fileSystem, path)
      : fileEntry(fileSystem, posix.dirname(path), posix.basename(path));
  if (entry) return entry;
  const wanted = `${PROJECT_FILE}, .saia5pj, .saia5pc, .saiadev or .5hw`;
  throw new PcdError("model/no-project", `${path} ${kind === "folder" ? "holds" : "is"} no ${wanted} file`);
}

function folderEntry(fileSystem: FileSystem, folder: string): Entry | undefined {
  const file =
    filesIn(fileSystem, folder).find((name) => name.toLowerCase() === PROJECT_FILE) ??
    chooseFile(fileSystem, folder, PG5_PROJECT);
  if (file) return fileEntry(fileSystem, folder, file);
  const stem = findDeviceStem(fileSystem, folder);
  return stem === undefined ? undefined : deviceEntry(fileSystem, folder, stem);
}

function fileEntry(fileSystem: FileSystem, folder: string, file: string): Entry | undefined {
  if (/\.json$/i.test(file)) return { kind: "pcd", folder, file };
  if (PG5_PROJECT.test(file)) return { kind: "pg5-project", folder, file };
  return PG5_DEVICE_FILES.some((pattern) => pattern.test(file))
    ? deviceEntry(fileSystem, folder, stemOf(file))
    : undefined;
}

/** A device inside a PG5 project may use that project's common files, one folder up. */
function deviceEntry(fileSystem: FileSystem, folder: string, stem: string): Entry {
  const parent = posix.join(folder, "..");
  const real = fileSystem.realPath(folder);
  const isInProject =
    fileSystem.realPath(parent) === posix.dirname(real) &&
    filesIn(fileSystem, parent).some((name) => PG5_PROJECT.test(name));
  if (!isInProject) return { kind: "pg5-device", folder, deviceFolder: ".", stem };
  return { kind: "pg5-device", folder: parent, deviceFolder: posix.basename(real) || ".", stem };
}
