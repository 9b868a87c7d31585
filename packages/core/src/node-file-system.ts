import { randomUUID } from "node:crypto";
import * as fs from "node:fs";
import { basename, dirname, join, resolve, sep } from "node:path";
import { isPcdError, PcdError } from "./error.ts";
import { byName, type FileSystem, type FolderEntry } from "./file-system.ts";

const MAX_FILE_BYTES = 256 * 2 ** 20;
const CAUSES: Readonly<Record<string, string>> = {
  EACCES: "permission denied",
  EPERM: "permission denied",
  EISDIR: "it is a folder",
  ENOTDIR: "a part of the path is a file, not a folder",
  EEXIST: "a part of the path is a file, not a folder",
  ENOSPC: "the disk is full",
  EROFS: "the disk is read-only",
};

/** The machine's own files. It reads files of up to 256 MB. */
export const nodeFileSystem: FileSystem = {
  kindOf,
  readFile: (path) =>
    attempt("read", path, () => {
      const stats = fs.statSync(path);
      // A device or a pipe might never end.
      if (!stats.isFile()) {
        throw new PcdError("core/file-access", `${path} is ${stats.isDirectory() ? "a folder, " : ""}not a file`);
      }
      if (stats.size > MAX_FILE_BYTES) throw new PcdError("core/file-too-large", `${path} is larger than 256 MB`);
      const buffer = fs.readFileSync(path);
      return new Uint8Array(buffer.buffer, buffer.byteOffset, buffer.length);
    }),
  writeFile: (path, content) =>
    attempt("write", path, () => {
      fs.mkdirSync(dirname(path), { recursive: true });
      const temporary = join(dirname(path), `.pcd-${randomUUID()}.tmp`);
      const mode = fs.statSync(path, { throwIfNoEntry: false })?.mode;
      try {
        fs.writeFileSync(temporary, content, { flag: "wx", flush: true, mode });
        fs.renameSync(temporary, path);
      } finally {
        fs.rmSync(temporary, { force: true });
      }
    }),
  removeFile: (path) => attempt("delete", path, () => fs.rmSync(path, { force: true })),
  readFolder: (path) =>
    attempt("list", path, () =>
      fs
        .readdirSync(path)
        .flatMap((name) => {
          const kind = kindOf(join(path, name));
          return kind ? [{ name, kind }] : [];
        })
        .sort(byName),
    ),
  realPath: (path) => attempt("resolve", path, () => followLinks(resolve(path)).replaceAll(sep, "/")),
};

function kindOf(path: string): FolderEntry["kind"] | undefined {
  if (!fs.existsSync(path)) return undefined;
  return attempt("read", path, () => (fs.statSync(path).isDirectory() ? "folder" : "file"));
}

function followLinks(path: string): string {
  if (fs.existsSync(path)) return fs.realpathSync(path);
  return dirname(path) === path ? path : join(followLinks(dirname(path)), basename(path));
}

function attempt<Result>(verb: string, path: string, action: () => Result): Result {
  try {
    return action();
  } catch (cause) {
    if (isPcdError(cause)) throw cause;
    const { code = "", message } = cause as NodeJS.ErrnoException;
    if (code === "ENOENT") throw new PcdError("core/file-not-found", `${path} does not exist`, { cause });
    throw new PcdError("core/file-access", `Cannot ${verb} ${path}: ${CAUSES[code] ?? message}`, { cause });
  }
}
