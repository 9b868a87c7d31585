import { createHash, createHmac, scryptSync } from "node:crypto";
import { crc32 as zlibCrc32 } from "node:zlib";

export const crc32 = (bytes: Uint8Array): number => zlibCrc32(bytes);
export const sha256 = (bytes: Uint8Array): Uint8Array => createHash("sha256").update(bytes).digest();
export const hmacSha256 = (key: string, text: string): Uint8Array => createHmac("sha256", key).update(text).digest();
/** With N = 16384, r = 8 and p = 1. */
export const scrypt = (password: string, salt: string, length: number): Uint8Array =>
  scryptSync(password, salt, length);
