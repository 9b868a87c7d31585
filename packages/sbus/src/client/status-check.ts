import { isPcdError } from "@pcd-sdk/core";
import type { StateTracker } from "./station-state.ts";

/** The pause after a station has refused or ignored the question, and how it grows. Energy meters never answer it. */
const FIRST_PAUSE_MS = 10_000;
const PAUSE_FACTOR = 6;
const LAST_PAUSE_MS = 3_600_000;
/** Polls do not start exactly on their grid. */
const TOLERANCE = 0.95;

/** When the CPU status of a station is read. All its subscriptions share one reading. */
export class StatusCheck {
  readonly #state: StateTracker;
  #askedAt = Number.NEGATIVE_INFINITY;
  #pauseMs = 0;
  #hasAnswered = false;
  #underWay: Promise<void> | undefined;

  constructor(state: StateTracker) {
    this.#state = state;
  }

  get hasAnswered(): boolean {
    return this.#hasAnswered;
  }

  /** The status is not known, but the station may well tell it. */
  get isAwaited(): boolean {
    return this.#state.status === undefined && this.#pauseMs === 0;
  }

  /** Something has happened that changes the status. */
  expire(): void {
    if (this.#pauseMs === 0) this.#askedAt = Number.NEGATIVE_INFINITY;
  }

  /** Never rejects for a failure of the station. */
  readIfDue(everyMs: number, read: () => Promise<unknown>): Promise<void> | undefined {
    const now = performance.now();
    const isDue = this.isAwaited || now - this.#askedAt >= TOLERANCE * Math.max(everyMs, this.#pauseMs);
    if (this.#underWay || !isDue) return this.#underWay;
    this.#askedAt = now;
    this.#underWay = this.#ask(read).finally(() => {
      this.#underWay = undefined;
    });
    return this.#underWay;
  }

  async #ask(read: () => Promise<unknown>): Promise<void> {
    try {
      await read();
      this.#hasAnswered = true;
      this.#pauseMs = 0;
    } catch (error) {
      if (!isPcdError(error)) throw error;
      if (!isPcdError(error, "sbus/refused", "sbus/timeout", "sbus/bad-answer")) return;
      // From a station that has answered before, the first miss is more likely a lost telegram: the next poll asks again.
      const isGlitch = this.#hasAnswered && this.#pauseMs === 0;
      this.#pauseMs = isGlitch ? 1 : Math.min(Math.max(FIRST_PAUSE_MS, PAUSE_FACTOR * this.#pauseMs), LAST_PAUSE_MS);
      if (isGlitch) this.#askedAt = Number.NEGATIVE_INFINITY;
      else this.#state.status = undefined;
    }
  }
}
