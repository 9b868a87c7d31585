import { isPcdError, type JsonPath, PcdError, suggest } from "@pcd-sdk/core";
import type { Finding } from "../finding.ts";
import { deviceFolder, programFiles } from "../types/device.ts";
import type { Project } from "../types/project.ts";
import { locateLibrary } from "./libraries.ts";
import type { ProjectPlace } from "./opened-project.ts";
import type { ResolvedPath } from "./path-resolver.ts";

/** The file that a project names. Throws `model/file-missing` and the resolver's errors. */
export function requireFile({ paths, fileSystem }: ProjectPlace, written: string, from?: string): ResolvedPath {
  const file = paths.resolve(written, from);
  if (file.kind === "file") return file;
  const folder = file.kind ? file : paths.resolve("..", file.path);
  const neighbours =
    folder !== file && folder.kind === "folder" ? fileSystem.readFolder(folder.path).map(({ name }) => name) : [];
  const wanted = file.path.slice(folder.path.length + 1);
  // Notepad adds .txt to a new file's name, and Explorer hides it.
  const near = suggest(wanted, neighbours) ?? suggest(`${wanted}.txt`, neighbours);
  const cause = file.kind ? "is a folder, not a file" : `does not exist${near ? `. Did you mean ${near}?` : ""}`;
  throw new PcdError("model/file-missing", `${file.name} ${cause}`);
}

/** A finding at `path` if the action fails. */
export function attempt(path: JsonPath, action: () => unknown): Finding[] {
  try {
    action();
    return [];
  } catch (error) {
    if (!isPcdError(error)) throw error;
    return [{ code: error.code, path, message: error.message }];
  }
}

/** Every linked file, common file and library must be there, and inside the project. */
export function fileFindings(project: Project, place: ProjectPlace): Finding[] {
  const deviceFindings = project.devices.flatMap((device, index) => {
    const folder = deviceFolder(device);
    const outside = attempt(["devices", index, "folder"], () => place.paths.resolveOutput(folder));
    if (outside.length > 0) return outside;
    return programFiles(device).flatMap(({ path, linked }, at) =>
      linked ? attempt(["devices", index, "files", at], () => requireFile(place, path, folder)) : [],
    );
  });
  return [
    ...(project.commonFiles ?? []).flatMap((path, index) =>
      attempt(["commonFiles", index], () => requireFile(place, path)),
    ),
    ...(project.libraries ?? []).flatMap((library, index) =>
      attempt(["libraries", index], () => locateLibrary(place, library)),
    ),
    ...deviceFindings,
  ];
}
