import { PcdError } from "./error.ts";
import { byName, type FileSystem, type FolderEntry } from "./file-system.ts";
import { posix } from "./platform/paths.ts";

/** A file system in memory, filled with `files`. Relative paths start at its root. */
export function createMemoryFileSystem(files: Readonly<Record<string, string | Uint8Array>> = {}): FileSystem {
  const contents = new Map<string, Uint8Array>();
  const folders = new Map<string, Map<string, FolderEntry["kind"]>>([["/", new Map()]]);
  const realPath = (path: string): string => posix.resolve("/", path);

  function enter(path: string, kind: FolderEntry["kind"]): void {
    const parent = posix.dirname(path);
    if (contents.has(parent)) throw new PcdError("core/file-access", `${parent} is a file, not a folder`);
    if (!folders.has(parent)) {
      enter(parent, "folder");
      folders.set(parent, new Map());
    }
    folders.get(parent)?.set(posix.basename(path), kind);
  }

  const fileSystem: FileSystem = {
    realPath,
    kindOf(path) {
      if (contents.has(realPath(path))) return "file";
      return folders.has(realPath(path)) ? "folder" : undefined;
    },
    readFile(path) {
      const content = contents.get(realPath(path));
      if (content) return content.slice();
      if (folders.has(realPath(path))) throw new PcdError("core/file-access", `${path} is a folder, not a file`);
      throw new PcdError("core/file-not-found", `${path} does not exist`);
    },
    writeFile(path, content) {
      if (folders.has(realPath(path))) throw new PcdError("core/file-access", `${path} is a folder, not a file`);
      enter(realPath(path), "file");
      contents.set(
        realPath(path),
        typeof content === "string" ? new TextEncoder().encode(content) : new Uint8Array(content),
      );
    },
    removeFile(path) {
      const real = realPath(path);
      if (contents.delete(real)) folders.get(posix.dirname(real))?.delete(posix.basename(real));
    },
    readFolder(path) {
      const entries = folders.get(realPath(path));
      if (!entries) throw new PcdError("core/file-not-found", `The folder ${path} does not exist`);
      return Array.from(entries, ([name, kind]) => ({ name, kind })).sort(byName);
    },
  };
  for (const [path, content] of Object.entries(files)) fileSystem.writeFile(path, content);
  return fileSystem;
}
