import { type FileSystem, PcdError, type ProgressOptions, throwIfAborted } from "@pcd-sdk/core";
import { posix } from "@pcd-sdk/core/internal";
import { nodeFileSystem } from "@pcd-sdk/core/node";
import { checkProjectOptions, requirePath } from "../arguments.ts";
import { isProject } from "../project/find-project.ts";
import { type WriteOptions, wouldOverwrite, writeFiles } from "../write-files.ts";
import { ARCHIVE_LIMITS, checkSize, readArchive, writeArchive } from "./archive.ts";

const LEFT_OUT = /^(\.git|node_modules|\.pcd-.*\.tmp)$/;

/**
 * Packs a project's folder into a zip file, and returns the names of the files in it. The project need not build.
 * `.git` and `node_modules` are left out.
 */
export function backUpProject(path: string, archivePath: string, options: WriteOptions = {}): string[] {
  checkProjectOptions(options);
  const { fileSystem = nodeFileSystem, overwrite } = options;
  const folder = findFolder(requirePath(path), fileSystem);
  const archive = requirePath(archivePath);
  if (fileSystem.kindOf(archive) === "folder") {
    throw new PcdError(
      "core/file-access",
      `${archive} is a folder: name the zip file, such as ${posix.join(archive, "backup.zip")}`,
    );
  }
  if (fileSystem.kindOf(archive) && !overwrite) throw wouldOverwrite([archive]);
  const root = fileSystem.realPath(folder);
  const names = listFiles(fileSystem, root, []).filter(
    (name) => posix.join(root, name) !== fileSystem.realPath(archive),
  );
  if (names.length === 0) throw new PcdError("build/no-sources", `${folder} holds no files`);
  fileSystem.writeFile(archive, writeArchive(readFiles(fileSystem, root, names, options)));
  return names;
}

/** Unpacks a backup, or any zip of a project, and returns the paths written. If it refuses, it has written nothing. */
export function restoreProject(archivePath: string, folder: string, options: WriteOptions = {}): string[] {
  checkProjectOptions(options);
  const { fileSystem = nodeFileSystem } = options;
  const target = requirePath(folder);
  const files = readArchive(fileSystem.readFile(requirePath(archivePath)));
  if (files.size === 0) throw new PcdError("build/no-sources", `${archivePath} holds no files`);
  return writeFiles(files, target, options);
}

function findFolder(path: string, fileSystem: FileSystem): string {
  const kind = fileSystem.kindOf(path);
  if (kind === "folder") return path;
  if (isProject(path, fileSystem)) return posix.dirname(path);
  throw new PcdError(
    "model/no-project",
    `${path} ${kind ? "is neither a folder nor a project file" : "does not exist"}`,
  );
}

function listFiles(fileSystem: FileSystem, root: string, below: readonly string[]): string[] {
  if (below.length >= ARCHIVE_LIMITS.depth) {
    throw new PcdError("build/archive-too-large", `${below[0]} has folders more than ${ARCHIVE_LIMITS.depth} deep`);
  }
  const folder = posix.join(root, ...below);
  const entries = fileSystem.readFolder(folder).filter(({ name }) => !LEFT_OUT.test(name));
  const names = entries.flatMap(({ name, kind }) => {
    const parts = [...below, name];
    const real = fileSystem.realPath(posix.join(folder, name));
    if (!isWithin(real, root)) throw new PcdError("model/path-outside", `${parts.join("/")} leads outside the project`);
    if (kind === "file") return [parts.join("/")];
    if (!isWithin(fileSystem.realPath(folder), real)) return listFiles(fileSystem, root, parts);
    throw new PcdError("build/unsafe-entry", `${parts.join("/")} is a link to a folder above it`);
  });
  checkSize(names.length, 0);
  return names;
}

function isWithin(path: string, folder: string): boolean {
  return `${path}/`.startsWith(folder.replace(/\/?$/, "/"));
}

function readFiles(
  fileSystem: FileSystem,
  root: string,
  names: readonly string[],
  { onProgress, signal }: ProgressOptions,
): Map<string, Uint8Array> {
  let bytes = 0;
  return new Map(
    names.map((name, done) => {
      throwIfAborted(signal);
      onProgress?.({ phase: "read", done, total: names.length, item: name });
      const content = fileSystem.readFile(posix.join(root, name));
      bytes += content.length;
      checkSize(names.length, bytes);
      return [name, content];
    }),
  );
}
