import { type FileSystem, type FolderEntry, PcdError } from "@pcd-sdk/core";
import { posix } from "@pcd-sdk/core/internal";

/** A place inside the project or a library path. */
export interface ResolvedPath {
  /** For the file system: absolute, in the letter case on disk. */
  readonly path: string;
  /** The same on every machine: from the project's folder, or `library:` and the path from the library path. */
  readonly name: string;
  /** Absent if nothing is there. */
  readonly kind?: FolderEntry["kind"];
}

/**
 * Finds paths as Windows users write them, with backslashes and in any letter case, and keeps them inside the project
 * and its library paths. Each method throws `model/path-outside` for a path or link that leads elsewhere, and
 * `model/ambiguous-path`. `from` is a folder, either absolute or from the project's folder.
 */
export interface PathResolver {
  /** A path to read. */
  resolve(written: string, from?: string): ResolvedPath;
  /** A path to write, which must lie in the project itself. */
  resolveOutput(written: string, from?: string): ResolvedPath;
  /** The file in the first of the folders that has it, as for an include. */
  findFile(written: string, folders: readonly string[]): ResolvedPath | undefined;
}

interface Root {
  readonly path: string;
  readonly prefix: string;
}

const fold = (name: string): string => name.normalize("NFC").toLowerCase();
const segmentsOf = (path: string): string[] => path.split("/").filter(Boolean);

export const withSlashes = (path: string): string => path.replaceAll("\\", "/");

/**
 * A resolver for the project in `folder`. Only the caller names library paths: a project cannot widen its own reach.
 * @internal
 */
export function createPathResolver(
  fileSystem: FileSystem,
  folder: string,
  libraryPaths: readonly string[] = [],
): PathResolver {
  const project: Root = { path: fileSystem.realPath(folder), prefix: "" };
  const all = [project, ...libraryPaths.map((path) => ({ path: fileSystem.realPath(path), prefix: "library:" }))];

  const resolveIn = (roots: readonly Root[], written: string, from = "."): ResolvedPath => {
    if (typeof written !== "string") throw new PcdError("core/invalid-argument", "A path must be a string");
    const resolved = walk(fileSystem, roots, joinAbsolute(joinAbsolute(project.path, from), written));
    if (resolved) return resolved;
    throw new PcdError(
      "model/path-outside",
      `${written} leads outside the project${roots.length > 1 ? " and its library paths" : ""}`,
    );
  };

  return {
    resolve: (written, from) => resolveIn(all, written, from),
    resolveOutput: (written, from) => resolveIn([project], written, from),
    findFile(written, folders) {
      const inReach = folders.filter((from) => rootOf(all, joinAbsolute(joinAbsolute(project.path, from), written)));
      // If every folder leads outside, the first says so.
      for (const from of inReach.length > 0 ? inReach : folders) {
        const resolved = resolveIn(all, written, from);
        if (resolved.kind === "file") return resolved;
      }
      return undefined;
    },
  };
}

function joinAbsolute(base: string, written: string): string {
  const path = withSlashes(written);
  return posix.normalize(/^(?:\/|[a-z]:)/i.test(path) ? path : `${base}/${path}`);
}

function rootOf(roots: readonly Root[], path: string, compare: (name: string) => string = fold): Root | undefined {
  const segments = segmentsOf(path).map(compare);
  return roots.find((root) => segmentsOf(root.path).every((segment, index) => compare(segment) === segments[index]));
}

/** Goes down from the root a name at a time, so that nothing outside is even listed. */
function walk(fileSystem: FileSystem, roots: readonly Root[], absolute: string): ResolvedPath | undefined {
  const root = rootOf(roots, absolute, String) ?? rootOf(roots, absolute);
  if (!root) return undefined;
  const names: string[] = [];
  let path = root.path;
  let kind = fileSystem.kindOf(path);
  for (const segment of segmentsOf(absolute).slice(segmentsOf(root.path).length)) {
    const name = kind === "folder" ? nameOnDisk(fileSystem, path, segment) : segment;
    names.push(name);
    path = `${path.replace(/\/$/, "")}/${name}`;
    if (kind !== "folder") {
      kind = undefined;
      continue;
    }
    if (!rootOf(roots, fileSystem.realPath(path), String)) return undefined;
    kind = fileSystem.kindOf(path);
  }
  return { path, name: root.prefix + (names.join("/") || "."), ...(kind && { kind }) };
}

function nameOnDisk(fileSystem: FileSystem, folder: string, written: string): string {
  const names = fileSystem.readFolder(folder).map(({ name }) => name);
  if (names.includes(written)) return written;
  const [match = written, another] = names.filter((name) => fold(name) === fold(written));
  if (another === undefined) return match;
  throw new PcdError("model/ambiguous-path", `${written} could be ${match} or ${another}`);
}
