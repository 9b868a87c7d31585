// The records of an .xls ([MS-XLS]): each has a type and a length, and a long one goes on in CONTINUE records.
import { decodeString } from "@pcd-sdk/core";
import { concatBytes, decodeLatin1, viewOf } from "@pcd-sdk/core/internal";

const BEGIN = 0x809;
const END = 0x0a;
const CONTINUE = 0x3c;
const TEXT_FLAGS = { wide: 1, phonetic: 4, rich: 8 };

/** A record, read from its start to its end. */
export class XlsRecord {
  readonly type: number;
  readonly #bytes: Uint8Array;
  readonly #view: DataView;
  /** Where each of the parts ends that are not read yet, the nearest last. */
  readonly #ends: number[];
  #at = 0;

  constructor(type: number, parts: readonly Uint8Array[]) {
    let end = 0;
    this.type = type;
    this.#bytes = parts.length === 1 ? (parts[0] as Uint8Array) : concatBytes(parts);
    this.#view = viewOf(this.#bytes);
    this.#ends = parts.map(({ length }) => (end += length)).reverse();
  }

  get remaining(): number {
    return this.#bytes.length - this.#at;
  }

  uint8(): number {
    return this.#view.getUint8(this.#advance(1));
  }

  uint16(): number {
    return this.#view.getUint16(this.#advance(2), true);
  }

  int32(): number {
    return this.#view.getInt32(this.#advance(4), true);
  }

  take(length: number): Uint8Array {
    return this.#bytes.subarray(this.#advance(length), this.#at);
  }

  /** Text of Excel 97 and later. Where it goes on in the next part, that says anew how wide the characters are. */
  unicode(length: number): string {
    if (length === 0 && this.remaining === 0) return "";
    let flags = this.uint8();
    const styleBytes = flags & TEXT_FLAGS.rich ? 4 * this.uint16() : 0;
    const phoneticBytes = flags & TEXT_FLAGS.phonetic ? this.int32() : 0;
    let text = "";
    while (text.length < length) {
      while (this.#at > (this.#ends.at(-1) ?? Infinity)) this.#ends.pop();
      const left = (this.#ends.at(-1) ?? 0) - this.#at;
      if (left <= 0) flags = this.uint8();
      else if (flags & TEXT_FLAGS.wide)
        text += decodeString(this.take(Math.min(left, 2 * (length - text.length))), "utf-16le");
      else text += decodeLatin1(this.take(Math.min(left, length - text.length)));
    }
    this.take(Math.min(styleBytes + phoneticBytes, this.remaining));
    return text;
  }

  #advance(length: number): number {
    if (length < 0 || length > this.remaining) throw new Error("a record is cut short");
    this.#at += length;
    return this.#at - length;
  }
}

/** The records of the workbook's head or of a sheet, from the one that begins it, without the charts inside. */
export function* readRecords(stream: Uint8Array, start: number): Generator<XlsRecord> {
  const view = viewOf(stream);
  let [at, depth] = [start, 0];
  do {
    if (at < 0 || at + 4 > stream.length) throw new Error("its end is cut off");
    const type = view.getUint16(at, true);
    const parts: Uint8Array[] = [];
    do {
      const body = at + 4;
      at = body + view.getUint16(at + 2, true);
      parts.push(stream.subarray(body, at));
    } while (at + 4 <= stream.length && view.getUint16(at, true) === CONTINUE);
    if (type === BEGIN) depth++;
    if (depth === 0) throw new Error("a sheet is not where it should be");
    if (depth === 1) yield new XlsRecord(type, parts);
    if (type === END) depth--;
  } while (depth > 0);
}
