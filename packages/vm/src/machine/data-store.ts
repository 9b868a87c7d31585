import { findCpu } from "@pcd-sdk/device-catalog";
import type { Program } from "@pcd-sdk/isa";

/** A text as bytes, or a DB as words. */
export interface DataItem {
  readonly content: Uint8Array | Int32Array;
  /** It lies in data memory rather than with the program. */
  readonly ram: boolean;
  readonly writable: boolean;
}

/** Texts and DBs by number. They share one number space. */
export type DataStore = ReadonlyMap<number, DataItem>;

const BYTES_PER_WORD = 4;
const SPACE = 0x20;

/** Copies the program's items. Those in program memory can be written too, unless the CPU keeps its program in flash. */
export function createDataStore({ texts, dataBlocks, device }: Program): DataStore {
  const isInFlash = device !== undefined && findCpu(device.cpu)?.memory.programInFlash === true;
  const store = new Map<number, DataItem>();
  const add = (number: number, content: DataItem["content"], ram: boolean): void => {
    store.set(number, { content, ram, writable: ram || !isInFlash });
  };
  for (const { number, bytes, ram } of texts) add(number, new Uint8Array(bytes), ram);
  for (const { number, values, ram } of dataBlocks) add(number, values.slice(), ram);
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
