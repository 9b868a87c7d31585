import type { PcdError, Reference, Tag, Value } from "@pcd-sdk/core";

/** A reference with a dead band of its own. */
export interface SubscriptionItem {
  readonly reference: Reference;
  readonly deadband?: number;
}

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
export type Sample = {
  /** Its place in the list that was subscribed. */
  readonly index: number;
  /** The symbol or address as it was given, or the tag's name. */
  readonly name: string;
  readonly tag: Tag;
  /** When the answer came or the quality changed, as `Date.now()` gives it. */
  readonly time: number;
} & (
  | { readonly quality: "good"; readonly value: Value; readonly error?: undefined }
  | { readonly quality: "bad"; readonly value?: undefined; readonly error: PcdError }
  | { readonly quality: "pending" | "stale"; readonly value?: undefined; readonly error?: undefined }
);

/** What each event of a subscription carries. */
export interface SubscriptionEvents {
  /** A first value, a change beyond the dead band, or another quality. */
  change: [sample: Sample];
  /** All samples, after each poll. */
  poll: [samples: readonly Sample[]];
  close: [];
}

/**
 * Polled values. Iterating gives each value's state and then its changes; a loop that falls behind gets only the newest
 * sample of each value, and leaving the loop closes the subscription.
 */
export interface Subscription extends AsyncIterable<Sample> {
  /** The newest sample of each value, whatever the dead band. */
  readonly samples: readonly Sample[];
  /** Polls that were left out because the one before had not finished. */
  readonly missedPolls: number;
  on<Event extends keyof SubscriptionEvents>(
    event: Event,
    listener: (...data: SubscriptionEvents[Event]) => void,
  ): this;
  off<Event extends keyof SubscriptionEvents>(
    event: Event,
    listener: (...data: SubscriptionEvents[Event]) => void,
  ): this;
  close(): void;
}
