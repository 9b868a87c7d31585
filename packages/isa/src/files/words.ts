export const WORD_BYTES = 4;

export function bytesToWords(bytes: Uint8Array, littleEndian = false): Int32Array {
  const view = new DataView(bytes.buffer, bytes.byteOffset, bytes.length);
  const words = new Int32Array(Math.floor(bytes.length / WORD_BYTES));
  for (let index = 0; index < words.length; index++) words[index] = view.getInt32(index * WORD_BYTES, littleEndian);
  return words;
}

/** Big-endian, like the PCD. */
export function wordsToBytes(words: ArrayLike<number>): Uint8Array {
  const view = new DataView(new ArrayBuffer(words.length * WORD_BYTES));
  for (let index = 0; index < words.length; index++) view.setInt32(index * WORD_BYTES, words[index] ?? 0);
  return new Uint8Array(view.buffer);
}
