import { formatHex, NO_BYTES } from "../protocol/bytes.ts";
import { gunzip } from "./gunzip.ts";

const GZIP = "1F 8B";
/** By their first bytes. */
const OTHER_PACKERS: Readonly<Record<string, string>> = {
  "28 B5 2F FD": "zstd",
  "04 22 4D 18": "lz4",
  "FD 37 7A 58": "xz",
  "50 4B 03 04": "zip",
};

/** A gzipped file as far as it can be unpacked, and any other file as it is. */
export function unpack(bytes: Uint8Array): { readonly bytes: Uint8Array; readonly problem?: string } {
  const magic = formatHex(bytes.subarray(0, 4));
  const packer = OTHER_PACKERS[magic];
  if (packer) return { bytes: NO_BYTES, problem: `The capture is packed with ${packer}: unpack it first` };
  return magic.startsWith(GZIP) ? gunzip(bytes) : { bytes };
}
