import { PcdError } from "@pcd-sdk/core";
import { formatHex } from "../protocol/bytes.ts";
import { fitsRequest, formatRequest, refusal } from "../protocol/codec.ts";
import type { CommandRequest } from "../protocol/messages.ts";
import { type Effect, expectsReply, type Reply, type Telegram } from "../protocol/telegram.ts";
import type { Transfer, TransferEvents, Transport } from "../transport/transport.ts";
import { abortError, onAbort } from "./abort.ts";
import type { StationHealth } from "./health.ts";
import type { Counters, Limits } from "./options.ts";

export interface Job {
  readonly telegram: Telegram;
  /** Absent for a forwarded telegram that the command table cannot read. */
  readonly request: CommandRequest | undefined;
  readonly effect: Effect;
  readonly isPoll: boolean;
  /** Another master's telegram, whose NAK is passed back as it is. */
  readonly isForwarded: boolean;
  readonly signal: AbortSignal | undefined;
}

const SILENCE_ADVICE = "check the station number, the baud rate, the mode and the cable";

type Outcome = Reply | undefined | PcdError;

/** One request from the queue to its outcome: attempts, timeouts and the check of the answer. */
export class Exchange implements TransferEvents {
  readonly #job: Job;
  readonly #health: StationHealth;
  readonly #counters: Counters;
  #settle: ((outcome: Outcome) => void) | undefined;
  #stopWatching: (() => void) | undefined;
  #transfer: Transfer | undefined;
  #timer: NodeJS.Timeout | undefined;
  #timeoutMs = 0;
  #maxAttempts = 1;
  #attempts = 0;
  #misfits = 0;
  #hasWaitedLonger = false;

  constructor(job: Job, health: StationHealth, counters: Counters, settle: (outcome: Outcome) => void) {
    this.#job = job;
    this.#health = health;
    this.#counters = counters;
    this.#settle = settle;
  }

  get isRead(): boolean {
    return this.#job.effect === "read";
  }

  get #isMultiMedia(): boolean {
    return this.#job.request?.command === "multiMedia";
  }

  watchSignal(): void {
    const { signal } = this.#job;
    if (signal) this.#stopWatching = onAbort(signal, () => this.fail(abortError(signal)));
  }

  start(transport: Transport, { timeoutMs, retries }: Limits): void {
    const { telegram, isPoll, effect } = this.#job;
    if (isPoll && this.#health.isBackingOff) {
      this.#end(this.#error("sbus/station-offline", `Station ${telegram.station} has stopped answering`));
      return;
    }
    const isProbe = isPoll && (this.#health.isOffline || (this.#isMultiMedia && this.#health.doubtsMultiMedia));
    this.#maxAttempts = effect === "trigger" || isProbe ? 1 : 1 + retries;
    this.#timeoutMs = timeoutMs;
    this.#counters.requests++;
    this.#transfer = transport.begin(telegram, this, timeoutMs);
    this.#transfer.send();
  }

  sent(wireMs: number): void {
    if (!this.#settle) return;
    if (this.#attempts++ > 0) this.#counters.retries++;
    this.#hasWaitedLonger = false;
    if (expectsReply(this.#job.telegram)) this.#wait(wireMs + this.#timeoutMs);
    else this.#timer = setTimeout(() => this.#end(undefined), wireMs);
  }

  reply(reply: Reply): void {
    const { request, telegram } = this.#job;
    if (!this.#settle || !expectsReply(telegram)) return;
    if (request && !fitsRequest(request, reply)) {
      // The right answer may still follow.
      this.#misfits++;
      this.#counters.discarded++;
      return;
    }
    this.#counters.answers++;
    if (reply.kind === "ack" && reply.code !== 0) this.#counters.naks++;
    this.#health.answered();
    this.#end(this.#refusedRetry(reply) ?? reply);
  }

  fail(error: PcdError): void {
    if (!this.#settle) return;
    if (error.code === "sbus/disconnected") this.#health.lost();
    if (this.isRead || this.#attempts === 0) this.#end(error);
    else
      this.#end(this.#error("sbus/outcome-unknown", `${error.message}. It may or may not have been executed`, error));
  }

  /** A NAK to a repeated change says nothing about the attempts whose answers were lost. */
  #refusedRetry(reply: Reply): PcdError | undefined {
    if (this.#attempts < 2 || this.isRead || reply.kind !== "ack" || reply.code === 0) return undefined;
    const { request, isForwarded } = this.#job;
    if (!request || isForwarded) return undefined;
    const { code, message, details } = refusal(request, reply.code);
    return new PcdError(code, `${message}. An earlier attempt got no answer, and may have been executed`, {
      details: { ...details, attempts: this.#attempts },
    });
  }

  #wait(delayMs: number): void {
    const timer = setTimeout(() => {
      // After a stall of this process, timers run before the answer that has been waiting in the socket.
      setImmediate(() => this.#timer === timer && this.#expire());
    }, delayMs);
    this.#timer = timer;
  }

  #expire(): void {
    if (!this.#hasWaitedLonger && this.#transfer?.isReceiving?.()) {
      this.#hasWaitedLonger = true;
      this.#wait(this.#timeoutMs);
    } else if (this.#attempts < this.#maxAttempts) {
      this.#transfer?.send();
    } else {
      this.#counters.timeouts++;
      this.#health.lost(this.#isMultiMedia);
      this.fail(this.#silence());
    }
  }

  #silence(): PcdError {
    const { request, telegram } = this.#job;
    const what = request ? formatRequest(request) : `command ${formatHex(telegram.body.subarray(0, 1))}`;
    const station = `Station ${telegram.station}`;
    if (this.#misfits > 0) {
      return this.#error("sbus/bad-answer", `${station} answered ${what} with the wrong type or length`);
    }
    const attempts = this.#attempts === 1 ? "1 attempt" : `${this.#attempts} attempts`;
    const silence = `${station} did not answer ${what} in ${attempts} of ${this.#timeoutMs} ms`;
    return this.#error("sbus/timeout", `${silence} (${this.#transfer?.advise?.() ?? SILENCE_ADVICE})`);
  }

  #error(code: PcdError["code"], message: string, cause?: PcdError): PcdError {
    return new PcdError(code, message, {
      cause,
      details: { station: this.#job.telegram.station, attempts: this.#attempts },
    });
  }

  #end(outcome: Outcome): void {
    const settle = this.#settle;
    this.#settle = undefined;
    clearTimeout(this.#timer);
    this.#timer = undefined;
    this.#stopWatching?.();
    const answered = outcome instanceof PcdError ? 0 : 1;
    this.#transfer?.end(this.#attempts > answered);
    settle?.(outcome);
  }
}
