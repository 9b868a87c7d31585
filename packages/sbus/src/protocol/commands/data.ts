import { invalidArgument, isBitMedium, type Medium, requireArray } from "@pcd-sdk/core";
import { decodeBits, decodeWords, encodeBits, encodeWords, layout } from "../bytes.ts";
import { MAX_BITS, MAX_WORDS } from "../telegram.ts";
import {
  bytesAnswer,
  type CommandTable,
  type Form,
  MAX_BYTES,
  prefixed,
  readCount,
  readForm,
  WORDS_ANSWER,
  withWriteCount,
  writeBytesForm,
  writeCountLength,
  writeWordsForm,
} from "./definition.ts";

const ADDRESS = layout({ address: 2 });
const DB_ELEMENT = layout({ db: 2, element: 2 });
const TEXT_POSITION = layout({ text: 2, position: 2 });

const WRITE_BITS: Form<{ address: number; values: readonly number[] }> = {
  length: writeCountLength,
  encode(request) {
    const bitCount = readCount(requireArray("values", request.values).length, MAX_BITS);
    return withWriteCount(ADDRESS.write(request), [bitCount], encodeBits(request.values));
  },
  decode(bytes) {
    const count = readCount((bytes[3] ?? 0) + 1, MAX_BITS) + 1;
    if (bytes.length !== 4 + Math.ceil(count / 8)) throw invalidArgument("The bit count and the write count disagree");
    return { ...ADDRESS.read(bytes.subarray(1)), values: decodeBits(bytes.subarray(4), count) };
  },
};

const BITS_ANSWER: typeof WORDS_ANSWER = {
  length: (_, { count }) => Math.ceil(count / 8),
  encode(values, { count }) {
    if (values.length !== count) throw invalidArgument(`${count} bits were asked for, not ${values.length}`);
    return encodeBits(values);
  },
  decode: (bytes, { count }) => decodeBits(bytes, count),
};

function byMedium<Value, Context>(
  bits: Form<Value, Context>,
  words: Form<Value, Context>,
): Form<Value, Context & { readonly type?: Medium }> {
  return {
    length: (start, context) => (isBitMedium(context.type) ? bits : words).length(start, context),
    encode: (value, context) => (isBitMedium(context.type) ? bits : words).encode(value, context),
    decode: (bytes, context) => (isBitMedium(context.type) ? bits : words).decode(bytes, context),
  };
}

type Name =
  | "readMedia"
  | "writeMedia"
  | "readDisplay"
  | "readEeprom"
  | "readExtendedDataBlock"
  | `${"read" | "write"}${"DataBlock" | "Text"}`;

export const DATA_COMMANDS: CommandTable<Name> = {
  readMedia: {
    codes: {
      0: { type: "C" },
      2: { type: "F" },
      3: { type: "I" },
      5: { type: "O" },
      6: { type: "R" },
      7: { type: "T" },
    },
    effect: "read",
    parameters: byMedium(readForm(ADDRESS, MAX_BITS), readForm(ADDRESS, MAX_WORDS)),
    answer: byMedium(BITS_ANSWER, WORDS_ANSWER),
  },
  writeMedia: {
    codes: { 10: { type: "C" }, 11: { type: "F" }, 13: { type: "O" }, 14: { type: "R" }, 15: { type: "T" } },
    effect: "write",
    parameters: byMedium(WRITE_BITS, writeWordsForm(ADDRESS)),
  },
  readDisplay: {
    codes: { 1: {} },
    effect: "read",
    answer: { length: () => 4, encode: (value) => encodeWords([value]), decode: (bytes) => decodeWords(bytes)[0] ?? 0 },
  },
  readDataBlock: {
    codes: { 150: {} },
    effect: "read",
    parameters: readForm(DB_ELEMENT, MAX_WORDS),
    answer: WORDS_ANSWER,
  },
  writeDataBlock: { codes: { 151: {} }, effect: "write", experimental: true, parameters: writeWordsForm(DB_ELEMENT) },
  readText: {
    codes: { 33: {} },
    effect: "read",
    fullProtocol: true,
    parameters: readForm(TEXT_POSITION, MAX_BYTES),
    answer: bytesAnswer(1),
  },
  writeText: {
    codes: { 37: {} },
    effect: "write",
    fullProtocol: true,
    experimental: true,
    parameters: writeBytesForm(TEXT_POSITION),
  },
  readExtendedDataBlock: {
    codes: { 159: {} },
    effect: "read",
    parameters: readForm(layout({ dbx: 2, offset: 3 }), MAX_WORDS),
    answer: bytesAnswer(4),
  },
  readEeprom: {
    codes: { 161: {} },
    effect: "read",
    parameters: prefixed(2, readForm(ADDRESS, MAX_WORDS)),
    answer: WORDS_ANSWER,
  },
};
