// fflate's own reader checks no CRC, trusts the stated sizes, hides which entries are links, and does not allow for
// the header that PG5 puts before an archive.
import { startsWithBytes, viewOf } from "./bytes.ts";
import { decodeString } from "./encoding.ts";
import { PcdError } from "./error.ts";
import { decodeLatin1, sameBytes } from "./platform/data.ts";
import { inflate } from "./platform/deflate.ts";
import { crc32 } from "./platform/digests.ts";
import { isUtf8 } from "./platform/encodings.ts";

export interface ZipEntry {
  /** With forward slashes. */
  readonly name: string;
  readonly kind: "file" | "folder" | "link";
  readonly size: number;
  readonly crc: number;
  readonly method: number;
  readonly isEncrypted: boolean;
  readonly data: Uint8Array;
}

export interface Zip {
  readonly comment: string;
  readonly entries: readonly ZipEntry[];
}

const END = { mark: "PK\x05\x06", size: 22 };
const ZIP64_LOCATOR = { mark: "PK\x06\x07", size: 20 };
const ZIP64_END = { mark: "PK\x06\x06", size: 56 };
const DIRECTORY_ENTRY = { mark: "PK\x01\x02", size: 46 };
const LOCAL_HEADER = { mark: "PK\x03\x04", size: 30 };
const METHOD = { stored: 0, deflated: 8 };
const ZIP64 = { extraField: 1, placeholder: 0xffffffff };
const UNIX = { typeMask: 0o170000, file: 0o100000, folder: 0o040000 };
const DOS_CODE_PAGE = 437;

/** Lists the entries without unpacking any. Throws `build/damaged-archive`. */
export function readZip(bytes: Uint8Array): Zip {
  const end = bytes.findLastIndex((byte, at) => byte === 0x50 && isRecord(bytes, at, END));
  if (end < 0) throw damaged("This is not a zip archive, or its end is cut off");
  const { count, size, offset } = readEnd(bytes, end);
  // Offsets count from the start of the archive, which need not be that of the file.
  const start = count === 0 || isRecord(bytes, offset, DIRECTORY_ENTRY) ? 0 : end - size - offset;
  if (start < 0) throw damagedDirectory();
  const archive = bytes.subarray(start);
  const entries: ZipEntry[] = [];
  let at = offset;
  while (entries.length < count) {
    const header = recordAt(archive, at, DIRECTORY_ENTRY);
    const name = at + DIRECTORY_ENTRY.size;
    const extra = name + header.getUint16(28, true);
    const comment = extra + header.getUint16(30, true);
    entries.push(readEntry(archive, header, archive.subarray(name, extra), viewOf(archive.subarray(extra, comment))));
    at = comment + header.getUint16(32, true);
  }
  if (at !== offset + size) throw damagedDirectory();
  return { comment: decodeLatin1(bytes.subarray(end + END.size)), entries };
}

/** Never gives more bytes than the entry states. Throws `build/damaged-archive` or `build/unsupported-archive`. */
export function unpackZipEntry({ name, size, crc, method, isEncrypted, data }: ZipEntry): Uint8Array {
  if (isEncrypted) throw unsupported(`${name} is encrypted`);
  if (method !== METHOD.stored && method !== METHOD.deflated) throw unsupported(`${name} is not packed with deflate`);
  let content = data;
  try {
    if (method === METHOD.deflated) content = inflate(data, "raw", size + 1);
  } catch (cause) {
    throw damaged(`${name} is damaged, or larger than the archive states`, cause);
  }
  if (content.length !== size || crc32(content) !== crc)
    throw damaged(`${name} is damaged: its size or checksum is wrong`);
  return new Uint8Array(content);
}

/** Where the list of files is. Programs that write as a stream use Zip64 even for small archives. */
function readEnd(bytes: Uint8Array, end: number): { count: number; size: number; offset: number } {
  const locator = end - ZIP64_LOCATOR.size;
  if (isRecord(bytes, locator, ZIP64_LOCATOR)) {
    const record = recordAt(bytes, getUint64(viewOf(bytes), locator + 8), ZIP64_END);
    return { count: getUint64(record, 32), size: getUint64(record, 40), offset: getUint64(record, 48) };
  }
  const record = recordAt(bytes, end, END);
  return { count: record.getUint16(10, true), size: record.getUint32(12, true), offset: record.getUint32(16, true) };
}

function readEntry(archive: Uint8Array, header: DataView, rawName: Uint8Array, extra: DataView): ZipEntry {
  const name = decodeString(rawName, isUtf8(rawName) ? "utf-8" : DOS_CODE_PAGE).replaceAll("\\", "/");
  const stated = [24, 20, 42].map((at) => header.getUint32(at, true));
  const [size = 0, packedSize = 0, offset = 0] = withZip64(stated, extra);
  const local = recordAt(archive, offset, LOCAL_HEADER);
  const nameEnd = offset + LOCAL_HEADER.size + local.getUint16(26, true);
  // No checksum covers the names, but each is there twice.
  if (!sameBytes(archive.subarray(offset + LOCAL_HEADER.size, nameEnd), rawName)) throw damagedDirectory();
  const start = nameEnd + local.getUint16(28, true);
  return {
    name,
    kind: kindOf(name, header.getUint16(40, true) & UNIX.typeMask),
    size,
    crc: header.getUint32(16, true),
    method: header.getUint16(10, true),
    isEncrypted: (header.getUint8(8) & 1) === 1,
    data: archive.subarray(start, start + packedSize),
  };
}

/** An extra field has the true number for each placeholder, in the same order. */
function withZip64(stated: readonly number[], extra: DataView): number[] {
  let at = 4;
  while (at <= extra.byteLength && extra.getUint16(at - 4, true) !== ZIP64.extraField)
    at += 4 + extra.getUint16(at - 2, true);
  return stated.map((value) => {
    if (value !== ZIP64.placeholder) return value;
    at += 8;
    if (at > extra.byteLength) throw damagedDirectory();
    return getUint64(extra, at - 8);
  });
}

function kindOf(name: string, unixType: number): ZipEntry["kind"] {
  if (![0, UNIX.file, UNIX.folder].includes(unixType)) return "link";
  return name.endsWith("/") || unixType === UNIX.folder ? "folder" : "file";
}

function isRecord(bytes: Uint8Array, at: number, { mark, size }: typeof END): boolean {
  return at >= 0 && at + size <= bytes.length && startsWithBytes(bytes.subarray(at), mark);
}

function recordAt(bytes: Uint8Array, at: number, record: typeof END): DataView {
  if (!isRecord(bytes, at, record)) throw damagedDirectory();
  return viewOf(bytes.subarray(at));
}

function getUint64(view: DataView, at: number): number {
  return Number(view.getBigUint64(at, true));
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
