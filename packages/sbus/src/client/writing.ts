import { encodeValue, formatTag, isPcdError, PcdError, type Tag, tagField, type Value } from "@pcd-sdk/core";
import type { CommandRequest } from "../protocol/messages.ts";
import type { CallOptions } from "./options.ts";
import { elementsPerTelegram } from "./reading.ts";
import type { Session } from "./session.ts";

/** One checked write telegram, which carries `carries` of the caller's values. */
export interface WriteStep {
  readonly request: CommandRequest<"writeMedia" | "writeDataBlock" | "writeText">;
  readonly carries: number;
  /** Only these bits of the register change. */
  readonly field?: ReturnType<typeof tagField>;
}

interface MediaStep extends WriteStep {
  readonly request: CommandRequest<"writeMedia"> & { readonly values: number[] };
  carries: number;
}

/** Checks every value before any is sent, keeps their order, and joins neighbours. A gap is never written. */
export function planWrites(session: Session, entries: Iterable<readonly [Tag, Value]>): WriteStep[] {
  const { maxWriteWords, maxBits } = session.settings;
  const steps: MediaStep[] = [];
  for (const [tag, value] of entries) {
    const { type, address } = tag;
    if (type === "I") throw new PcdError("sbus/read-only", `${formatTag(tag)} is an input, which S-Bus cannot write`);
    if (tag.access === "read") throw new PcdError("sbus/read-only", `${tag.name ?? formatTag(tag)} is read-only`);
    const field = tagField(tag).mask === -1 ? undefined : tagField(tag);
    const values = encodeValue(tag, value);
    const most = elementsPerTelegram(tag, maxWriteWords, maxBits);
    const last = steps.at(-1);
    const follows = last?.request.type === type && last.request.address + last.request.values.length === address;
    if (follows && !field && !last.field && last.request.values.length + values.length <= most) {
      last.request.values.push(...values);
      last.carries++;
    } else {
      steps.push({ request: { command: "writeMedia", type, address, values }, carries: 1, field });
    }
  }
  return steps;
}

/** One after the other. An error tells in `details.written` how many values were acknowledged before it. */
export async function runWrites(session: Session, steps: readonly WriteStep[], options: CallOptions): Promise<void> {
  let written = 0;
  try {
    for (const { request, carries, field } of steps) {
      const isBit = request.command === "writeMedia" && field !== undefined;
      await session.send(isBit ? await mergeBit(session, request, field, options) : request, options);
      written += carries;
    }
  } catch (error) {
    if (!isPcdError(error)) throw error;
    const message = written === 0 ? error.message : `${error.message}. The first ${written} value(s) were written`;
    throw new PcdError(error.code, message, { cause: error.cause, details: { ...error.details, written } });
  }
}

async function mergeBit(
  session: Session,
  request: CommandRequest<"writeMedia">,
  { mask, shift }: ReturnType<typeof tagField>,
  options: CallOptions,
): Promise<CommandRequest<"writeMedia">> {
  const [word = 0] = await session.send(
    { command: "readMedia", type: "R", address: request.address, count: 1 },
    options,
  );
  return { ...request, values: [(word & ~mask) | ((request.values[0] ?? 0) << shift)] };
}
