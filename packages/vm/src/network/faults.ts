import { requireDurationUs, requireNumber } from "../host/arguments.ts";
import { Random } from "../random.ts";

/** What goes wrong on the cables. Each applies to requests and to answers. */
export interface NetworkFaults {
  /** The share of telegrams that is lost, from 0 to 1. Default 0. */
  readonly loss?: number;
  /** Added to the travel time of each telegram. Default 0. */
  readonly delayMs?: number;
  /** A further delay of up to this much, so that telegrams may overtake each other. Default 0. */
  readonly jitterMs?: number;
}

const MAX_DELAY_MS = 60_000;

/** Decides the fate of each telegram, the same way for the same seed. */
export class FaultModel {
  readonly #random: Random;
  #loss = 0;
  #delayUs = 0;
  #jitterUs = 0;

  constructor(seed: number) {
    this.#random = new Random(seed);
  }

  set({ loss = 0, delayMs = 0, jitterMs = 0 }: NetworkFaults): void {
    [this.#loss, this.#delayUs, this.#jitterUs] = [
      requireNumber("loss", loss, 0, 1),
      requireDurationUs("delayMs", delayMs, MAX_DELAY_MS),
      requireDurationUs("jitterMs", jitterMs, MAX_DELAY_MS),
    ];
  }

  /** The delay of the next telegram, or undefined if it is lost. */
  nextDelayUs(): number | undefined {
    return this.#random.next() < this.#loss
      ? undefined
      : this.#delayUs + Math.floor(this.#random.next() * this.#jitterUs);
  }
}
