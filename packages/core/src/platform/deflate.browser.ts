import { Inflate, Unzlib, zlibSync } from "fflate";
import { concatBytes } from "../bytes.ts";

/** Unpacks to 16 MB at most, so the limit is noticed in time. */
const PIECE_BYTES = 16_384;

export const deflate = (bytes: Uint8Array): Uint8Array => zlibSync(bytes);

export function inflate(bytes: Uint8Array, format: "zlib" | "raw", maxBytes: number): Uint8Array {
  const pieces: Uint8Array[] = [];
  let length = 0;
  const stream = new (format === "raw" ? Inflate : Unzlib)((piece) => {
    length += piece.length;
    if (length > maxBytes) throw new RangeError(`The data unpacks to more than ${maxBytes} bytes`);
    pieces.push(piece);
  });
  for (let at = 0; at < bytes.length; at += PIECE_BYTES) {
    stream.push(bytes.subarray(at, at + PIECE_BYTES), at + PIECE_BYTES >= bytes.length);
  }
  return concatBytes(pieces);
}
