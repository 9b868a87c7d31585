import { requireInteger } from "@pcd-sdk/core";
import { requireDurationUs, requireNumber } from "../host/arguments.ts";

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
  #random: number;
  #loss = 0;
  #delayUs = 0;
  #jitterUs = 0;

  constructor(seed: number) {
    this.#random = requireInteger("seed", seed, 0, 2 ** 32 - 1);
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
    return this.#draw() < this.#loss ? undefined : this.#delayUs + Math.floor(this.#draw() * this.#jitterUs);
  }

  /** From 0 up to 1: a counter, scrambled by an integer hash. */
  #draw(): number {
    this.#random = (this.#random + 0x9e3779b9) | 0;
    const mixed = Math.imul(this.#random ^ (this.#random >>> 16), 0x85ebca6b);
    const again = Math.imul(mixed ^ (mixed >>> 13), 0xc2b2ae35);
    return ((again ^ (again >>> 16)) >>> 0) / 2 ** 32;
  }
}
