import { PcdError } from "@pcd-sdk/core";
import { formatHex } from "../protocol/bytes.ts";
import { fitsRequest, formatRequest, refusal } from "../protocol/codec.ts";
import type { CommandRequest } from "../protocol/messages.ts";
import { type Effect, expectsReply, type Reply, type Telegram } from "../protocol/telegram.ts";
import type { Transfer, TransferEvents, Transport } from "../transport/transport.ts";
import { abortError, onAbort } from "./abort.ts";
import type { StationHealth } from "./health.ts";
import type { Counters } from "./options.ts";

/**
 * Why a living station may leave a request unanswered: it may lack an `optional` command or block. A `check` is such a
 * request that the client makes for itself, and is sent once.
 */
export type Purpose = "optional" | "check";

export interface Job {
  readonly telegram: Telegram;
  /** Absent for a forwarded telegram that the command table cannot read. */
  readonly request: CommandRequest | undefined;
  readonly effect: Effect;
  readonly isPoll: boolean;
  /** Another master's telegram, whose NAK is passed back as it is. */
  readonly isForwarded: boolean;
  readonly purpose: Purpose | undefined;
  readonly signal: AbortSignal | undefined;
  readonly timeoutMs: number;
  readonly retries: number;
}

/** What an exchange needs of its channel. */
export interface ExchangeHost {
  readonly transport: Transport;
  readonly counters: Counters;
  /** Several stations that may be dead are waiting to be tried. */
  readonly isCrowded: boolean;
  noteSilence(poll: Exchange, lastedMs: number): void;
  /** Calls `attempt` now, or `pause` now and `start` when the poll's turn has come again. */
  retryInTurn(poll: Exchange): void;
}

const SILENCE_ADVICE = "check the station number, the baud rate, the mode and the cable";

type Outcome = Reply | undefined | PcdError;

/** One request from the queue to its outcome: attempts, timeouts and the check of the answer. */
export class Exchange implements TransferEvents {
  readonly health: StationHealth;
  readonly #job: Job;
  readonly #host: ExchangeHost;
  #settle: ((outcome: Outcome) => void) | undefined;
  #stopWatching: (() => void) | undefined;
  #transfer: Transfer | undefined;
  #timer: NodeJS.Timeout | undefined;
  #waitMs = 0;
  #attemptsLeft = 0;
  #attempts = 0;
  /** Fewer than the attempts where a probe in front of the request got no answer. */
  #copiesSent = 0;
  #copiesBeforePause = 0;
  #misfits = 0;
  #hasWaitedLonger = false;

  constructor(job: Job, health: StationHealth, host: ExchangeHost, settle: (outcome: Outcome) => void) {
    this.#job = job;
    this.health = health;
    this.#host = host;
    this.#settle = settle;
  }

  get isRead(): boolean {
    return this.#job.effect === "read";
  }

  /** False too for a poll that back-off is about to end, which takes no time. */
  get isLikelyUnanswered(): boolean {
    const { health } = this;
    if (!expectsReply(this.#job.telegram) || health.isBackingOff) return false;
    return !health.isAlive || (this.#job.purpose === "check" && !health.statusCheck.hasAnswered);
  }

  /** Among such polls the lowest goes first: untried stations, then those that have been silent least often. */
  get rank(): number {
    return this.health.silentAttempts + (this.#job.purpose === "check" ? 1 : 0);
  }

  watchSignal(): void {
    const { signal } = this.#job;
    if (signal) this.#stopWatching = onAbort(signal, () => this.fail(abortError(signal)));
  }

  start(): void {
    const { telegram, isPoll, purpose } = this.#job;
    if (isPoll && this.health.isBackingOff) {
      this.#end(this.#error("sbus/station-offline", `Station ${telegram.station} has stopped answering`));
      return;
    }
    if (this.#attempts === 0) {
      this.#attemptsLeft = this.#isSentOnce ? 1 : 1 + this.#job.retries;
      this.#host.counters[purpose === "check" ? "checks" : "requests"]++;
    }
    this.attempt();
  }

  attempt(): void {
    this.#attempts++;
    this.#attemptsLeft--;
    this.#transfer ??= this.#host.transport.begin(this.#job.telegram, this, this.#job.timeoutMs);
    this.#transfer.send();
  }

  /** Makes room for others between two attempts. Where transfers can overlap, a late answer still counts meanwhile. */
  pause(): void {
    if (this.#host.transport.maxWindow > 1) return;
    this.#transfer?.end(true);
    this.#transfer = undefined;
    this.#copiesBeforePause = this.#copiesSent;
  }

  sent(wireMs: number): void {
    if (!this.#settle) return;
    if (this.#copiesSent++ > 0) this.#host.counters.retries++;
    if (expectsReply(this.#job.telegram)) this.checking(wireMs, false);
    else this.#timer = setTimeout(() => this.#end(undefined), wireMs);
  }

  checking(extraMs: number, hasSent: boolean): void {
    if (!this.#settle) return;
    if (hasSent) this.#host.counters.checks++;
    this.#hasWaitedLonger = false;
    this.#waitMs = extraMs + this.#job.timeoutMs;
    this.#wait(this.#waitMs);
  }

  reply(reply: Reply): void {
    const { request, telegram, purpose } = this.#job;
    const { counters } = this.#host;
    if (!this.#settle || !expectsReply(telegram)) return;
    if (request && !fitsRequest(request, reply)) {
      // The right answer may still follow.
      this.#misfits++;
      counters.discarded++;
      return;
    }
    if (purpose !== "check") {
      counters.answers++;
      if (reply.kind === "ack" && reply.code !== 0) counters.naks++;
    }
    this.health.answered();
    this.#end(this.#refusedRetry(reply) ?? reply);
  }

  fail(error: PcdError): void {
    if (!this.#settle) return;
    if (error.code === "sbus/disconnected") this.health.lost(error);
    if (this.isRead || this.#copiesSent === 0) this.#end(error);
    else
      this.#end(this.#error("sbus/outcome-unknown", `${error.message}. It may or may not have been executed`, error));
  }

  get #isSentOnce(): boolean {
    const { effect, isPoll, purpose, request } = this.#job;
    if (effect === "trigger" || purpose === "check") return true;
    return isPoll && (this.health.isOffline || (request?.command === "multiMedia" && this.health.doubtsMultiMedia));
  }

  /** A NAK to a repeated change says nothing about the attempts whose answers were lost. */
  #refusedRetry(reply: Reply): PcdError | undefined {
    if (this.#copiesSent < 2 || this.isRead || reply.kind !== "ack" || reply.code === 0) return undefined;
    const { request, isForwarded } = this.#job;
    if (!request || isForwarded) return undefined;
    const { code, message, details } = refusal(request, reply.code);
    return new PcdError(code, `${message}. An earlier attempt got no answer, and may have been executed`, {
      details: { ...details, attempts: this.#copiesSent },
    });
  }

  #wait(delayMs: number): void {
    clearTimeout(this.#timer);
    const timer = setTimeout(() => {
      // After a stall of this process, timers run before the answer that has been waiting in the socket.
      setImmediate(() => this.#timer === timer && this.#expire());
    }, delayMs);
    this.#timer = timer;
  }

  #expire(): void {
    const { isPoll, purpose, timeoutMs } = this.#job;
    if (!this.#hasWaitedLonger && this.#transfer?.isReceiving?.()) {
      this.#hasWaitedLonger = true;
      this.#waitMs += timeoutMs;
      this.#wait(timeoutMs);
      return;
    }
    if (isPoll) this.#host.noteSilence(this, this.#waitMs);
    if (purpose !== "check") this.health.missedAttempt();
    const takesTurns = isPoll && this.isRead;
    const isHopeless = takesTurns && this.health.state.connection === "unknown" && this.#host.isCrowded;
    if (this.#attemptsLeft === 0 || isHopeless) this.#giveUp();
    else if (takesTurns) this.#host.retryInTurn(this);
    else this.attempt();
  }

  #giveUp(): void {
    const { purpose, request } = this.#job;
    const error = this.#silence();
    if (purpose !== "check") {
      this.#host.counters.timeouts++;
      if (purpose === "optional" || request?.command === "multiMedia") this.health.ignoredRequest();
      else this.health.lost(error);
    }
    this.fail(error);
  }

  #silence(): PcdError {
    const { request, telegram, timeoutMs } = this.#job;
    const what = request ? formatRequest(request) : `command ${formatHex(telegram.body.subarray(0, 1))}`;
    const station = `Station ${telegram.station}`;
    if (this.#misfits > 0) {
      return this.#error("sbus/bad-answer", `${station} answered ${what} with the wrong type or length`);
    }
    const attempts = `${this.#attempts === 1 ? "1 attempt" : `${this.#attempts} attempts`} of ${timeoutMs} ms`;
    const silence =
      this.#copiesSent === 0
        ? `${station} did not answer a probe in ${attempts}, so ${what} was not sent`
        : `${station} did not answer ${what} in ${attempts}`;
    return this.#error("sbus/timeout", `${silence} (${this.#transfer?.advise?.() ?? SILENCE_ADVICE})`);
  }

  #error(code: PcdError["code"], message: string, cause?: PcdError): PcdError {
    const attempts = this.isRead ? this.#attempts : this.#copiesSent;
    return new PcdError(code, message, { cause, details: { station: this.#job.telegram.station, attempts } });
  }

  #end(outcome: Outcome): void {
    const settle = this.#settle;
    this.#settle = undefined;
    clearTimeout(this.#timer);
    this.#timer = undefined;
    this.#stopWatching?.();
    const answered = outcome instanceof PcdError ? 0 : 1;
    this.#transfer?.end(this.#copiesSent - this.#copiesBeforePause > answered);
    settle?.(outcome);
  }
}
