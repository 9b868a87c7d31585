import type { PcdError } from "@pcd-sdk/core";
import type { Limits } from "./options.ts";
import { StateTracker } from "./station-state.ts";
import { StatusCheck } from "./status-check.ts";

/** How long ordinary reads are used after a multi-media telegram has failed. */
const MULTI_MEDIA_PAUSE_MS = 60_000;

let answers = 0;

/** Whether a station answers, and when a poll may try a silent one again. */
export class StationHealth {
  readonly state: StateTracker;
  readonly statusCheck: StatusCheck;
  /** Grows whenever the station is lost: what was learnt about it before may no longer hold. */
  generation = 0;
  /** The last attempt was answered, and nothing has put that in doubt since. */
  isAlive = false;
  isPolled = false;
  /** In a row. */
  silentAttempts = 0;
  /** Greater for a station that has answered later. */
  lastAnswer = 0;
  readonly #limits: Limits;
  #pauses = 0;
  #nextProbe = 0;
  #nextMultiMedia = 0;

  constructor(station: number, limits: Limits) {
    this.state = new StateTracker(station);
    this.statusCheck = new StatusCheck(this.state);
    this.#limits = limits;
  }

  get isOffline(): boolean {
    return this.state.connection === "lost";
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
    this.isAlive = true;
    this.lastAnswer = ++answers;
    this.silentAttempts = 0;
    this.endBackOff();
    this.state.connected();
  }

  missedAttempt(): void {
    this.isAlive = false;
    this.silentAttempts++;
  }

  /** The station may only lack the command. The ordinary read that follows will tell. */
  ignoredRequest(): void {
    this.generation++;
  }

  lost(error: PcdError): void {
    this.generation++;
    this.isAlive = false;
    if (this.isBackingOff) return;
    const { backOffMs, maxBackOffMs } = this.#limits;
    this.#nextProbe = performance.now() + Math.min(backOffMs * 2 ** Math.min(this.#pauses++, 30), maxBackOffMs);
    this.state.lost(error);
  }

  endBackOff(): void {
    this.#pauses = this.#nextProbe = 0;
  }
}
