import { PcdError } from "@pcd-sdk/core";
import type { Library } from "../types/project.ts";
import type { OpenedProject, ProjectPlace } from "./opened-project.ts";
import type { ResolvedPath } from "./path-resolver.ts";

const LOCAL_FOLDER = "libraries";
/** Also ends a link that leads to a folder above it. */
const DEEPEST = 16;

/** A version of a library and where it is. */
export interface FoundLibrary extends Library {
  /** Absolute. */
  readonly folder: string;
  /** In the project's own `libraries` folder, which goes before the library paths. */
  readonly copied: boolean;
}

function searchFolders({ fileSystem, libraryPaths }: ProjectPlace): string[] {
  return [LOCAL_FOLDER, ...libraryPaths.map((path) => fileSystem.realPath(path))];
}

/** Every version of every library that a project could choose. */
export function listLibraries(opened: OpenedProject): FoundLibrary[] {
  const foldersIn = (parent: string): (ResolvedPath & { readonly last: string })[] => {
    const { path, kind } = opened.paths.resolve(parent);
    const entries = kind === "folder" ? opened.fileSystem.readFolder(path) : [];
    return entries
      .filter((entry) => entry.kind === "folder")
      .map(({ name }) => ({ ...opened.paths.resolve(name, path), last: name }));
  };
  return searchFolders(opened).flatMap((root) =>
    foldersIn(root).flatMap((library) =>
      foldersIn(library.path).map(({ path, last }) => ({
        name: library.last,
        version: last,
        folder: path,
        copied: root === LOCAL_FOLDER,
      })),
    ),
  );
}

export function locateLibrary(place: ProjectPlace, { name, version }: Library): FoundLibrary {
  for (const root of searchFolders(place)) {
    const { path, kind } = place.paths.resolve(`${name}/${version}`, root);
    if (kind === "folder") return { name, version, folder: path, copied: root === LOCAL_FOLDER };
  }
  throw new PcdError(
    "model/library-missing",
    `There is no folder ${name}/${version} in the project's ${LOCAL_FOLDER} folder or on a library path`,
  );
}

/**
 * The folders in which includes are sought after the including file's own: the chosen libraries, then the library paths.
 * @internal
 */
export function includeFolders(opened: OpenedProject): string[] {
  const chosen = (opened.project.libraries ?? []).map((library) => locateLibrary(opened, library).folder);
  return [...chosen, ...searchFolders(opened).slice(1)];
}

/** Copies the chosen version of a library into the project, unless it is there, and returns the files written. */
export function copyLibrary(opened: OpenedProject, name: string): string[] {
  const chosen = opened.project.libraries?.find((library) => library.name.toLowerCase() === String(name).toLowerCase());
  if (!chosen) throw new PcdError("model/library-missing", `The project lists no library ${name}`);
  const { folder, copied } = locateLibrary(opened, chosen);
  if (copied) return [];
  const target = `${LOCAL_FOLDER}/${chosen.name}/${chosen.version}`;
  // All is read first: half a copy would hide the whole library.
  const copies = filesBelow(opened, folder, []).map((file) => ({
    content: opened.fileSystem.readFile(opened.paths.resolve(file, folder).path),
    to: opened.paths.resolveOutput(file, target),
  }));
  for (const { content, to } of copies) opened.fileSystem.writeFile(to.path, content);
  return copies.map(({ to }) => to.name);
}

function filesBelow(place: ProjectPlace, folder: string, below: readonly string[]): string[] {
  if (below.length > DEEPEST) throw new PcdError("core/file-access", `${folder} has folders more than ${DEEPEST} deep`);
  return place.fileSystem
    .readFolder(place.paths.resolve(below.join("/"), folder).path)
    .flatMap(({ name, kind }) =>
      kind === "file" ? [[...below, name].join("/")] : filesBelow(place, folder, [...below, name]),
    );
}
