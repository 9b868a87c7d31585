import { requireInteger } from "@pcd-sdk/core";
import { allocate } from "@pcd-sdk/core/internal";
import { Parser } from "binary-parser/dist/binary_parser.js";

export const NO_BYTES: Uint8Array = new Uint8Array(0);
/** Up to this length, a loop copies faster than a call into the engine. */
const SHORT_PART = 16;

export function concat(...parts: readonly ArrayLike<number>[]): Uint8Array {
  let length = 0;
  for (const part of parts) length += part.length;
  const bytes = allocate(length);
  let offset = 0;
  for (const part of parts) {
    if (part.length > SHORT_PART) bytes.set(part, offset);
    else for (let i = 0; i < part.length; i++) bytes[offset + i] = part[i] ?? 0;
    offset += part.length;
  }
  return bytes;
}

/** A big-endian field of two bytes. The caller has checked that they are there. */
export function readUint16(bytes: Uint8Array, at: number): number {
  return ((bytes[at] ?? 0) << 8) | (bytes[at + 1] ?? 0);
}

export function formatHex(bytes: ArrayLike<number>): string {
  return Array.from(bytes, (byte) => byte.toString(16).toUpperCase().padStart(2, "0")).join(" ");
}

export function encodeWords(values: readonly number[]): Uint8Array {
  const bytes = allocate(4 * values.length);
  for (let i = 0; i < values.length; i++) {
    const word = requireInteger("A word", values[i], -(2 ** 31), 2 ** 32 - 1);
    bytes[4 * i] = word >> 24;
    bytes[4 * i + 1] = word >> 16;
    bytes[4 * i + 2] = word >> 8;
    bytes[4 * i + 3] = word;
  }
  return bytes;
}

export function decodeWords(bytes: Uint8Array): number[] {
  const values = new Array<number>(bytes.length >> 2);
  for (let i = 0; i < values.length; i++) values[i] = (readUint16(bytes, 4 * i) << 16) | readUint16(bytes, 4 * i + 2);
  return values;
}

/** The first element is the lowest bit of the first byte. */
export function encodeBits(values: readonly number[]): Uint8Array {
  const bytes = new Uint8Array(Math.ceil(values.length / 8));
  for (let i = 0; i < values.length; i++) {
    bytes[i >> 3] = (bytes[i >> 3] ?? 0) | (requireInteger("A bit", values[i], 0, 1) << (i & 7));
  }
  return bytes;
}

export function decodeBits(bytes: Uint8Array, count: number): number[] {
  const bits: number[] = [];
  for (let i = 0; i < count; i++) bits.push(((bytes[i >> 3] ?? 0) >> (i & 7)) & 1);
  return bits;
}

/** A row of unsigned big-endian fields. */
export interface Layout<Field extends string> {
  readonly size: number;
  /** The caller has checked that `size` bytes are there. */
  read(bytes: Uint8Array): Record<Field, number>;
  write(values: Readonly<Record<Field, number>>): Uint8Array;
}

const FIELD_READERS = { 1: "uint8", 2: "uint16be", 3: "bit24", 4: "uint32be" } as const;

/** Takes each field's size in bytes. */
export function layout<Field extends string>(sizes: Record<Field, 1 | 2 | 3 | 4>): Layout<Field> {
  const fields = Object.entries(sizes) as [Field, 1 | 2 | 3 | 4][];
  const parser = fields.reduce((row, [name, width]) => row[FIELD_READERS[width]](name), new Parser());
  const size = fields.reduce((sum, [, width]) => sum + width, 0);
  const writers = fields.map(([name, width]) => ({ name, width, max: 256 ** width - 1 }));
  return {
    size,
    read: (bytes) => parser.parse(bytes),
    write(values) {
      const bytes = allocate(size);
      let offset = 0;
      for (const { name, width, max } of writers) {
        const value = requireInteger(name, values[name], 0, max);
        for (let shift = 8 * (width - 1); shift >= 0; shift -= 8) bytes[offset++] = value >>> shift;
      }
      return bytes;
    },
  };
}
