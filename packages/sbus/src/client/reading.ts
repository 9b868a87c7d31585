import {
  type AnyTag,
  type DataBlockTag,
  decodeString,
  decodeValue,
  isBitMedium,
  isPcdError,
  type Medium,
  type PcdError,
  type Tag,
  tagWidth,
  type Value,
} from "@pcd-sdk/core";
import { concat } from "../protocol/bytes.ts";
import { refusal } from "../protocol/codec.ts";
import { MAX_BYTES } from "../protocol/commands/definition.ts";
import type { CommandRequest, CommandResult } from "../protocol/messages.ts";
import type { Purpose } from "./exchange.ts";
import type { CallOptions } from "./options.ts";
import { type Batch, planReads, requireWidth, type Span, splitBatch, withoutMultiMedia } from "./plan.ts";
import type { Session } from "./session.ts";

export type AnyValue = Value | string;

/** One telegram's worth of values, or the reason why there are none. `at` is by the monotonic clock. */
export interface Reading {
  readonly batch: Batch;
  readonly error: PcdError | undefined;
  readonly time: number;
  readonly at: number;
}

/** Runs `task` for 0..count-1 with at most `window` under way, and starts no more after a failure. */
export function inWindow(count: number, window: number, task: (index: number) => Promise<void>): Promise<unknown> {
  let next = 0;
  const work = async (): Promise<void> => {
    try {
      while (next < count) await task(next++);
    } catch (error) {
      next = count;
      throw error;
    }
  };
  return window === 1 ? work() : Promise.all(Array.from({ length: Math.min(count, window) }, work));
}

/** Reads `count` elements in telegrams of at most `most`. */
export async function readInParts<Part>(
  session: Session,
  count: number,
  most: number,
  read: (offset: number, count: number) => Promise<Part>,
): Promise<Part[]> {
  const parts: Part[] = [];
  await inWindow(Math.ceil(count / most), session.window, async (i) => {
    parts[i] = await read(i * most, Math.min(most, count - i * most));
  });
  return parts;
}

/** The most elements of a tag's kind in one telegram, in whole values. */
export function elementsPerTelegram(tag: Tag | DataBlockTag, maxWords: number, maxBits: number): number {
  requireWidth(tag, maxWords);
  return isBitMedium(tag.type) ? maxBits : maxWords - (maxWords % tagWidth(tag));
}

export async function readRange(session: Session, tag: Tag, count: number, options: CallOptions): Promise<Value[]> {
  const { type, address } = tag;
  const width = tagWidth(tag);
  const most = elementsPerTelegram(tag, session.settings.maxWords, session.settings.maxBits);
  const read = (offset: number, elements: number): Promise<readonly number[]> =>
    session.send({ command: "readMedia", type, address: address + offset, count: elements }, options);
  const isSingle = count > 0 && count * width <= most;
  const raw = isSingle ? await read(0, count * width) : (await readInParts(session, count * width, most, read)).flat();
  const values = new Array<Value>(count);
  for (let i = 0; i < count; i++) values[i] = decodeValue(tag, raw, i * width);
  return values;
}

export async function readTextBytes(
  session: Session,
  { text, position, count }: Omit<CommandRequest<"readText">, "command">,
  options: CallOptions,
  purpose?: Purpose,
): Promise<Uint8Array> {
  const read = (offset: number, part: number): Promise<Uint8Array> =>
    session.send({ command: "readText", text, position: position + offset, count: part }, options, undefined, purpose);
  return concat(...(await readInParts(session, count, MAX_BYTES, read)));
}

function requestFor({ type, address, count }: Span): CommandRequest<"readMedia"> {
  return { command: "readMedia", type: type as Medium, address, count };
}

/** Stations refuse or ignore a command that they lack. */
export function isUnanswered(error: unknown): boolean {
  return isPcdError(error, "sbus/refused", "sbus/timeout", "sbus/bad-answer");
}

async function readMultiMedia(
  session: Session,
  parts: readonly CommandRequest<"readMedia">[],
  options: CallOptions,
): Promise<CommandResult<"multiMedia">> {
  try {
    const results = await session.send({ command: "multiMedia", parts }, options);
    session.health.multiMediaWorked();
    return results;
  } catch (error) {
    if (isUnanswered(error)) session.health.multiMediaFailed();
    throw error;
  }
}

/** Reads a batch that is no single span of a medium, and puts each value at its item's index. */
async function readSpecial(session: Session, batch: Batch, values: AnyValue[], options: CallOptions): Promise<void> {
  if (batch.length === 1) return readBlockSpan(session, batch[0] as Span, values, options);
  const results = await readMultiMedia(session, batch.map(requestFor), options);
  for (const [i, span] of batch.entries()) {
    const raw = results[i] as readonly number[] | { readonly nak: number };
    if ("nak" in raw) throw refusal(requestFor(span), raw.nak);
    decodeSpan(span, raw, values);
  }
}

function decodeSpan({ type, address, isPlain, items }: Span, raw: readonly number[], values: AnyValue[]): void {
  const isBit = isBitMedium(type);
  for (const { tag, index, start } of items) {
    const word = raw[start - address] as number;
    values[index] = !isPlain ? decodeValue(tag as Tag, raw, start - address) : isBit ? word !== 0 : word;
  }
}

async function readBlockSpan(session: Session, span: Span, values: AnyValue[], options: CallOptions): Promise<void> {
  const { tag, index } = span.items[0] as Span["items"][number];
  const { address, count } = span;
  try {
    if (tag.type === "TEXT") {
      const bytes = await readTextBytes(session, { text: tag.address, position: address, count }, options, "optional");
      values[index] = decodeString(bytes, tag.encoding);
    } else {
      const request = { command: "readDataBlock", db: tag.address, element: address, count } as const;
      decodeSpan(span, await session.send(request, options, undefined, "optional"), values);
    }
  } catch (error) {
    if (!isPcdError(error, "sbus/timeout", "sbus/bad-answer")) throw error;
    // An old PCD is silent about a block that it lacks. A register tells whether the station itself is gone.
    await session.send({ command: "readMedia", type: "R", address: 0, count: 1 }, options).catch(() => undefined);
    throw error;
  }
}

/** The telegrams that stand in for a multi-media telegram while the station lacks that command. */
function ordinaryReadsFor(session: Session, batch: Batch): Batch[] | undefined {
  return batch.length > 1 && session.health.lacksMultiMedia ? withoutMultiMedia(batch, session.settings) : undefined;
}

/** A refusal may be due to a bridged gap or to one neighbour, so the rest deserves a try by itself. */
function fallbackFor(session: Session, batch: Batch, error: unknown): Batch[] | undefined {
  if (!isUnanswered(error)) return undefined;
  return ordinaryReadsFor(session, batch) ?? (isPcdError(error, "sbus/refused") ? splitBatch(batch) : undefined);
}

export function readingOf(batch: Batch, error?: unknown): Reading {
  if (error !== undefined && !isPcdError(error)) throw error;
  return { batch, error, time: Date.now(), at: performance.now() };
}

/** Reads a batch, in smaller ones where the station does not take it whole. `collect` gets each that was final. */
export async function readAround(
  session: Session,
  batch: Batch,
  values: AnyValue[],
  options: CallOptions,
  collect: (reading: Reading) => void,
): Promise<void> {
  const span = batch.length === 1 ? batch[0] : undefined;
  let smaller = ordinaryReadsFor(session, batch);
  let failure: unknown;
  try {
    if (span && span.type !== "DB" && span.type !== "TEXT") {
      decodeSpan(span, await session.send(requestFor(span), options), values);
    } else if (!smaller) await readSpecial(session, batch, values, options);
  } catch (error) {
    failure = error;
    smaller = fallbackFor(session, batch, error);
  }
  if (!smaller) return collect(readingOf(batch, failure));
  for (const each of smaller) await readAround(session, each, values, options, collect);
}

function planFor({ settings, health }: Session, tags: readonly AnyTag[]): Batch[] {
  return planReads(tags, health.lacksMultiMedia ? { ...settings, multiMedia: false } : settings);
}

export async function readMany(session: Session, tags: readonly AnyTag[], options: CallOptions): Promise<AnyValue[]> {
  const values = new Array<AnyValue>(tags.length);
  const batches = planFor(session, tags);
  const failFast = ({ error }: Reading): void => {
    if (error) throw error;
  };
  await inWindow(batches.length, session.window, (i) =>
    readAround(session, batches[i] ?? [], values, options, failFast),
  );
  return values;
}

/** A value or an error for each tag. Once the station is lost, the rest gets that error without being asked for. */
export async function readEach(
  session: Session,
  tags: readonly AnyTag[],
  options: CallOptions,
): Promise<(AnyValue | PcdError)[]> {
  const values = new Array<AnyValue>(tags.length);
  const errors = new Map<number, PcdError>();
  const batches = planFor(session, tags);
  let outage: PcdError | undefined;
  const collect = ({ batch, error }: Reading): void => {
    if (!error) return;
    if (isPcdError(error, "core/invalid-argument", "core/aborted", "sbus/closed")) throw error;
    if (session.health.isOffline) outage ??= error;
    for (const { index } of batch.flatMap((span) => span.items)) errors.set(index, error);
  };
  await inWindow(batches.length, session.window, async (i) => {
    const batch = batches[i] ?? [];
    if (outage) collect(readingOf(batch, outage));
    else await readAround(session, batch, values, options, collect);
  });
  return tags.map((_, index) => errors.get(index) ?? (values[index] as AnyValue));
}
