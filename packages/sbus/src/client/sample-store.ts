import { EventEmitter } from "node:events";
import type { PcdError, Tag, Value } from "@pcd-sdk/core";
import type { Sample, Subscription } from "./subscription.ts";

export interface Point {
  readonly name: string;
  readonly tag: Tag;
  readonly deadband: number;
}

interface Slot extends Point {
  readonly index: number;
  sample: Sample;
  reported: Sample;
  /** On the monotonic clock. */
  refreshedAt: number;
}

/** The subscriber's side of a subscription: the samples, and which of them are news. */
export class SampleStore extends EventEmitter implements Subscription {
  missedPolls = 0;
  readonly #slots: Slot[];
  readonly #closing = new AbortController();
  #isClosed = false;

  constructor(points: readonly Point[]) {
    super();
    this.setMaxListeners(0);
    this.#slots = points.map(({ name, tag, deadband }, index) => {
      const sample = { index, name, tag, time: Date.now(), quality: "pending" } as const;
      return { name, tag, deadband, index, sample, reported: sample, refreshedAt: performance.now() };
    });
  }

  get samples(): readonly Sample[] {
    return this.#slots.map((slot) => slot.sample);
  }

  get closing(): AbortSignal {
    return this.#closing.signal;
  }

  /** Takes a value or the reason why there is none. `time` is by the wall clock, and `at` by the monotonic one. */
  record(index: number, outcome: Value | PcdError, time: number, at: number): void {
    const slot = this.#slots[index];
    if (!slot) return;
    const { name, tag } = slot;
    slot.refreshedAt = at;
    if (typeof outcome === "object") this.#update(slot, { index, name, tag, time, quality: "bad", error: outcome });
    else this.#update(slot, { index, name, tag, time, quality: "good", value: outcome });
  }

  /** Marks what is older than `staleMs`, and returns when the next good value will be. */
  expire(staleMs: number): number {
    const now = performance.now();
    let nextMs = staleMs;
    for (const slot of this.#slots) {
      if (slot.sample.quality !== "good") continue;
      const { index, name, tag } = slot;
      const leftMs = slot.refreshedAt + staleMs - now;
      if (leftMs > 0) nextMs = Math.min(nextMs, leftMs);
      else this.#update(slot, { index, name, tag, time: Date.now(), quality: "stale" });
    }
    return nextMs;
  }

  finishPoll(): void {
    if (this.listenerCount("poll") > 0 && !this.#isClosed) this.#announce("poll", this.samples);
  }

  close(): void {
    if (this.#isClosed) return;
    this.#isClosed = true;
    this.#closing.abort();
    // Nothing refreshes the values any more.
    this.expire(Number.NEGATIVE_INFINITY);
    this.#announce("close");
  }

  async *[Symbol.asyncIterator](): AsyncIterator<Sample> {
    const known = this.samples.filter((sample) => sample.quality !== "pending");
    const unseen = new Map(known.map((sample) => [sample.index, sample]));
    let wake = (): void => undefined;
    this.on("change", (sample: Sample) => {
      unseen.set(sample.index, sample);
      wake();
    });
    this.on("close", () => wake());
    try {
      while (!this.#isClosed) {
        const [sample] = unseen.values();
        if (sample && unseen.delete(sample.index)) yield sample;
        else
          await new Promise<void>((resolve) => {
            wake = resolve;
          });
      }
    } finally {
      this.close();
    }
  }

  #update(slot: Slot, sample: Sample): void {
    if (this.#isClosed && sample.quality !== "stale") return;
    slot.sample = sample;
    if (this.#isClosed || !isNews(sample, slot.reported, slot.deadband)) return;
    slot.reported = sample;
    this.#announce("change", sample);
  }

  /** What a listener throws is an uncaught exception as with any emitter, but polling goes on if that is handled. */
  #announce(event: string, data?: unknown): void {
    try {
      this.emit(event, data);
    } catch (error) {
      queueMicrotask(() => {
        throw error;
      });
    }
  }
}

function isNews(sample: Sample, reported: Sample, deadband: number): boolean {
  if (sample.quality !== reported.quality) return true;
  const { value } = sample;
  // A poll that back-off skipped says nothing new about the cause.
  if (sample.error) return sample.error.code !== "sbus/station-offline" && sample.error.code !== reported.error?.code;
  if (value === undefined) return false;
  if (Object.is(value, reported.value)) return false;
  return typeof value === "boolean" || !(Math.abs(value - Number(reported.value)) <= deadband);
}
