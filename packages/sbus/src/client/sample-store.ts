import { EventEmitter } from "node:events";
import { type AnyReference, type AnyTag, type PcdError, requireArray } from "@pcd-sdk/core";
import type { StationStatus } from "../protocol/messages.ts";
import { closedError } from "./channel.ts";
import { type createRebinder, entryOf, type Point, type Source } from "./points.ts";
import type { AnyValue } from "./reading.ts";
import type { Sample, Subscription } from "./subscription.ts";

type AnySample = Sample<AnyTag>;

/** The place of one value. A poll that is under way keeps its slots, so one that is given up has no `source`. */
export interface Slot {
  source: Source | undefined;
  readonly deadband: number | undefined;
  /** False where the symbols lack the value. */
  readonly isPolled: boolean;
  sample: AnySample;
  reported: AnySample;
  /** On the monotonic clock. */
  refreshedAt: number;
}

/** The subscriber's side of a subscription: the samples, and which of them are news. */
export class SampleStore extends EventEmitter implements Subscription<AnyTag> {
  missedPolls = 0;
  readonly #toPoints: (entry: AnyReference) => Point[];
  readonly #deadband: number;
  readonly #closing = new AbortController();
  #slots: readonly Slot[] = [];
  #nextIndex = 0;
  #status: Exclude<StationStatus, "run"> | undefined;
  #isClosed = false;

  constructor(toPoints: (entry: AnyReference) => Point[], deadband: number) {
    super();
    this.setMaxListeners(0);
    this.#toPoints = toPoints;
    this.#deadband = deadband;
  }

  get samples(): readonly AnySample[] {
    return this.#slots.map((slot) => slot.sample);
  }

  /** Another array after each change of the items. */
  get slots(): readonly Slot[] {
    return this.#slots;
  }

  get closing(): AbortSignal {
    return this.#closing.signal;
  }

  add(references: readonly AnyReference[]): AnySample[] {
    if (this.#isClosed) throw closedError("The subscription");
    const points = Array.from(requireArray("The references", references), this.#toPoints).flat();
    const added = points.map(({ source, name, tag, deadband }): Slot => {
      const sample = { index: this.#nextIndex++, name, tag, time: Date.now(), quality: "pending" } as const;
      return { source, deadband, isPolled: true, sample, reported: sample, refreshedAt: 0 };
    });
    this.#slots = [...this.#slots, ...added];
    return added.map((slot) => slot.sample);
  }

  remove(items: readonly (number | AnyReference)[]): number {
    const unwanted = new Set<unknown>(requireArray("The items", items));
    const { length } = this.#slots;
    for (const slot of this.#slots) {
      const { index, name } = slot.sample;
      if ([index, name, slot.source && entryOf(slot.source)].some((key) => unwanted.has(key))) slot.source = undefined;
    }
    this.#slots = this.#slots.filter((slot) => slot.source !== undefined);
    return length - this.#slots.length;
  }

  /** No value that was read under the old symbols stays, and none that is still on its way is taken. */
  rebind(rebinder: ReturnType<typeof createRebinder>): void {
    const time = Date.now();
    this.#slots = this.#slots.map((old) => {
      const point = rebinder(old.source as Source);
      const { index, name, tag } = old.sample;
      const sample: AnySample =
        "error" in point
          ? { index, name, tag, time, quality: "bad", error: point.error }
          : { index, name, tag: point.tag, time, quality: "pending" };
      const deadband = "error" in point ? undefined : point.deadband;
      const reported = { ...old.reported, tag: sample.tag };
      old.source = undefined;
      return { ...old, source: point.source, deadband, isPolled: !("error" in point), sample, reported };
    });
    for (const slot of this.#slots) this.#update(slot, slot.sample);
  }

  /** Takes a value or the reason why there is none. `time` is by the wall clock, and `at` by the monotonic one. */
  record(slot: Slot, outcome: AnyValue | PcdError, time: number, at: number): void {
    // Unlike the newest sample, the reported one is about to be fetched from memory anyway.
    const { index, name, tag } = slot.reported;
    const status = this.#status;
    slot.refreshedAt = at;
    if (typeof outcome === "object") this.#update(slot, { index, name, tag, time, quality: "bad", error: outcome });
    else if (status) this.#update(slot, { index, name, tag, time, quality: "good", value: outcome, status });
    else this.#update(slot, { index, name, tag, time, quality: "good", value: outcome });
  }

  /** Puts the status of the CPU into the good samples. */
  setStatus(status: StationStatus | undefined): void {
    const shown = status === "run" ? undefined : status;
    if (shown === this.#status) return;
    this.#status = shown;
    for (const slot of this.#slots) {
      const { sample } = slot;
      if (sample.quality === "good") this.record(slot, sample.value, sample.time, slot.refreshedAt);
    }
  }

  /** Marks what is older than `staleMs`, and returns when the next good value will be. */
  expire(staleMs: number): number {
    const now = performance.now();
    let nextMs = staleMs;
    for (const slot of this.#slots) {
      if (slot.sample.quality !== "good") continue;
      const { index, name, tag } = slot.sample;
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

  async *[Symbol.asyncIterator](): AsyncIterator<AnySample> {
    const known = this.samples.filter((sample) => sample.quality !== "pending");
    const unseen = new Map(known.map((sample) => [sample.index, sample]));
    let wake = (): void => undefined;
    this.on("change", (sample: AnySample) => {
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

  #update(slot: Slot, sample: AnySample): void {
    if (slot.source === undefined || (this.#isClosed && sample.quality !== "stale")) return;
    slot.sample = sample;
    if (this.#isClosed || !isNews(sample, slot.reported, slot.deadband ?? this.#deadband)) return;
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

function isNews(sample: AnySample, reported: AnySample, deadband: number): boolean {
  if (sample.quality !== reported.quality || sample.status !== reported.status) return true;
  const { value } = sample;
  if (sample.error) return isNewCause(sample.error, reported.error);
  if (value === undefined) return false;
  if (Object.is(value, reported.value)) return false;
  return typeof value !== "number" || !(Math.abs(value - Number(reported.value)) <= deadband);
}

/** A poll that back-off skipped and one that found the station silent are the same outage, in whichever order. */
function isNewCause({ code }: PcdError, reported: PcdError | undefined): boolean {
  if (code === "sbus/station-offline" || code === reported?.code) return false;
  return reported?.code !== "sbus/station-offline" || (code !== "sbus/timeout" && code !== "sbus/disconnected");
}
