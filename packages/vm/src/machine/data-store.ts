import type { Program } from "@pcd-sdk/isa";

/** A text as bytes, or a DB as words. Only one in RAM may be changed. */
export interface DataItem {
  readonly content: Uint8Array | Int32Array;
  readonly ram: boolean;
}

/** Texts and DBs by number. They share one number space. */
export type DataStore = ReadonlyMap<number, DataItem>;

const BYTES_PER_WORD = 4;
const SPACE = 0x20;

/** Items in program memory are shared with the program; those in RAM are copied. */
export function createDataStore({ texts, dataBlocks }: Program): DataStore {
  const store = new Map<number, DataItem>();
  for (const { number, bytes, ram } of texts) store.set(number, { content: ram ? new Uint8Array(bytes) : bytes, ram });
  for (const { number, values, ram } of dataBlocks) store.set(number, { content: ram ? values.slice() : values, ram });
  return store;
}

/** The number of registers that the item fills. */
export function wordCount({ content }: DataItem): number {
  return content instanceof Int32Array ? content.length : Math.ceil(content.length / BYTES_PER_WORD);
}

/** One element, or four characters with the first in the top byte. Bytes past a text's end come from `previous`. */
export function readWord({ content }: DataItem, position: number, previous: number): number {
  if (content instanceof Int32Array) return content[position] as number;
  let word = 0;
  for (let byte = 0; byte < BYTES_PER_WORD; byte++) {
    word = (word << 8) | (content[position * BYTES_PER_WORD + byte] ?? byteOf(previous, byte));
  }
  return word;
}

/** The reverse of `readWord`. A NUL would end the text, so it is stored as a space. */
export function writeWord({ content }: DataItem, position: number, word: number): void {
  if (content instanceof Int32Array) {
    content[position] = word;
    return;
  }
  const start = position * BYTES_PER_WORD;
  for (let byte = 0; byte < BYTES_PER_WORD && start + byte < content.length; byte++) {
    content[start + byte] = byteOf(word, byte) || SPACE;
  }
}

function byteOf(word: number, fromTop: number): number {
  return (word >>> (24 - 8 * fromTop)) & 0xff;
}
