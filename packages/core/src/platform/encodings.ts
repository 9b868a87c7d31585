import { Buffer, isAscii as isAsciiBuffer, isUtf8 as isUtf8Buffer } from "node:buffer";
import iconv from "iconv-lite";

export const isAscii: (bytes: Uint8Array) => boolean = isAsciiBuffer;
export const isUtf8: (bytes: Uint8Array) => boolean = isUtf8Buffer;
export const isEncoding = (name: string): boolean => iconv.encodingExists(name);

/** Keeps a byte-order mark, and gives U+FFFD for bytes that the encoding lacks. */
export const decode = (bytes: Uint8Array, name: string): string =>
  iconv.decode(Buffer.from(bytes.buffer, bytes.byteOffset, bytes.length), name, { stripBOM: false });

/** Gives other bytes for a character that the encoding lacks. */
export const encode = (text: string, name: string): Uint8Array => iconv.encode(text, name);
