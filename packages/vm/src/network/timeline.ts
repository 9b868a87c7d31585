interface Entry {
  readonly timeUs: number;
  readonly rank: number;
  readonly action: () => void;
}

/** The network's clock, and what is due on it. */
export class Timeline {
  nowUs = 0;
  /** The earliest first. */
  readonly #entries: Entry[] = [];

  get nextUs(): number {
    return this.#entries[0]?.timeUs ?? Number.POSITIVE_INFINITY;
  }

  /** Actions of the same time run by `rank`, so their order does not depend on which PCD was advanced first. */
  at(timeUs: number, rank: number, action: () => void): void {
    const before = this.#entries.findLastIndex(
      (entry) => entry.timeUs < timeUs || (entry.timeUs === timeUs && entry.rank <= rank),
    );
    this.#entries.splice(before + 1, 0, { timeUs, rank, action });
  }

  runDue(): void {
    while (this.nextUs <= this.nowUs) this.#entries.shift()?.action();
  }
}
