import type { AnyReference, AnyTag, PcdError, RefinedReference, Tag, TextTag, Value } from "@pcd-sdk/core";
import type { StationStatus } from "../protocol/messages.ts";

/** A reference with a dead band, a scale or any other property of a tag. */
export interface SubscriptionItem<T extends AnyTag = Tag> extends RefinedReference<T> {}

/** The options of {@link Client.subscribe}. */
export interface SubscribeOptions {
  /** From the start of one poll to the start of the next. Default 1000. */
  readonly intervalMs?: number;
  /** A number is reported when it differs from the one last reported by more than this. Default 0. */
  readonly deadband?: number;
  /** The age at which a value turns `stale`. Default: three intervals, and at least 1000. */
  readonly staleMs?: number;
  /** Closes the subscription. */
  readonly signal?: AbortSignal;
}

/**
 * The state of one subscribed value. Only a `good` one has a value: `pending` has not been read yet, `bad` could not
 * be read, and `stale` is overdue because the line is too busy.
 */
export type Sample<T extends AnyTag = Tag> = {
  /** Its place among all values that were ever subscribed or added. Each value of a range has its own. */
  readonly index: number;
  /** The symbol or address as it was given, or the tag's name. */
  readonly name: string;
  readonly tag: T;
  /** When the answer came or the quality changed, as `Date.now()` gives it. */
  readonly time: number;
  /** Only where a good value comes from a PCD that is known not to be in Run: its program does not update the value. */
  readonly status?: Exclude<StationStatus, "run">;
} & (
  | { readonly quality: "good"; readonly value: T extends TextTag ? string : Value; readonly error?: undefined }
  | { readonly quality: "bad"; readonly value?: undefined; readonly error: PcdError }
  | { readonly quality: "pending" | "stale"; readonly value?: undefined; readonly error?: undefined }
);

/** What each event of a subscription carries. */
export interface SubscriptionEvents<T extends AnyTag = Tag> {
  /** A first value, a change beyond the dead band, another quality or another status. */
  change: [sample: Sample<T>];
  /** All samples, after each poll. */
  poll: [samples: readonly Sample<T>[]];
  close: [];
}

/**
 * Polled values. Iterating gives each value's state and then its changes; a loop that falls behind gets only the newest
 * sample of each value, and leaving the loop closes the subscription.
 */
export interface Subscription<T extends AnyTag = Tag> extends AsyncIterable<Sample<T>> {
  /** The newest sample of each value, whatever the dead band. */
  readonly samples: readonly Sample<T>[];
  /** Polls that were left out because the one before had not finished. */
  readonly missedPolls: number;
  on<Event extends keyof SubscriptionEvents>(
    event: Event,
    listener: (...data: SubscriptionEvents<T>[Event]) => void,
  ): this;
  off<Event extends keyof SubscriptionEvents>(
    event: Event,
    listener: (...data: SubscriptionEvents<T>[Event]) => void,
  ): this;
  /** Polls these too, from the next poll on, and returns their first samples. If one is wrong, none is added. */
  add(references: readonly (string | T | Tag | SubscriptionItem<T | Tag>)[]): Sample<T>[];
  /** Takes the `index` or `name` of samples, or what was subscribed. Returns how many values were removed. */
  remove(items: readonly (number | AnyReference)[]): number;
  close(): void;
}
