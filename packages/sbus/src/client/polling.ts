import {
  checkOptions,
  formatAddress,
  invalidArgument,
  isPcdError,
  type PcdError,
  type Reference,
  requireArray,
  requireInteger,
  resolveReference,
  type Value,
} from "@pcd-sdk/core";
import { BROADCAST } from "../protocol/telegram.ts";
import { checkSignal, onAbort } from "./abort.ts";
import { closedError } from "./channel.ts";
import type { Operations } from "./operations.ts";
import type { CallOptions } from "./options.ts";
import { type Batch, planReads } from "./plan.ts";
import { fallbackFor, inWindow, ordinaryReadsFor, readBatch } from "./reading.ts";
import { type Point, SampleStore } from "./sample-store.ts";
import type { Session } from "./session.ts";
import type { SubscribeOptions, Subscription, SubscriptionItem } from "./subscription.ts";

/** The longest delay that Node's timers take. */
const MAX_DELAY_MS = 2 ** 31 - 1;
/** How long a plan that was split around a refusal is kept before the whole one is tried again. */
const REPLAN_MS = 60_000;

interface Reading {
  readonly batch: Batch;
  readonly error: PcdError | undefined;
  readonly time: number;
  readonly at: number;
}

class Poller {
  readonly #session: Session;
  readonly #operations: Operations;
  readonly #store: SampleStore;
  readonly #options: CallOptions;
  readonly #plan: readonly Batch[];
  readonly #values: Value[] = [];
  #batches: readonly Batch[];
  #plannedAt = performance.now();

  constructor(session: Session, operations: Operations, store: SampleStore) {
    this.#session = session;
    this.#operations = operations;
    this.#store = store;
    this.#options = { priority: "poll", signal: store.closing };
    this.#plan = planReads(
      store.samples.map((sample) => sample.tag),
      session.settings,
    );
    this.#batches = this.#plan;
  }

  async poll(): Promise<void> {
    if (performance.now() - this.#plannedAt > REPLAN_MS) {
      this.#batches = this.#plan;
      this.#plannedAt = performance.now();
    }
    const batches = this.#batches;
    const readings: Reading[] = [];
    // With a pinned program, no value is shown before the check that follows the poll.
    const isPinned = this.#session.settings.program !== undefined;
    const collect = (reading: Reading): void => {
      readings.push(reading);
      if (!isPinned) this.#publish(reading);
    };
    const readAll = (): Promise<void> =>
      inWindow(batches.length, this.#session.window, (i) => this.#read(batches[i] ?? [], collect));
    try {
      await this.#operations.read(readAll, this.#options);
      this.#batches = readings.map((reading) => reading.batch);
      if (isPinned) for (const reading of readings) this.#publish(reading);
    } catch (error) {
      for (const batch of batches) this.#publish(readingOf(batch, error));
    }
    this.#store.finishPoll();
  }

  async #read(batch: Batch, collect: (reading: Reading) => void): Promise<void> {
    let smaller = ordinaryReadsFor(this.#session, batch);
    try {
      if (!smaller) {
        await readBatch(this.#session, batch, this.#values, this.#options);
        return collect(readingOf(batch));
      }
    } catch (error) {
      smaller = fallbackFor(this.#session, batch, error);
      if (!smaller) return collect(readingOf(batch, error));
    }
    this.#plannedAt = performance.now();
    for (const each of smaller) await this.#read(each, collect);
  }

  #publish({ batch, error, time, at }: Reading): void {
    for (const span of batch) {
      for (const { index } of span.items) this.#store.record(index, error ?? (this.#values[index] as Value), time, at);
    }
  }
}

function readingOf(batch: Batch, error?: unknown): Reading {
  if (error !== undefined && !isPcdError(error)) throw error;
  return { batch, error, time: Date.now(), at: performance.now() };
}

function toPoint(entry: Reference | SubscriptionItem, session: Session, commonDeadband: number): Point {
  const isWatch = typeof entry === "object" && entry !== null && "reference" in entry;
  const { reference, deadband = commonDeadband }: SubscriptionItem = isWatch ? entry : { reference: entry };
  if (!(Number.isFinite(deadband) && deadband >= 0)) throw invalidArgument("A dead band must be a number from 0 up");
  const tag = resolveReference(reference, session.settings.symbols);
  return { name: typeof reference === "string" ? reference : (tag.name ?? formatAddress(tag)), tag, deadband };
}

export function startPolling(
  session: Session,
  operations: Operations,
  references: readonly (Reference | SubscriptionItem)[],
  options: SubscribeOptions,
): Subscription {
  checkOptions(options, { intervalMs: "number", deadband: "number", staleMs: "number", signal: "object" });
  checkSignal(options.signal);
  if (session.channel.closing.aborted) throw closedError();
  if (session.station === BROADCAST) throw invalidArgument("Station 255 is the broadcast, which cannot be polled");
  const intervalMs = requireInteger("intervalMs", options.intervalMs ?? 1000, 1, MAX_DELAY_MS);
  const defaultStaleMs = Math.min(Math.max(3 * intervalMs, 1000), MAX_DELAY_MS);
  const staleMs = requireInteger("staleMs", options.staleMs ?? defaultStaleMs, intervalMs, MAX_DELAY_MS);
  const entries = requireArray("The references", references);
  const store = new SampleStore(Array.from(entries, (entry) => toPoint(entry, session, options.deadband ?? 0)));
  schedule(new Poller(session, operations, store), store, intervalMs, staleMs);
  for (const signal of [session.channel.closing, options.signal]) {
    if (signal)
      onAbort(
        store.closing,
        onAbort(signal, () => store.close()),
      );
  }
  return store;
}

/** Polls on a fixed grid of times, so that delays do not add up. It starts with the first poll. */
function schedule(poller: Poller, store: SampleStore, intervalMs: number, staleMs: number): void {
  let dueAt: number | undefined;
  let pollTimer = setTimeout(poll, 0);
  let staleTimer = setTimeout(expire, staleMs);

  async function poll(): Promise<void> {
    dueAt ??= performance.now();
    await poller.poll();
    if (store.closing.aborted) return;
    const now = performance.now();
    const missed = Math.max(0, Math.floor((now - dueAt) / intervalMs));
    store.missedPolls += missed;
    dueAt += (missed + 1) * intervalMs;
    pollTimer = setTimeout(poll, Math.min(Math.ceil(dueAt - now), MAX_DELAY_MS));
  }

  function expire(): void {
    const nextMs = store.expire(staleMs);
    if (!store.closing.aborted) staleTimer = setTimeout(expire, Math.ceil(nextMs));
  }

  onAbort(store.closing, () => {
    clearTimeout(pollTimer);
    clearTimeout(staleTimer);
  });
}
