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

  /** The last multi-media telegram failed, so the next one only asks whether that is still so. */
  get doubtsMultiMedia(): boolean {
    return this.#nextMultiMedia > 0;
  }

  multiMediaWorked(): void {
    this.#nextMultiMedia = 0;
  }

  multiMediaFailed(): void {
    this.#nextMultiMedia = performance.now() + MULTI_MEDIA_PAUSE_MS;
  }

  answered(): void {
    this.#failures = 0;
  }

  /** With `mayLackCommand`, the silence is no reason to back off: the ordinary reads that follow will tell. */
  lost(mayLackCommand = false): void {
    this.generation++;
    if (mayLackCommand || this.isBackingOff) return;
    const pauseMs = this.#backOffMs * 2 ** Math.min(this.#failures++, 30);
    this.#nextProbe = performance.now() + Math.min(pauseMs, Math.max(MAX_BACK_OFF_MS, this.#backOffMs));
  }
}
