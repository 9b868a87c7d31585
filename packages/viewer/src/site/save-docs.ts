import { createHash } from "node:crypto";
import { posix } from "node:path";
import { checkOptions, type FileSystem, PcdError } from "@pcd-sdk/core";
import { nodeFileSystem } from "@pcd-sdk/core/node";
import { requireArgument } from "../arguments.ts";
import { HOME } from "./layout.ts";
import type { DocsSite } from "./render-docs.ts";

/** Options of {@link saveDocs}. */
export interface SaveDocsOptions {
  /** Default: the disk. */
  readonly fileSystem?: FileSystem;
}

/** The files that were made here, each with the digests that it may have. */
type Manifest = ReadonlyMap<string, readonly string[]>;

const MANIFEST_FILE = ".pcd-docs.json";
const FORMAT_VERSION = 1;
const FILE_NAME = /^[\w-]+\.(html|css|js)$/;

function digestOf(content: string | Uint8Array): string {
  return createHash("sha256").update(content).digest("hex");
}

function parseManifest(bytes: Uint8Array): { formatVersion?: unknown; files?: unknown } {
  try {
    return JSON.parse(new TextDecoder().decode(bytes)) ?? {};
  } catch {
    return {};
  }
}

/** The folder that a site is saved in. */
class SiteFolder {
  readonly #fileSystem: FileSystem;
  readonly #folder: string;

  constructor(fileSystem: FileSystem, folder: string) {
    this.#fileSystem = fileSystem;
    this.#folder = folder;
  }

  pathOf(name: string): string {
    return posix.join(this.#folder, name);
  }

  /** Whether there is nothing of that name, or a plain file with one of these digests. */
  isReplaceable(name: string, digests: readonly string[]): boolean {
    const path = this.pathOf(name);
    if (this.#fileSystem.realPath(path) !== posix.join(this.#fileSystem.realPath(this.#folder), name)) return false;
    const kind = this.#fileSystem.kindOf(path);
    return kind === undefined || (kind === "file" && digests.includes(digestOf(this.#fileSystem.readFile(path))));
  }

  readManifest(): Manifest {
    const path = this.pathOf(MANIFEST_FILE);
    if (this.isReplaceable(MANIFEST_FILE, [])) return new Map();
    const { formatVersion, files } = parseManifest(this.#fileSystem.readFile(path));
    if (typeof formatVersion === "number" && formatVersion > FORMAT_VERSION) {
      throw new PcdError("viewer/bad-manifest", `${path} was written by a newer release. Choose another folder.`);
    }
    const entries = typeof files === "object" && files !== null ? Object.entries(files) : undefined;
    const isSound = entries?.every(([name, digests]) => FILE_NAME.test(name) && Array.isArray(digests));
    if (formatVersion === FORMAT_VERSION && isSound) return new Map(entries);
    throw new PcdError("viewer/bad-manifest", `${path} is damaged. Choose another folder.`);
  }

  writeManifest(manifest: Manifest): void {
    const content = { formatVersion: FORMAT_VERSION, files: Object.fromEntries(manifest) };
    this.#fileSystem.writeFile(this.pathOf(MANIFEST_FILE), `${JSON.stringify(content)}\n`);
  }
}

/**
 * Writes a site into a folder and returns the path of its first page. It replaces or removes only files that it made
 * and that nobody has edited since. If another file is in the way, it throws `viewer/foreign-file` and writes nothing.
 */
export function saveDocs(site: DocsSite, folder: string, options: SaveDocsOptions = {}): string {
  const files = Object.entries(site ?? {});
  const isSite = files.length > 0 && files.every(([name, text]) => FILE_NAME.test(name) && typeof text === "string");
  requireArgument(isSite, "saveDocs takes what renderDocs returns");
  requireArgument(typeof folder === "string" && folder !== "", "saveDocs needs the path of a folder");
  checkOptions(options, { fileSystem: "object" });
  const { fileSystem = nodeFileSystem } = options;
  const target = new SiteFolder(fileSystem, folder);
  const before = target.readManifest();
  const after: Manifest = new Map(files.map(([name, text]) => [name, [digestOf(text)]]));
  const either = new Map(before);
  for (const [name, digests] of after) {
    const known = [...new Set([...(before.get(name) ?? []), ...digests])];
    either.set(name, known);
    if (target.isReplaceable(name, known)) continue;
    const cause = before.has(name) ? "has been edited" : "is not part of the documentation";
    throw new PcdError("viewer/foreign-file", `${target.pathOf(name)} ${cause}. Move it, or choose another folder.`);
  }
  // If the writing is cut short, the next run knows the old files and the new ones as its own.
  target.writeManifest(either);
  for (const [name, text] of files) fileSystem.writeFile(target.pathOf(name), text);
  for (const [name, digests] of before) {
    if (!after.has(name) && target.isReplaceable(name, digests)) fileSystem.removeFile(target.pathOf(name));
  }
  target.writeManifest(after);
  return target.pathOf(HOME);
}
