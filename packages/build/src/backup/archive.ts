import { PcdError } from "@pcd-sdk/core";
import { posix, readZip, unpackZipEntry, type ZipEntry } from "@pcd-sdk/core/internal";
import { PROJECT_FILE, readProject } from "@pcd-sdk/model";
import { writeZip } from "./zip.ts";

const MB = 2 ** 20;
export const ARCHIVE_LIMITS = { files: 20_000, bytes: 256 * MB, depth: 32 } as const;
/** Sources pack to about a tenth. An archive that unpacks to much and packs far better was made to fill a disk. */
const BOMB = { bytes: 32 * MB, ratio: 200 };
const FORMAT_VERSION = 1;
/** The archive's comment, so that unpacking with another tool gives the project and nothing else. */
const COMMENT = /^pcd-backup (\d+)/;

/** A backup of these files. Throws if {@link readArchive} would refuse it. */
export function writeArchive(files: ReadonlyMap<string, Uint8Array>): Uint8Array {
  const archive = writeZip(files, `pcd-backup ${FORMAT_VERSION}`);
  const stored = readArchive(archive);
  const lost = [...files.keys()].find((name) => !stored.has(name));
  if (lost !== undefined) throw unsafe(lost, "cannot be the name of a file in a zip archive");
  return archive;
}

/** The files of a backup, or of any zip of a project. Throws for anything that must not be unpacked. */
export function readArchive(bytes: Uint8Array): Map<string, Uint8Array> {
  const { comment, entries } = readZip(bytes);
  const version = Number(COMMENT.exec(comment)?.[1] ?? FORMAT_VERSION);
  if (version > FORMAT_VERSION) {
    const message = `The backup has format version ${version}, but this SDK reads version ${FORMAT_VERSION}: update the SDK`;
    throw new PcdError("build/newer-format", message);
  }
  const total = entries.reduce((sum, { size }) => sum + size, 0);
  checkSize(entries.length, total);
  if (total > BOMB.bytes && total > BOMB.ratio * bytes.length) {
    throw tooLarge(`${Math.round(total / MB)} MB packed into ${Math.ceil(bytes.length / 1024)} KB is not a project`);
  }
  const named = entries.map((entry) => ({ ...entry, name: safeName(entry) })).filter(({ kind }) => kind === "file");
  checkClashes(named.map(({ name }) => name));
  const files = new Map(named.map((entry) => [entry.name, unpackZipEntry(entry)]));
  for (const [name, content] of files) if (posix.basename(name) === PROJECT_FILE) checkProjectVersion(name, content);
  return files;
}

export function checkSize(files: number, bytes: number): void {
  if (files > ARCHIVE_LIMITS.files) throw tooLarge(`A backup holds at most ${ARCHIVE_LIMITS.files} files`);
  if (bytes > ARCHIVE_LIMITS.bytes) throw tooLarge(`A backup holds at most ${ARCHIVE_LIMITS.bytes / MB} MB of files`);
}

function safeName({ name, kind }: ZipEntry): string {
  const parts = name.split("/").filter((part) => part !== "" && part !== ".");
  if (/^(\/|[a-z]:)/i.test(name) || parts.includes("..")) throw unsafe(name, "leads outside the project");
  if (kind === "link") throw unsafe(name, "is a link, which could lead outside the project");
  if (/[\p{Cc}:]/u.test(name) || (kind === "file" && parts.length === 0))
    throw unsafe(name, "is not a portable file name");
  if (parts.length > ARCHIVE_LIMITS.depth) throw unsafe(name, `lies more than ${ARCHIVE_LIMITS.depth} folders deep`);
  return parts.join("/");
}

/** Windows would put one file in the place of another. */
function checkClashes(names: readonly string[]): void {
  const keyOf = (name: string): string => name.normalize("NFC").toLowerCase();
  const foldersOf = (key: string): string[] => [...key.matchAll(/\//g)].map(({ index }) => key.slice(0, index));
  const taken = new Set(names.map(keyOf).flatMap(foldersOf));
  for (const name of names) {
    if (taken.has(keyOf(name))) throw unsafe(name, "has the name of another file or folder, letter case aside");
    taken.add(keyOf(name));
  }
}

function checkProjectVersion(name: string, content: Uint8Array): void {
  const newer = readProject(content, name).diagnostics.find(({ code }) => code === "model/newer-format");
  if (newer) throw new PcdError(newer.code, newer.message);
}

function tooLarge(message: string): PcdError {
  return new PcdError("build/archive-too-large", message);
}

function unsafe(name: string, why: string): PcdError {
  return new PcdError("build/unsafe-entry", `The entry ${JSON.stringify(name)} ${why}`);
}
