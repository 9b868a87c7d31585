import { PcdError } from "@pcd-sdk/core";
import type { Reply } from "../protocol/telegram.ts";
import type { Transport } from "../transport/transport.ts";
import { Exchange, type ExchangeHost, type Job } from "./exchange.ts";
import { StationHealth } from "./health.ts";
import type { Counters, Limits } from "./options.ts";
import { PollQueue } from "./poll-queue.ts";

/** Lets requests onto one socket or line: calls in the order they were made, then polls. */
export class Channel implements ExchangeHost {
  readonly transport: Transport;
  readonly limits: Limits;
  readonly counters: Counters;
  readonly #health = new Map<number, StationHealth>();
  readonly #calls = new Set<Exchange>();
  readonly #polls = new PollQueue(this.#health);
  readonly #active: Exchange[] = [];
  readonly #closing = new AbortController();
  #closed: Promise<void> | undefined;
  #isPumping = false;
  #restTimer: NodeJS.Timeout | undefined;

  constructor(transport: Transport, limits: Limits, counters: Counters) {
    this.transport = transport;
    this.limits = limits;
    this.counters = counters;
  }

  /** Fires when the channel is closed. */
  get closing(): AbortSignal {
    return this.#closing.signal;
  }

  get isCrowded(): boolean {
    return this.#polls.isCrowded;
  }

  health(station: number): StationHealth {
    let health = this.#health.get(station);
    if (!health) {
      health = new StationHealth(station, this.limits);
      this.#health.set(station, health);
    }
    return health;
  }

  /** Throws unless there is room for one more request beside `others` that wait elsewhere. */
  admit(others = 0): void {
    if (this.#closed) throw closedError();
    if (this.#calls.size + this.#polls.size + others < this.limits.maxQueue) return;
    throw new PcdError("sbus/queue-full", `${this.limits.maxQueue} requests are already waiting`);
  }

  /** Resolves with a reply that fits the request, or with nothing for a broadcast. */
  exchange(job: Job): Promise<Reply | undefined> {
    return new Promise((resolve, reject) => {
      this.admit();
      const queue = job.isPoll ? this.#polls : this.#calls;
      const health = this.health(job.telegram.station);
      health.isPolled ||= job.isPoll;
      const exchange = new Exchange(job, health, this, (outcome) => {
        if (!this.#deactivate(exchange)) queue.delete(exchange);
        if (outcome instanceof PcdError) reject(outcome);
        else resolve(outcome);
        this.#pump();
      });
      if (this.#isIdle && !job.signal?.aborted && !(job.isPoll && this.#polls.isTrial(exchange))) {
        exchange.watchSignal();
        this.#start(exchange);
        return;
      }
      queue.add(exchange);
      exchange.watchSignal();
      this.#pump();
    });
  }

  noteSilence(poll: Exchange, lastedMs: number): void {
    this.#polls.noteSilence(poll, lastedMs);
  }

  retryInTurn(poll: Exchange): void {
    if (this.#health.size > 1) {
      this.#polls.add(poll);
      if (this.#next() !== poll) {
        this.#deactivate(poll);
        poll.pause();
        this.#pump();
        return;
      }
      this.#polls.delete(poll);
    }
    poll.attempt();
  }

  /** The line is back, so what its absence has taught about the stations no longer holds. */
  regained(): void {
    for (const health of this.#health.values()) health.endBackOff();
    this.#polls.endRest();
  }

  close(): Promise<void> {
    if (this.#closed) return this.#closed;
    this.#closed = Promise.resolve().then(() => this.transport.close());
    this.#closing.abort();
    for (const exchange of [...this.#active, ...this.#calls, ...this.#polls.values()]) exchange.fail(closedError());
    clearTimeout(this.#restTimer);
    return this.#closed;
  }

  #pump(): void {
    if (this.#isPumping) return;
    this.#isPumping = true;
    clearTimeout(this.#restTimer);
    while (!this.#closed && this.#active.length < this.limits.window && this.#calls.size + this.#polls.size > 0) {
      const next = this.#next();
      if (!next) this.#restTimer = setTimeout(() => this.#pump(), Math.ceil(this.#polls.restMs));
      if (!next || !this.#mayOverlap(next)) break;
      if (!this.#calls.delete(next)) this.#polls.delete(next);
      this.#start(next);
    }
    this.#isPumping = false;
  }

  #next(): Exchange | undefined {
    return this.#calls.size > 0 ? this.#calls.values().next().value : this.#polls.peek();
  }

  get #isIdle(): boolean {
    return this.#active.length + this.#calls.size + this.#polls.size === 0;
  }

  #start(exchange: Exchange): void {
    this.#active.push(exchange);
    exchange.start();
  }

  /** Returns false if the exchange was not under way. */
  #deactivate(exchange: Exchange): boolean {
    const index = this.#active.indexOf(exchange);
    if (index < 0) return false;
    // The order does not matter.
    const last = this.#active.pop();
    if (last && last !== exchange) this.#active[index] = last;
    return true;
  }

  /** Only reads overlap, so a write is never passed by what was asked before or after it. */
  #mayOverlap(next: Exchange): boolean {
    const running = this.#active[0];
    return !running || (next.isRead && running.isRead);
  }
}

export function closedError(subject = "The client"): PcdError {
  return new PcdError("sbus/closed", `${subject} is closed`);
}
