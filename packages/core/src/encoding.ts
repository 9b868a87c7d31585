import { PcdError } from "./error.ts";
import { decodeLatin1, encodeLatin1 } from "./platform/data.ts";
import { decode, encode, isEncoding } from "./platform/encodings.ts";

/** A Windows code page number such as 1251, or a name such as `utf-8` or `cp850`. */
export type Encoding = number | string;

const UNICODE_CODE_PAGES: Readonly<Record<string, string>> = { 65001: "utf-8", 1200: "utf-16le", 1201: "utf-16be" };
const singleByteTables = new Map<string, string | undefined>();

/** The encoding's name for iconv-lite, or undefined if it is unknown. */
export function encodingName(encoding: Encoding): string | undefined {
  const given = String(encoding).trim().toLowerCase();
  const name = /^\d+$/.test(given) ? (UNICODE_CODE_PAGES[given] ?? `cp${given}`) : given;
  return isEncoding(name) ? name : undefined;
}

export function requireEncoding(encoding: Encoding): string {
  const name = encodingName(encoding);
  if (name === undefined) throw new PcdError("core/unknown-encoding", `The encoding ${encoding} is not known`);
  return name;
}

/** Windows reads the unassigned bytes of an ANSI code page as the control character of that number; iconv loses them. */
function singleByteTable(name: string): string | undefined {
  if (!singleByteTables.has(name)) {
    const everyByte = Uint8Array.from({ length: 256 }, (_, byte) => byte);
    const table = /^(cp|windows-?)(125\d|874)$/.test(name) ? decode(everyByte, name) : undefined;
    singleByteTables.set(
      name,
      table?.replace(/\uFFFD/g, (_, byte: number) => String.fromCharCode(byte)),
    );
  }
  return singleByteTables.get(name);
}

/** Bytes in a known encoding as a string, with no detection. For users' files see `decodeText`. */
export function decodeString(bytes: Uint8Array, encoding: Encoding = 1252): string {
  const name = requireEncoding(encoding);
  const table = singleByteTable(name);
  if (table === undefined) return decode(bytes, name);
  return decodeLatin1(bytes).replace(/[\x80-\xff]/g, (character) => table.charAt(character.charCodeAt(0)));
}

/** A string as bytes. Throws `core/unencodable-text` for a character that the encoding lacks. */
export function encodeString(text: string, encoding: Encoding = 1252): Uint8Array {
  const name = requireEncoding(encoding);
  const table = singleByteTable(name);
  const toByte = (character: string): string => String.fromCharCode(Math.max(0, table?.indexOf(character) ?? 0));
  const bytes = table ? encodeLatin1(text.replace(/[\x80-\uffff]/g, toByte)) : encode(text, name);
  const readBack = decodeString(bytes, name);
  if (readBack === text) return new Uint8Array(bytes);
  let index = 0;
  while (readBack[index] === text[index]) index++;
  const character = String.fromCodePoint(text.codePointAt(index) ?? 0);
  throw new PcdError("core/unencodable-text", `The character "${character}" does not exist in ${name}`, {
    details: { character, index },
  });
}
