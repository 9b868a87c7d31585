import { posix } from "node:path";
import { backUpProject, restoreProject } from "@pcd-sdk/build";
import { checkOptions, type FileSystem, requireType } from "@pcd-sdk/core";
import { nodeFileSystem } from "@pcd-sdk/core/node";
import { PROGRESS_TYPES } from "../arguments.ts";
import { type FtpOptions, fetchFile, parseFtpUrl, storeFile } from "./ftp.ts";

/** The options of {@link backUpSource}. */
export interface BackUpSourceOptions extends FtpOptions {
  /** Where the project is. Default: the disk. */
  readonly fileSystem?: FileSystem;
}

/** The options of {@link restoreSource}. */
export interface RestoreSourceOptions extends BackUpSourceOptions {
  /** Replaces files that are in the folder. */
  readonly overwrite?: boolean;
}

const OPTION_TYPES = { ...PROGRESS_TYPES, password: "string", timeoutMs: "number", fileSystem: "object" } as const;

/**
 * Packs a project and stores the zip file on a PCD's FTP server, at a URL such as
 * `ftp://root@127.0.0.1/backup/source.zip`. Returns the names of the files in it.
 */
export async function backUpSource(path: string, url: string, options: BackUpSourceOptions = {}): Promise<string[]> {
  checkOptions(options, OPTION_TYPES);
  const target = parseFtpUrl(url);
  const { fileSystem = nodeFileSystem, onProgress, signal } = options;
  const archive = { path: archivePath(target.path), bytes: new Uint8Array() };
  const names = backUpProject(path, archive.path, { fileSystem: withFile(fileSystem, archive), onProgress, signal });
  await storeFile(target, archive.bytes, options);
  return names;
}

/** Fetches a project's zip file from a PCD's FTP server and unpacks it. Returns the paths written. */
export async function restoreSource(
  url: string,
  folder: string,
  options: RestoreSourceOptions = {},
): Promise<string[]> {
  checkOptions(options, { ...OPTION_TYPES, overwrite: "boolean" });
  requireType("The folder", folder, "string");
  const target = parseFtpUrl(url);
  const { fileSystem = nodeFileSystem, overwrite, onProgress, signal } = options;
  const archive = { path: archivePath(target.path), bytes: await fetchFile(target, options) };
  return restoreProject(archive.path, folder, {
    fileSystem: withFile(fileSystem, archive),
    overwrite,
    onProgress,
    signal,
  });
}

function archivePath(remotePath: string): string {
  return posix.join("/(FTP)", remotePath);
}

/** A file system with one more file, which stays in memory. */
function withFile(base: FileSystem, file: { readonly path: string; bytes: Uint8Array }): FileSystem {
  return {
    kindOf: (path) => base.kindOf(path),
    readFolder: (path) => base.readFolder(path),
    removeFile: (path) => base.removeFile(path),
    realPath: (path) => (path === file.path ? path : base.realPath(path)),
    readFile: (path) => (path === file.path ? file.bytes : base.readFile(path)),
    writeFile(path, content) {
      if (path === file.path && typeof content !== "string") file.bytes = content;
      else base.writeFile(path, content);
    },
  };
}
