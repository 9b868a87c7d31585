import { constants, gunzipSync } from "node:zlib";
import { messageOf } from "../message-of.ts";
import { NO_BYTES } from "../protocol/bytes.ts";

const MAX_UNPACKED_MB = 512;

export function gunzip(
  bytes: Uint8Array,
  finishFlush: number = constants.Z_FINISH,
): { bytes: Uint8Array; problem?: string } {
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
