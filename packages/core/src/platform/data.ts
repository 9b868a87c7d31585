import { Buffer } from "node:buffer";
import { isDeepStrictEqual } from "node:util";

const asBuffer = (bytes: Uint8Array): Buffer => Buffer.from(bytes.buffer, bytes.byteOffset, bytes.length);

/** Takes memory from Node's pool, which is several times faster than a new Uint8Array. The caller fills all of it. */
export const allocate = (length: number): Uint8Array => Buffer.allocUnsafe(length);
export const sameBytes = (a: Uint8Array, b: Uint8Array): boolean => Buffer.compare(a, b) === 0;
export const isDeepEqual: (a: unknown, b: unknown) => boolean = isDeepStrictEqual;
/** Each byte is the character of that number. */
export const decodeLatin1 = (bytes: Uint8Array): string => asBuffer(bytes).toString("latin1");
export const encodeLatin1 = (text: string): Uint8Array => Buffer.from(text, "latin1");
export const encodeUtf8 = (text: string): Uint8Array => Buffer.from(text);
export const toBase64 = (bytes: Uint8Array): string => asBuffer(bytes).toString("base64");
export const fromBase64 = (text: string): Uint8Array => Buffer.from(text, "base64");
