import {
  type AnyTag,
  type DataBlockTag,
  encodeString,
  encodeValue,
  formatTag,
  isPcdError,
  PcdError,
  type Tag,
  type TextTag,
  tagField,
  type Value,
} from "@pcd-sdk/core";
import { concat } from "../protocol/bytes.ts";
import { MAX_BYTES } from "../protocol/commands/definition.ts";
import type { CommandRequest } from "../protocol/messages.ts";
import type { CallOptions } from "./options.ts";
import { elementsPerTelegram } from "./reading.ts";
import type { Session } from "./session.ts";

type WordsRequest = CommandRequest<"writeMedia" | "writeDataBlock">;
type Field = ReturnType<typeof tagField>;

/** One checked write telegram, which carries `carries` of the caller's values. */
export interface WriteStep {
  readonly request: WordsRequest | CommandRequest<"writeText">;
  carries: number;
  /** Only these bits of the word change. */
  readonly field?: Field;
}

const SPACE = 0x20;

/** Checks every value before any is sent, keeps their order, and joins neighbours. A gap is never written. */
export function planWrites(session: Session, entries: Iterable<readonly [AnyTag, Value | string]>): WriteStep[] {
  const { maxWriteWords, maxBits } = session.settings;
  const steps: WriteStep[] = [];
  for (const [tag, value] of entries) {
    if (tag.access === "read") throw new PcdError("sbus/read-only", `${tag.name ?? formatTag(tag)} is read-only`);
    if (tag.type === "TEXT") {
      steps.push(...planText(tag, value));
      continue;
    }
    const request = requestFor(tag, value as Value);
    const most = elementsPerTelegram(tag, maxWriteWords, maxBits);
    const field = tagField(tag).mask === -1 ? undefined : tagField(tag);
    const last = steps.at(-1);
    const joined = last && !last.field && !field ? join(last.request, request) : undefined;
    if (last && joined && joined.length + request.values.length <= most) {
      joined.push(...request.values);
      last.carries++;
    } else {
      steps.push({ request, carries: 1, field });
    }
  }
  return steps;
}

function requestFor(tag: Tag | DataBlockTag, value: Value): WordsRequest {
  if (tag.type === "I") throw new PcdError("sbus/read-only", `${formatTag(tag)} is an input, which S-Bus cannot write`);
  const values = encodeValue(tag, value);
  return tag.type === "DB"
    ? { command: "writeDataBlock", db: tag.address, element: tag.element, values }
    : { command: "writeMedia", type: tag.type, address: tag.address, values };
}

/** The values of `last`, if those of `next` come right after them. */
function join(last: WriteStep["request"], next: WordsRequest): number[] | undefined {
  const follows =
    next.command === "writeMedia"
      ? last.command === next.command && last.type === next.type && last.address + last.values.length === next.address
      : last.command === next.command && last.db === next.db && last.element + last.values.length === next.element;
  return follows ? ((last as WordsRequest).values as number[]) : undefined;
}

function planText(tag: TextTag, value: Value | string): WriteStep[] {
  const bytes = typeof value === "string" ? encodeString(value, tag.encoding) : undefined;
  if (!bytes || bytes.length > tag.length) {
    const message = `${tag.name ?? formatTag(tag)} takes a string of at most ${tag.length} bytes`;
    throw new PcdError("core/invalid-value", `${message}, not ${JSON.stringify(value)}`);
  }
  const padded = concat(bytes, new Uint8Array(tag.length - bytes.length).fill(SPACE));
  const steps = planTextBytes(tag.address, tag.position ?? 0, padded);
  return steps.map(({ request }, i) => ({ request, carries: i === steps.length - 1 ? 1 : 0 }));
}

export function planTextBytes(text: number, position: number, bytes: Uint8Array): WriteStep[] {
  return inParts(bytes.length, MAX_BYTES, (start, end) => ({
    request: { command: "writeText", text, position: position + start, bytes: bytes.subarray(start, end) },
    carries: end - start,
  }));
}

export function planBlockWords(session: Session, db: number, element: number, words: readonly number[]): WriteStep[] {
  return inParts(words.length, session.settings.maxWriteWords, (start, end) => ({
    request: { command: "writeDataBlock", db, element: element + start, values: words.slice(start, end) },
    carries: end - start,
  }));
}

function inParts(length: number, most: number, make: (start: number, end: number) => WriteStep): WriteStep[] {
  return Array.from({ length: Math.ceil(length / most) }, (_, i) => make(i * most, Math.min(length, (i + 1) * most)));
}

/** One after the other. An error tells in `details.written` how many values were acknowledged before it. */
export async function runWrites(session: Session, steps: readonly WriteStep[], options: CallOptions): Promise<void> {
  let written = 0;
  try {
    const unconfirmed = steps.find((step) => session.needsIdentity(step.request));
    if (unconfirmed) await session.requireVirtual(unconfirmed.request, options);
    for (const { request, carries, field } of steps) {
      await session.send(field ? await merge(session, request as WordsRequest, field, options) : request, options);
      written += carries;
    }
  } catch (error) {
    if (!isPcdError(error)) throw error;
    const message = written === 0 ? error.message : `${error.message}. The first ${written} value(s) were written`;
    throw new PcdError(error.code, message, { cause: error.cause, details: { ...error.details, written } });
  }
}

async function merge(
  session: Session,
  request: WordsRequest,
  { mask, shift }: Field,
  options: CallOptions,
): Promise<WordsRequest> {
  const [word = 0] = await (request.command === "writeMedia"
    ? session.send({ command: "readMedia", type: "R", address: request.address, count: 1 }, options)
    : session.send({ command: "readDataBlock", db: request.db, element: request.element, count: 1 }, options));
  return { ...request, values: [(word & ~mask) | ((request.values[0] ?? 0) << shift)] };
}
