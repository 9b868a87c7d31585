import { deflateSync, inflateRawSync, inflateSync } from "node:zlib";

/** In the zlib format. */
export const deflate = (bytes: Uint8Array): Uint8Array => deflateSync(bytes);

/** Throws if the bytes are damaged, or unpack to more than `maxBytes`. */
export function inflate(bytes: Uint8Array, format: "zlib" | "raw", maxBytes: number): Uint8Array {
  return (format === "raw" ? inflateRawSync : inflateSync)(bytes, { maxOutputLength: maxBytes });
}
