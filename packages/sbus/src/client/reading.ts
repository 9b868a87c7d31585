import { decodeValue, isBitMedium, isPcdError, type Tag, tagWidth, type Value } from "@pcd-sdk/core";
import { refusal } from "../protocol/codec.ts";
import type { CommandRequest, CommandResult } from "../protocol/messages.ts";
import type { CallOptions } from "./options.ts";
import { type Batch, planReads, requireWidth, type Span, splitBatch, withoutMultiMedia } from "./plan.ts";
import type { Session } from "./session.ts";

/** Runs `task` for 0..count-1 with at most `window` under way, and starts no more after a failure. */
export async function inWindow(count: number, window: number, task: (index: number) => Promise<void>): Promise<void> {
  let next = 0;
  const work = async (): Promise<void> => {
    try {
      while (next < count) await task(next++);
    } catch (error) {
      next = count;
      throw error;
    }
  };
  await Promise.all(Array.from({ length: Math.min(count, window) }, work));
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
export function elementsPerTelegram(tag: Tag, maxWords: number, maxBits: number): number {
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

function requestFor({ type, address, count }: Span): CommandRequest<"readMedia"> {
  return { command: "readMedia", type, address, count };
}

/** Stations refuse or ignore a command that they lack. */
function isUnanswered(error: unknown): boolean {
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

/** Reads one telegram, and puts each value at its item's index. */
export async function readBatch(session: Session, batch: Batch, values: Value[], options: CallOptions): Promise<void> {
  const parts = batch.map(requestFor);
  const [single] = parts;
  const results =
    single && parts.length === 1
      ? [await session.send(single, options)]
      : await readMultiMedia(session, parts, options);
  for (const [i, span] of batch.entries()) {
    const raw = results[i] as readonly number[] | { readonly nak: number };
    if ("nak" in raw) throw refusal(requestFor(span), raw.nak);
    for (const { tag, index } of span.items) values[index] = decodeValue(tag, raw, tag.address - span.address);
  }
}

/** The telegrams that stand in for a multi-media telegram while the station lacks that command. */
export function ordinaryReadsFor(session: Session, batch: Batch): Batch[] | undefined {
  return batch.length > 1 && session.health.lacksMultiMedia ? withoutMultiMedia(batch, session.settings) : undefined;
}

/** A refusal may be due to a bridged gap or to one neighbour, so the rest deserves a try by itself. */
export function fallbackFor(session: Session, batch: Batch, error: unknown): Batch[] | undefined {
  if (!isUnanswered(error)) return undefined;
  return ordinaryReadsFor(session, batch) ?? (isPcdError(error, "sbus/refused") ? splitBatch(batch) : undefined);
}

export async function readMany(session: Session, tags: readonly Tag[], options: CallOptions): Promise<Value[]> {
  const values = new Array<Value>(tags.length);
  const read = async (batch: Batch): Promise<void> => {
    const ordinary = ordinaryReadsFor(session, batch);
    if (ordinary) return readEach(ordinary);
    try {
      await readBatch(session, batch, values, options);
    } catch (error) {
      const smaller = fallbackFor(session, batch, error);
      if (!smaller) throw error;
      await readEach(smaller);
    }
  };
  const readEach = async (batches: readonly Batch[]): Promise<void> => {
    for (const batch of batches) await read(batch);
  };
  const { settings, health } = session;
  const batches = planReads(tags, health.lacksMultiMedia ? { ...settings, multiMedia: false } : settings);
  await inWindow(batches.length, session.window, (i) => read(batches[i] ?? []));
  return values;
}
