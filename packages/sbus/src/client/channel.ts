import { PcdError } from "@pcd-sdk/core";
import type { Reply } from "../protocol/telegram.ts";
import type { Transport } from "../transport/transport.ts";
import { Exchange, type Job } from "./exchange.ts";
import { StationHealth } from "./health.ts";
import type { Counters, Limits } from "./options.ts";

/** Lets requests onto one socket or line: calls in the order they were made, then polls. */
export class Channel {
  readonly #transport: Transport;
  readonly #limits: Limits;
  readonly #counters: Counters;
  readonly #calls = new Set<Exchange>();
  readonly #polls = new Set<Exchange>();
  readonly #active: Exchange[] = [];
  readonly #health = new Map<number, StationHealth>();
  readonly #closing = new AbortController();
  #closed: Promise<void> | undefined;
  #isPumping = false;

  constructor(transport: Transport, limits: Limits, counters: Counters) {
    this.#transport = transport;
    this.#limits = limits;
    this.#counters = counters;
  }

  get counters(): Readonly<Counters> {
    return { ...this.#counters };
  }

  /** Fires when the channel is closed. */
  get closing(): AbortSignal {
    return this.#closing.signal;
  }

  health(station: number): StationHealth {
    let health = this.#health.get(station);
    if (!health) {
      health = new StationHealth(this.#limits.backOffMs);
      this.#health.set(station, health);
    }
    return health;
  }

  /** Throws unless there is room for one more request beside `others` that wait elsewhere. */
  admit(others = 0): void {
    if (this.#closed) throw closedError();
    if (this.#calls.size + this.#polls.size + others < this.#limits.maxQueue) return;
    throw new PcdError("sbus/queue-full", `${this.#limits.maxQueue} requests are already waiting`);
  }

  /** Resolves with a reply that fits the request, or with nothing for a broadcast. */
  exchange(job: Job): Promise<Reply | undefined> {
    return new Promise((resolve, reject) => {
      this.admit();
      const queue = job.isPoll ? this.#polls : this.#calls;
      const health = this.health(job.telegram.station);
      const exchange = new Exchange(job, health, this.#counters, (outcome) => {
        if (!this.#deactivate(exchange)) queue.delete(exchange);
        if (outcome instanceof PcdError) reject(outcome);
        else resolve(outcome);
        this.#pump();
      });
      if (this.#isIdle && !job.signal) {
        this.#start(exchange);
        return;
      }
      queue.add(exchange);
      exchange.watchSignal();
      this.#pump();
    });
  }

  close(): Promise<void> {
    if (this.#closed) return this.#closed;
    this.#closed = Promise.resolve().then(() => this.#transport.close());
    this.#closing.abort();
    for (const exchange of [...this.#active, ...this.#calls, ...this.#polls]) exchange.fail(closedError());
    return this.#closed;
  }

  #pump(): void {
    if (this.#isPumping) return;
    this.#isPumping = true;
    while (!this.#closed) {
      const queue = this.#calls.size > 0 ? this.#calls : this.#polls;
      if (queue.size === 0) break;
      const next = queue.values().next().value;
      if (!next || !this.#hasRoomFor(next)) break;
      queue.delete(next);
      this.#start(next);
    }
    this.#isPumping = false;
  }

  get #isIdle(): boolean {
    return this.#active.length + this.#calls.size + this.#polls.size === 0;
  }

  #start(exchange: Exchange): void {
    this.#active.push(exchange);
    exchange.start(this.#transport, this.#limits);
  }

  /** Returns false if the exchange had not been started. */
  #deactivate(exchange: Exchange): boolean {
    const index = this.#active.indexOf(exchange);
    if (index < 0) return false;
    // The order does not matter.
    const last = this.#active.pop();
    if (last && last !== exchange) this.#active[index] = last;
    return true;
  }

  /** Only reads overlap, so a write is never passed by what was asked before or after it. */
  #hasRoomFor(next: Exchange): boolean {
    const running = this.#active[0];
    return !running || (this.#active.length < this.#limits.window && next.isRead && running.isRead);
  }
}

export function closedError(): PcdError {
  return new PcdError("sbus/closed", "The client is closed");
}
