/** How long a number stays out of use while an answer with it may still be under way. */
const QUARANTINE_MS = 120_000;

/** Hands out sequence numbers in a circle, passing over those that a late answer could carry. */
export class Sequences {
  readonly #size: number;
  readonly #never: readonly number[];
  /** In order of expiry. */
  readonly #quarantine = new Map<number, number>();
  #next: number;

  constructor(size: number, first: number, never: readonly number[] = []) {
    this.#size = size;
    this.#next = first;
    this.#never = never;
  }

  take(): number {
    if (this.#quarantine.size > 0) this.#release();
    for (;;) {
      const sequence = this.#next;
      this.#next = (sequence + 1) % this.#size;
      if (!this.#quarantine.has(sequence) && !this.#never.includes(sequence)) return sequence;
    }
  }

  quarantine(sequence: number): void {
    this.#quarantine.delete(sequence);
    this.#quarantine.set(sequence, performance.now() + QUARANTINE_MS);
  }

  #release(): void {
    const now = performance.now();
    for (const [sequence, until] of this.#quarantine) {
      // Half stay in use. With fewer, a number would come round so soon that a repeated answer could fit it.
      if (until > now && this.#quarantine.size <= this.#size / 2) return;
      this.#quarantine.delete(sequence);
    }
  }
}
