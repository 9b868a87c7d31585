import type { Exchange } from "./exchange.ts";
import type { StationHealth } from "./health.ts";

/** After a trial without an answer, trials rest for so many times its length: a half of the line, then a quarter. */
const REST_AFTER_FIRST_TRIAL = 1;
const REST_AFTER_LATER_TRIAL = 3;
/** With so many other trials waiting, a station that was never heard gets no retry. */
const CROWD = 2;

/**
 * The polls that wait for a socket or line. Those of living stations go in order. An attempt at any other station is a
 * trial, and trials get a bounded share of the time for as long as a living station is being polled.
 */
export class PollQueue {
  readonly #stations: ReadonlyMap<number, StationHealth>;
  readonly #regular = new Set<Exchange>();
  readonly #trials = new Set<Exchange>();
  #restUntil = 0;
  /** The last living station that has missed an attempt. */
  #lastMissed: StationHealth | undefined;

  constructor(stations: ReadonlyMap<number, StationHealth>) {
    this.#stations = stations;
  }

  get size(): number {
    return this.#regular.size + this.#trials.size;
  }

  /** How long trials still rest. */
  get restMs(): number {
    return this.#restUntil - performance.now();
  }

  get isCrowded(): boolean {
    return this.#trials.size >= CROWD;
  }

  /** A station that is alone has nobody to make room for. */
  isTrial(exchange: Exchange): boolean {
    return this.#stations.size > 1 && exchange.isLikelyUnanswered;
  }

  add(exchange: Exchange): void {
    (this.isTrial(exchange) ? this.#trials : this.#regular).add(exchange);
  }

  delete(exchange: Exchange): void {
    if (!this.#regular.delete(exchange)) this.#trials.delete(exchange);
  }

  values(): Exchange[] {
    return [...this.#regular, ...this.#trials];
  }

  /** The poll whose turn it is. There may be none while trials rest. */
  peek(): Exchange | undefined {
    let regular: Exchange | undefined;
    for (const exchange of this.#regular) {
      if (!this.isTrial(exchange)) {
        regular = exchange;
        break;
      }
      this.#regular.delete(exchange);
      this.#trials.add(exchange);
    }
    let trial: Exchange | undefined;
    for (const exchange of this.#trials) {
      if (!this.isTrial(exchange)) return exchange;
      if (!trial || isMoreHopeful(exchange, trial)) trial = exchange;
    }
    return trial && (this.restMs <= 0 || !this.#hasLivingStation()) ? trial : regular;
  }

  /** To be called before the station's health counts the attempt. */
  noteSilence(exchange: Exchange, lastedMs: number): void {
    const { health } = exchange;
    if (this.isTrial(exchange)) {
      const rest = exchange.rank === 0 ? REST_AFTER_FIRST_TRIAL : REST_AFTER_LATER_TRIAL;
      this.#restUntil = performance.now() + rest * lastedMs;
      return;
    }
    // Two that fall silent together may be the first of many, as when a cable is cut. Each must then show that it lives.
    const other = this.#lastMissed;
    if (other && other !== health && !other.isAlive && !other.isOffline) {
      for (const station of this.#stations.values()) station.isAlive = false;
    }
    this.#lastMissed = health;
  }

  endRest(): void {
    this.#restUntil = 0;
  }

  #hasLivingStation(): boolean {
    for (const { isAlive, isPolled } of this.#stations.values()) if (isAlive && isPolled) return true;
    return false;
  }
}

function isMoreHopeful(a: Exchange, b: Exchange): boolean {
  return a.rank === b.rank ? a.health.lastAnswer > b.health.lastAnswer : a.rank < b.rank;
}
