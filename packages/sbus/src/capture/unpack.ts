import { constants, gunzipSync } from "node:zlib";
import { messageOf } from "../message-of.ts";
import { formatHex, NO_BYTES } from "../protocol/bytes.ts";

const MAX_UNPACKED_MB = 512;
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
  return magic.startsWith(GZIP) ? gunzip(bytes, constants.Z_FINISH) : { bytes };
}

function gunzip(bytes: Uint8Array, finishFlush: number): ReturnType<typeof unpack> {
  try {
    return { bytes: gunzipSync(bytes, { maxOutputLength: MAX_UNPACKED_MB << 20, finishFlush }) };
  } catch (error) {
    const { code } = error as NodeJS.ErrnoException;
    if (code === "Z_BUF_ERROR" && finishFlush === constants.Z_FINISH) {
      return { problem: "The gzip file is cut short", ...gunzip(bytes, constants.Z_SYNC_FLUSH) };
    }
    const problem =
      code === "ERR_BUFFER_TOO_LARGE"
        ? `The capture unpacks to more than ${MAX_UNPACKED_MB} MB: split it with editcap`
        : `The gzip file is damaged: ${messageOf(error)}`;
    return { bytes: NO_BYTES, problem };
  }
}
