// iconv-lite's code needs Node, but its tables of single bytes are plain data. TextDecoder lacks the DOS code pages.
/// <reference path="./code-page-tables.d.ts" />
import aliases from "iconv-lite/encodings/sbcs-data.js";
import tables from "iconv-lite/encodings/sbcs-data-generated.js";
import { decodeUtf8, viewOf } from "../bytes.ts";
import { encodeUtf8, sameBytes } from "./data.browser.ts";

interface Codec {
  decode(bytes: Uint8Array): string;
  encode(text: string): Uint8Array;
}

const ASIAN_CODE_PAGES = new Map(Object.entries({ cp932: "shift_jis", cp936: "gbk", cp949: "euc-kr", cp950: "big5" }));
const BYTES = Array.from({ length: 256 }, (_, byte) => byte);
const codecs = new Map<string, Codec | undefined>();

export const isAscii = (bytes: Uint8Array): boolean => bytes.every((byte) => byte < 0x80);
export const isUtf8 = (bytes: Uint8Array): boolean => sameBytes(encodeUtf8(decodeUtf8(bytes)), bytes);
export const isEncoding = (name: string): boolean => findCodec(name) !== undefined;
export const decode = (bytes: Uint8Array, name: string): string => findCodec(name)?.decode(bytes) ?? "";
export const encode = (text: string, name: string): Uint8Array => findCodec(name)?.encode(text) ?? new Uint8Array();

function findCodec(name: string): Codec | undefined {
  if (!codecs.has(name)) codecs.set(name, createCodec(name));
  return codecs.get(name);
}

function createCodec(name: string): Codec | undefined {
  const key = name.replace(/[^\da-z]/g, "");
  if (key === "utf8") return { decode: decodeUtf8, encode: encodeUtf8 };
  const [, bits, order] = /^utf(16|32)(le|be)$/.exec(key) ?? [];
  if (bits) return wideCodec(bits === "16" ? 2 : 4, order === "le");
  const table = tables[key] ?? aliases[key];
  if (typeof table === "string") return findCodec(table);
  if (table?.chars) {
    const characters = String.fromCharCode(...BYTES.slice(table.chars.length).keys()) + table.chars;
    return codePage((bytes) => Array.from(bytes, (byte) => characters[byte]).join(""), []);
  }
  try {
    const decoder = new TextDecoder(ASIAN_CODE_PAGES.get(key) ?? name);
    return codePage((bytes) => decoder.decode(bytes), BYTES.slice(0x81));
  } catch {
    return undefined;
  }
}

/** A browser encodes only UTF-8, so the bytes of a character are found by decoding each byte, and each pair. */
function codePage(decode: Codec["decode"], leadBytes: readonly number[]): Codec {
  let bytesOf: Map<string, number[]> | undefined;
  const encode = (text: string): Uint8Array => {
    if (!bytesOf) {
      const pairs = leadBytes.flatMap((lead) => BYTES.map((byte) => [lead, byte]));
      const sequences = [...BYTES.map((byte) => [byte]), ...pairs].reverse();
      bytesOf = new Map(sequences.map((sequence) => [decode(Uint8Array.from(sequence)), sequence]));
    }
    return Uint8Array.from([...text].flatMap((character) => bytesOf?.get(character) ?? [0]));
  };
  return { decode, encode };
}

/** UTF-16 and UTF-32. Unlike TextDecoder, it leaves out a last character that is cut short, as iconv-lite does. */
function wideCodec(width: 2 | 4, littleEndian: boolean): Codec {
  const size = width === 2 ? "Uint16" : "Uint32";
  return {
    decode(bytes) {
      const view = viewOf(bytes);
      return Array.from({ length: bytes.length / width }, (_, index) => {
        const code = view[`get${size}`](width * index, littleEndian);
        return String.fromCodePoint(code > 0x10ffff ? 0xfffd : code);
      }).join("");
    },
    encode(text) {
      const units = width === 2 ? text.split("") : [...text];
      const view = new DataView(new ArrayBuffer(width * units.length));
      for (const [index, unit] of units.entries())
        view[`set${size}`](width * index, unit.codePointAt(0) ?? 0, littleEndian);
      return new Uint8Array(view.buffer);
    },
  };
}
