import { announce, byId } from "../dom.ts";

/** Values that were asked for longer ago than this are stale, even if no request has failed. */
const MAX_AGE_MS = 3000;
const CHECK_MS = 250;

/** Decides whether what is on the screen may look current. */
export class Freshness {
  readonly #onStale: () => void;
  #askedAtMs: number | undefined;

  constructor(onStale: () => void) {
    this.#onStale = onStale;
    setInterval(() => this.#check(), CHECK_MS);
    // Timers sleep in a hidden tab.
    document.addEventListener("visibilitychange", () => this.#check());
  }

  /** Takes the time at which the values that have just been shown were asked for. */
  confirm(askedAtMs: number): void {
    this.#askedAtMs = askedAtMs;
    if (this.#isOld()) this.expire("The answers are slow");
    else this.#show("");
  }

  expire(reason: string): void {
    const since = this.#askedAtMs === undefined ? "" : ` since ${new Date(this.#askedAtMs).toLocaleTimeString()}`;
    this.#show(`Values are stale${since}. ${reason}`);
    this.#onStale();
  }

  #isOld(): boolean {
    return this.#askedAtMs !== undefined && Date.now() - this.#askedAtMs > MAX_AGE_MS;
  }

  #check(): void {
    if (this.#isOld() && byId("stale").hidden) this.expire("Waiting for an answer");
  }

  #show(text: string): void {
    announce(byId("stale"), text);
    document.body.classList.toggle("stale", text !== "");
  }
}
