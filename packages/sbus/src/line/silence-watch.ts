const FIRST_LIMIT_MS = 3000;
const LAST_LIMIT_MS = 60_000;
const UNANSWERED_TELEGRAMS = 3;

/** Tells when a session has been silent for so long that a new one is worth a try. */
export class SilenceWatch {
  /** A station that is not among them may simply be dead, and its silence says nothing about the session. */
  readonly #heardInSession = new Set<number>();
  #limitMs = FIRST_LIMIT_MS;
  #unanswered = 0;
  #since = 0;
  #isOnTrial = false;

  get isOverdue(): boolean {
    return this.#unanswered >= UNANSWERED_TELEGRAMS && performance.now() - this.#since >= this.#limitMs;
  }

  asked(station: number): void {
    if (this.#heardInSession.size > 0 && !this.#heardInSession.has(station)) return;
    if (this.#unanswered++ === 0) this.#since = performance.now();
  }

  /** Returns true for the first answer of a session that has replaced a silent one. */
  heard(station: number): boolean {
    const wasOnTrial = this.#isOnTrial;
    this.#heardInSession.add(station);
    this.#unanswered = 0;
    this.#limitMs = FIRST_LIMIT_MS;
    this.#isOnTrial = false;
    return wasOnTrial;
  }

  /** Each session that is given up in vain doubles the patience with the next. */
  renewed(): void {
    this.#heardInSession.clear();
    this.#unanswered = 0;
    this.#limitMs = Math.min(2 * this.#limitMs, LAST_LIMIT_MS);
    this.#isOnTrial = true;
  }
}
