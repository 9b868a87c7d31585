import { isUtf8 } from "node:buffer";
import { crc32, inflateRawSync } from "node:zlib";
import { decodeString, PcdError } from "@pcd-sdk/core";
import { zipSync } from "fflate";

// fflate's own reader checks no CRC, trusts the stated sizes and hides which entries are links.

export interface ZipEntry {
  /** With forward slashes. */
  readonly name: string;
  readonly kind: "file" | "folder" | "link";
  readonly size: number;
  readonly crc: number;
  readonly isDeflated: boolean;
  readonly data: Uint8Array;
}

export interface Zip {
  readonly comment: string;
  readonly entries: readonly ZipEntry[];
}

const END = { signature: "PK\x05\x06", size: 22 };
const DIRECTORY_ENTRY = { signature: 0x02014b50, size: 46 };
const LOCAL_HEADER = { signature: 0x04034b50, size: 30 };
const METHOD = { stored: 0, deflated: 8 };
const ENCRYPTED = 1;
const IN_ZIP64 = 0xffffffff;
const UNIX = { system: 3, typeMask: 0o170000, file: 0o100000, folder: 0o040000, readable: 0o644 };
const DOS_CODE_PAGE = 437;
/** Equal files give equal archives. A zip holds local time, so this is the same in every time zone. */
const FIXED_TIME = new Date(2000, 0, 1);

export function writeZip(files: ReadonlyMap<string, Uint8Array>, comment: string): Uint8Array {
  const attrs = (UNIX.file | UNIX.readable) << 16;
  const zip = zipSync(Object.fromEntries(files), { mtime: FIXED_TIME, os: UNIX.system, attrs });
  const whole = Buffer.concat([zip, Buffer.from(comment, "latin1")]);
  whole.writeUInt16LE(comment.length, zip.length - 2);
  return new Uint8Array(whole);
}

/** Lists the entries without unpacking any. */
export function readZip(bytes: Uint8Array): Zip {
  const file = Buffer.from(bytes.buffer, bytes.byteOffset, bytes.length);
  const end = file.lastIndexOf(END.signature, undefined, "latin1");
  if (end < 0 || end + END.size > file.length) throw damaged("This is not a zip archive, or its end is cut off");
  let at = unlessZip64(file.readUInt32LE(end + 16));
  const entries = Array.from({ length: file.readUInt16LE(end + 10) }, () => {
    const header = recordAt(file, at, DIRECTORY_ENTRY);
    at += DIRECTORY_ENTRY.size + header.readUInt16LE(28) + header.readUInt16LE(30) + header.readUInt16LE(32);
    return readEntry(file, header);
  });
  if (at !== file.readUInt32LE(end + 16) + file.readUInt32LE(end + 12)) throw damagedDirectory();
  return { comment: file.toString("latin1", end + END.size), entries };
}

/** Never gives more bytes than the entry states. */
export function unpack({ name, size, crc, isDeflated, data }: ZipEntry): Uint8Array {
  let content = data;
  try {
    if (isDeflated) content = inflateRawSync(data, { maxOutputLength: size + 1 });
  } catch (cause) {
    throw damaged(`${name} is damaged, or larger than the archive states`, cause);
  }
  if (content.length !== size || crc32(content) !== crc)
    throw damaged(`${name} is damaged: its size or checksum is wrong`);
  return new Uint8Array(content);
}

function readEntry(file: Buffer, header: Buffer): ZipEntry {
  const rawName = header.subarray(DIRECTORY_ENTRY.size, DIRECTORY_ENTRY.size + header.readUInt16LE(28));
  const name = decodeString(rawName, isUtf8(rawName) ? "utf-8" : DOS_CODE_PAGE).replaceAll("\\", "/");
  const method = header.readUInt16LE(10);
  if (header.readUInt16LE(8) & ENCRYPTED) throw unsupported(`${name} is encrypted`);
  if (method !== METHOD.stored && method !== METHOD.deflated) throw unsupported(`${name} is not packed with deflate`);
  const local = recordAt(file, unlessZip64(header.readUInt32LE(42)), LOCAL_HEADER);
  const nameEnd = LOCAL_HEADER.size + local.readUInt16LE(26);
  // No checksum covers the names, but each is there twice.
  if (!local.subarray(LOCAL_HEADER.size, nameEnd).equals(rawName)) throw damagedDirectory();
  const start = nameEnd + local.readUInt16LE(28);
  return {
    name,
    kind: kindOf(name, header.readUInt16LE(40) & UNIX.typeMask),
    size: unlessZip64(header.readUInt32LE(24)),
    crc: header.readUInt32LE(16),
    isDeflated: method === METHOD.deflated,
    data: local.subarray(start, start + unlessZip64(header.readUInt32LE(20))),
  };
}

function kindOf(name: string, unixType: number): ZipEntry["kind"] {
  if (![0, UNIX.file, UNIX.folder].includes(unixType)) return "link";
  return name.endsWith("/") || unixType === UNIX.folder ? "folder" : "file";
}

function recordAt(file: Buffer, at: number, { signature, size }: { signature: number; size: number }): Buffer {
  if (at + size > file.length || file.readUInt32LE(at) !== signature) throw damagedDirectory();
  return file.subarray(at);
}

function unlessZip64(value: number): number {
  if (value === IN_ZIP64) throw unsupported("The archive is in the Zip64 format for very large files");
  return value;
}

function damaged(message: string, cause?: unknown): PcdError {
  return new PcdError("build/damaged-archive", message, { cause });
}

function damagedDirectory(): PcdError {
  return damaged("The archive's list of files is damaged");
}

function unsupported(what: string): PcdError {
  return new PcdError("build/unsupported-archive", `${what}, which this SDK does not read`);
}
