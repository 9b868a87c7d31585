import { PcdError, type ProgressOptions, throwIfAborted } from "@pcd-sdk/core";
import { posix } from "@pcd-sdk/core/internal";
import { nodeFileSystem } from "@pcd-sdk/core/node";
import { createPathResolver, type FileSystemOptions } from "@pcd-sdk/model";
import { Snapshot } from "./project/snapshot.ts";

/** The options of everything that writes where the user's own files may be. */
export interface WriteOptions extends FileSystemOptions, ProgressOptions {
  /** Replaces files that are there. Without it, one such file means that nothing is written. */
  readonly overwrite?: boolean;
}

const NAMES_SHOWN = 3;

/** Writes files, named from `folder`, after it has checked all of them. Returns their paths. */
export function writeFiles(
  files: ReadonlyMap<string, string | Uint8Array>,
  folder: string,
  { fileSystem = nodeFileSystem, overwrite, onProgress, signal }: WriteOptions,
): string[] {
  const before = new Snapshot(fileSystem);
  const resolver = createPathResolver(before, folder);
  const planned = [...files].map(([written, content]) => {
    const { name, kind } = resolver.resolveOutput(written);
    return { path: posix.join(folder, name), kind, content };
  });
  for (const { path, kind } of planned) {
    if (kind === "folder") throw new PcdError("build/would-overwrite", `${path} is a folder. Nothing was written`);
    for (let above = posix.dirname(path); above !== posix.dirname(above); above = posix.dirname(above)) {
      if (before.kindOf(above) !== "file") continue;
      throw new PcdError("build/would-overwrite", `${above} is a file, not a folder. Nothing was written`);
    }
  }
  const taken = planned.flatMap(({ path, kind }) => (kind ? [path] : []));
  if (taken.length > 0 && !overwrite) throw wouldOverwrite(taken);
  throwIfAborted(signal);
  for (const [done, { path, content }] of planned.entries()) {
    onProgress?.({ phase: "write", done, total: planned.length, item: path });
    fileSystem.writeFile(path, content);
  }
  return planned.map(({ path }) => path);
}

export function wouldOverwrite(paths: readonly string[]): PcdError {
  const more = paths.length > NAMES_SHOWN ? ` and ${paths.length - NAMES_SHOWN} more` : "";
  const subject = `${paths.slice(0, NAMES_SHOWN).join(", ")}${more} ${paths.length === 1 ? "exists" : "exist"}`;
  const message = `${subject} already. Nothing was written; --force (the option overwrite) replaces files`;
  return new PcdError("build/would-overwrite", message, { details: { paths } });
}
