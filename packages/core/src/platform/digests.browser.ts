// The browser's own digests are asynchronous, and builds are not.
import { hmac } from "@noble/hashes/hmac.js";
import { scrypt as deriveKey } from "@noble/hashes/scrypt.js";
import { sha256 } from "@noble/hashes/sha2.js";
import { encodeUtf8 } from "./data.browser.ts";

export { sha256 };

const CRC_TABLE = Int32Array.from({ length: 256 }, (_, byte) => {
  let crc = byte;
  for (let bit = 0; bit < 8; bit++) crc = (crc >>> 1) ^ (crc & 1 ? 0xedb88320 : 0);
  return crc;
});

export const crc32 = (bytes: Uint8Array): number =>
  ~bytes.reduce((crc, byte) => (crc >>> 8) ^ (CRC_TABLE[(crc ^ byte) & 0xff] ?? 0), -1) >>> 0;
export const hmacSha256 = (key: string, text: string): Uint8Array => hmac(sha256, encodeUtf8(key), encodeUtf8(text));
export const scrypt = (password: string, salt: string, length: number): Uint8Array =>
  deriveKey(password, salt, { N: 16384, r: 8, p: 1, dkLen: length });
