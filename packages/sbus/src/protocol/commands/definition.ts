import { invalidArgument, requireArray, requireBytes, requireInteger } from "@pcd-sdk/core";
import { concat, decodeWords, encodeWords, type Layout, layout, NO_BYTES } from "../bytes.ts";
import type { CommandName, CommandRequest, CommandResult, Commands } from "../messages.ts";
import { type Effect, MAX_WORDS } from "../telegram.ts";

/**
 * How a command's parameters, or its answer, look on the wire. Serial frames have no end marker, so `length` tells
 * from the bytes so far how many there are at least; they are complete when it asks for no more.
 */
export interface Form<Value, Context = unknown> {
  length(start: Uint8Array, context: Context): number;
  encode(value: Value, context: Context): Uint8Array;
  /** Gets exactly `length` bytes, and throws a PcdError if they make no sense. */
  decode(bytes: Uint8Array, context: Context): Value;
}

type Parameters<Name extends CommandName> = Commands[Name]["parameters"];

/** One row of the command table. */
export interface CommandDefinition<Name extends CommandName> {
  /** Each code of the command, with the parameters that the code itself stands for. */
  readonly codes: Readonly<Record<number, Partial<Parameters<Name>>>>;
  readonly effect: Effect;
  /** Refused by a station that runs the reduced protocol. */
  readonly fullProtocol?: true;
  /** No capture or second source confirms the layout. */
  readonly experimental?: true;
  /** Left out where there are none. The context is what the code stands for. */
  readonly parameters?: Form<Partial<Parameters<Name>>, Partial<Parameters<Name>>>;
  /** Left out where the answer is an ACK. */
  readonly answer?: Form<CommandResult<Name>, CommandRequest<Name>>;
}

export type CommandTable<Names extends CommandName> = { readonly [Name in Names]: CommandDefinition<Name> };

/** Nothing but fixed fields. */
export function fields<Field extends string>(row: Layout<Field>): Form<Record<Field, number>> {
  return { length: () => row.size, encode: row.write, decode: row.read };
}

export function unsigned(size: 1 | 2 | 3): Form<number> {
  const row = layout({ value: size });
  return { length: () => size, encode: (value) => row.write({ value }), decode: (bytes) => row.read(bytes).value };
}

export function readCount(count: unknown, max: number): number {
  return requireInteger("The count", count, 1, max) - 1;
}

/** The count less one, then the fields. */
export function readForm<Field extends string>(row: Layout<Field>, max: number): Form<Record<Field | "count", number>> {
  return {
    length: () => 1 + row.size,
    encode: (request) => concat([readCount(request.count, max)], row.write(request)),
    decode: (bytes) => ({ ...row.read(bytes.subarray(1)), count: readCount((bytes[0] ?? 0) + 1, max) + 1 }),
  };
}

/** Puts the write count in front: the number of bytes that follow, less one. */
export function withWriteCount(...parts: readonly ArrayLike<number>[]): Uint8Array {
  const bytes = concat([0], ...parts);
  bytes[0] = requireInteger("The size of the parameters", bytes.length - 1, 1, 256) - 1;
  return bytes;
}

export function writeCountLength(start: Uint8Array): number {
  return (start[0] ?? 0) + 2;
}

export function writeWordsForm<Field extends string>(
  row: Layout<Field>,
): Form<Record<Field, number> & { values: readonly number[] }> {
  return {
    length: writeCountLength,
    encode(request) {
      readCount(requireArray("values", request.values).length, MAX_WORDS);
      return withWriteCount(row.write(request), encodeWords(request.values));
    },
    decode(bytes) {
      const data = bytes.subarray(1 + row.size);
      readCount(data.length / 4, MAX_WORDS);
      return { ...row.read(bytes.subarray(1)), values: decodeWords(data) };
    },
  };
}

/** The most bytes or characters in one telegram. */
export const MAX_BYTES = 128;

export function writeBytesForm<Field extends string>(
  row: Layout<Field>,
): Form<Record<Field, number> & { bytes: Uint8Array }> {
  return {
    length: writeCountLength,
    encode(request) {
      readCount(requireBytes("bytes", request.bytes).length, MAX_BYTES);
      return withWriteCount(row.write(request), request.bytes);
    },
    decode(bytes) {
      const data = Uint8Array.from(bytes.subarray(1 + row.size));
      readCount(data.length, MAX_BYTES);
      return { ...row.read(bytes.subarray(1)), bytes: data };
    },
  };
}

/** Fixed bytes in front of a form. */
export function prefixed<Value>(prefix: number, form: Form<Value>): Form<Value> {
  return {
    length: (_, context) => 1 + form.length(NO_BYTES, context),
    encode: (value, context) => concat([prefix], form.encode(value, context)),
    decode(bytes, context) {
      if (bytes[0] !== prefix) throw invalidArgument(`The first parameter must be ${prefix}`);
      return form.decode(bytes.subarray(1), context);
    },
  };
}

export const WORDS_ANSWER: Form<readonly number[], { readonly count: number }> = {
  length: (_, { count }) => 4 * count,
  encode: encodeWords,
  decode: decodeWords,
};

export function bytesAnswer(bytesPerCount: number): Form<Uint8Array, { readonly count: number }> {
  return {
    length: (_, { count }) => bytesPerCount * count,
    encode: (bytes) => requireBytes("The answer", bytes),
    decode: (bytes) => Uint8Array.from(bytes),
  };
}

/** A length byte, then that many bytes. */
export const COUNTED_ANSWER: Form<Uint8Array> = {
  length: (start) => 1 + (start[0] ?? 0),
  encode: (bytes) => concat([requireInteger("The size of the answer", bytes.length, 0, 255)], bytes),
  decode: (bytes) => Uint8Array.from(bytes.subarray(1)),
};
