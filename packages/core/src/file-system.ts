/** One entry of a folder. */
export interface FolderEntry {
  readonly name: string;
  readonly kind: "file" | "folder";
}

/**
 * The files that an operation may touch. Paths use `/`. Failures are thrown as `core/file-not-found`,
 * `core/file-too-large` or `core/file-access`.
 */
export interface FileSystem {
  /** What is at the path, following links, or undefined if nothing is. */
  kindOf(path: string): FolderEntry["kind"] | undefined;
  readFile(path: string): Uint8Array;
  /** Replaces the file atomically and creates missing folders. A string is written as UTF-8. */
  writeFile(path: string, content: string | Uint8Array): void;
  /** Deletes a file; a missing one is no failure. */
  removeFile(path: string): void;
  /** Sorted by name, the same on every machine. */
  readFolder(path: string): FolderEntry[];
  /** The absolute path with every link followed. The path need not exist. */
  realPath(path: string): string;
}

export function byName(a: FolderEntry, b: FolderEntry): number {
  return a.name < b.name ? -1 : 1;
}
