import { Buffer } from "node:buffer";
import { crc32 } from "node:zlib";
import { type Code, checkOptions, createDiagnostic, type Diagnostic, isPcdError, requireBytes } from "@pcd-sdk/core";
import { type Program, readProgram, writeProgram } from "@pcd-sdk/isa";
import { parseUrl } from "@pcd-sdk/sbus";
import { type DownloadSettings, SETTING_TYPES } from "./download.ts";

/** All that someone on site needs for a download: the program with its configuration, the connection and the settings. */
export interface DownloadPackage extends DownloadSettings {
  readonly program: Program;
  /** The S-Bus URL of the PCD. */
  readonly url?: string;
  /** A note for whoever downloads it. */
  readonly comment?: string;
}

/** What {@link readDownloadPackage} gives. */
export type ReadDownloadPackageResult =
  | { readonly ok: true; readonly downloadPackage: DownloadPackage; readonly diagnostics: readonly Diagnostic[] }
  | { readonly ok: false; readonly diagnostics: readonly Diagnostic[] };

// The file is a line "PCDPKG <version> <CRC-32 of the rest>", a line of JSON, and the program as a .pcdimg.
const VERSION = 1;
const HEADER = /^PCDPKG (\d{1,9}) ([\da-f]{8})\n/;
const MAX_HEADER_BYTES = 32;
const FIELD_TYPES = { ...SETTING_TYPES, url: "string", comment: "string" } as const;

/** A download package as a `.pcdpkg` file. */
export function writeDownloadPackage(downloadPackage: DownloadPackage): Uint8Array {
  checkOptions(downloadPackage, { ...FIELD_TYPES, program: "object" });
  const { program, ...fields } = downloadPackage;
  if (fields.url !== undefined) parseUrl(fields.url);
  const body = Buffer.concat([Buffer.from(`${JSON.stringify(fields)}\n`), writeProgram(program)]);
  return new Uint8Array(Buffer.concat([Buffer.from(`PCDPKG ${VERSION} ${checksum(body)}\n`), body]));
}

/** Reads a `.pcdpkg` file. */
export function readDownloadPackage(bytes: Uint8Array, fileName: string): ReadDownloadPackageResult {
  requireBytes("The file's content", bytes);
  const refuse = (code: Code, message: string): ReadDownloadPackageResult => ({
    ok: false,
    diagnostics: [createDiagnostic(code, message, { file: fileName, line: 1, column: 1 })],
  });
  const file = Buffer.from(bytes.buffer, bytes.byteOffset, bytes.length);
  const [header, version, crc] = HEADER.exec(file.toString("latin1", 0, MAX_HEADER_BYTES)) ?? [];
  if (header === undefined)
    return refuse("online/invalid-package", "This is not a download package, or it was changed as text");
  if (Number(version) > VERSION) {
    return refuse("online/newer-format", `The package has version ${version}, and this release reads up to ${VERSION}`);
  }
  const body = file.subarray(header.length);
  if (checksum(body) !== crc)
    return refuse("online/invalid-package", "The package is cut short or damaged: its checksum is wrong");
  try {
    return { ok: true, downloadPackage: readBody(body), diagnostics: [] };
  } catch (error) {
    if (!isPcdError(error) && !(error instanceof SyntaxError)) throw error;
    const code = isPcdError(error, "isa/newer-format") ? "online/newer-format" : "online/invalid-package";
    return refuse(code, `The package cannot be read. ${error.message}`);
  }
}

function readBody(body: Buffer): DownloadPackage {
  const end = body.indexOf("\n") + 1;
  const fields: Omit<DownloadPackage, "program"> = JSON.parse(body.toString("utf8", 0, end));
  checkOptions(fields, FIELD_TYPES);
  return { ...fields, program: readProgram(body.subarray(end)) };
}

function checksum(bytes: Uint8Array): string {
  return crc32(bytes).toString(16).padStart(8, "0");
}
