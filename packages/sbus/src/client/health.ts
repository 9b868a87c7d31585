const MAX_BACK_OFF_MS = 30_000;
/** How long ordinary reads are used after a multi-media telegram has failed. */
const MULTI_MEDIA_PAUSE_MS = 60_000;

/** Whether a station answers, and when a poll may try a silent one again. */
export class StationHealth {
  /** Grows whenever the station is lost: what was learnt about it before may no longer hold. */
  generation = 0;
  readonly #backOffMs: number;
  #failures = 0;
  #nextProbe = 0;
  #nextMultiMedia = 0;

  constructor(backOffMs: number) {
    this.#backOffMs = backOffMs;
  }

  get isOffline(): boolean {
    return this.#failures > 0;
  }

  get isBackingOff(): boolean {
    return this.isOffline && performance.now() < this.#nextProbe;
  }

  get lacksMultiMedia(): boolean {
    return performance.now() < this.#nextMultiMedia;
  }

  multiMediaFailed(): void {
    this.#nextMultiMedia = performance.now() + MULTI_MEDIA_PAUSE_MS;
  }

  answered(): void {
    this.#failures = 0;
  }

  lost(): void {
    this.generation++;
    if (this.isBackingOff) return;
    const pauseMs = this.#backOffMs * 2 ** Math.min(this.#failures++, 30);
    this.#nextProbe = performance.now() + Math.min(pauseMs, Math.max(MAX_BACK_OFF_MS, this.#backOffMs));
  }
}
