import { NO_BYTES } from "../protocol/bytes.ts";

export function gunzip(): { bytes: Uint8Array; problem?: string } {
  return { bytes: NO_BYTES, problem: "The capture is packed with gzip: unpack it first, with DecompressionStream" };
}
