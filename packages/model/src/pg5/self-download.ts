import { crc32 } from "node:zlib";
import { createDiagnostic, type Diagnostic, PcdError } from "@pcd-sdk/core";
import { inflateSync } from "fflate";

/** The outcome of {@link readSelfDownload}. */
export type ReadSelfDownloadResult =
  | {
      readonly ok: true;
      readonly programName: string;
      readonly programBytes: Uint8Array;
      readonly diagnostics: readonly Diagnostic[];
    }
  | { readonly ok: false; readonly diagnostics: readonly Diagnostic[] };

interface ZipEntry {
  readonly name: string;
  readonly isDeflated: boolean;
  readonly crc: number;
  readonly size: number;
  readonly data: Uint8Array;
}

const MAGIC = "SAIA****";
const LARGEST_PROGRAM = 64 * 2 ** 20;
const ZIP = { end: "PK\x05\x06", directoryEntry: 0x02014b50, deflate: 8 };

/** The `.pcd` inside a PG5 self-downloading file, `.saiasd5`, for `readProgram`. Its download settings are not read. */
export function readSelfDownload(bytes: Uint8Array, fileName: string): ReadSelfDownloadResult {
  if (!(bytes instanceof Uint8Array))
    throw new PcdError("core/invalid-argument", "A .saiasd5 file must be given as bytes");
  const at = { file: fileName, line: 1, column: 1 };
  const refuse = (cause: string): ReadSelfDownloadResult => ({
    ok: false,
    diagnostics: [createDiagnostic("model/damaged-pg5-file", cause, at)],
  });
  const file = Buffer.from(bytes.buffer, bytes.byteOffset, bytes.length);
  if (file.toString("latin1", 0, MAGIC.length) !== MAGIC)
    return refuse(`A self-downloading file starts with ${MAGIC}, and this one does not`);
  const entries = tolerant(() => listEntries(file));
  if (!entries) return refuse("The archive in the file is cut off or damaged");
  const program = entries.find(({ name }) => /\.pcd$/i.test(name));
  if (!program) return refuse("The file holds no .pcd program");
  if (program.size > LARGEST_PROGRAM) return refuse(`${program.name} is larger than 64 MB`);
  const programBytes = tolerant(() =>
    program.isDeflated
      ? inflateSync(program.data, { out: new Uint8Array(program.size) })
      : new Uint8Array(program.data),
  );
  if (!programBytes || crc32(programBytes) !== program.crc)
    return refuse(`${program.name} is damaged: its checksum is wrong`);
  const others = entries.filter((entry) => entry !== program).map(({ name }) => name);
  const diagnostics =
    others.length > 0
      ? [createDiagnostic("model/not-carried-over", `These files are left out: ${others.join(", ")}`, at)]
      : [];
  return { ok: true, programName: program.name, programBytes, diagnostics };
}

/** fflate's own reader neither checks the CRC nor allows for the header that PG5 puts before the archive. */
function listEntries(file: Buffer): ZipEntry[] | undefined {
  const end = file.lastIndexOf(ZIP.end, undefined, "latin1");
  if (end < 0) return undefined;
  const directory = end - file.readUInt32LE(end + 12);
  const archive = directory - file.readUInt32LE(end + 16);
  const entries: ZipEntry[] = [];
  for (let at = directory; at < end; ) {
    if (file.readUInt32LE(at) !== ZIP.directoryEntry) return undefined;
    const nameLength = file.readUInt16LE(at + 28);
    const header = archive + file.readUInt32LE(at + 42);
    const start = header + 30 + file.readUInt16LE(header + 26) + file.readUInt16LE(header + 28);
    entries.push({
      name: file.toString("latin1", at + 46, at + 46 + nameLength),
      isDeflated: file.readUInt16LE(at + 10) === ZIP.deflate,
      crc: file.readUInt32LE(at + 16),
      size: file.readUInt32LE(at + 24),
      data: file.subarray(start, start + file.readUInt32LE(at + 20)),
    });
    at += 46 + nameLength + file.readUInt16LE(at + 30) + file.readUInt16LE(at + 32);
  }
  return entries;
}

/** Damaged bytes make a read go past the end, or the decompression fail. */
function tolerant<T>(read: () => T): T | undefined {
  try {
    return read();
  } catch {
    return undefined;
  }
}
