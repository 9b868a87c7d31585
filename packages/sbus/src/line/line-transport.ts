import { randomInt } from "node:crypto";
import type { PcdError } from "@pcd-sdk/core";
import { DataModeReader, ESCAPE, START } from "../framing/data-mode.ts";
import type { Frame } from "../framing/framing.ts";
import { FRAMINGS } from "../framing/framings.ts";
import { MarkedReplyReader } from "../framing/marked-mode.ts";
import { dataLengthOf } from "../framing/reader.ts";
import { NO_BYTES } from "../protocol/bytes.ts";
import { fitsRequest, tryDecodeRequest } from "../protocol/codec.ts";
import { BROADCAST, expectsReply, type Reply, type Telegram } from "../protocol/telegram.ts";
import { Sequences } from "../transport/sequences.ts";
import type { Monitor, Transfer, TransferEvents, Transport } from "../transport/transport.ts";
import { Inquiry, LineMemory, type Step } from "./inquiry.ts";
import { Connection, isMarkedMode, type LineSource } from "./line.ts";
import type { Question } from "./owed-answers.ts";
import { SilenceWatch } from "./silence-watch.ts";
import type { LineTiming } from "./timing.ts";

/** Header, attribute and CRC of an answer. */
const ANSWER_OVERHEAD = 8;
/** An answer is watched for copies during so many timeouts. */
const COPY_TIMEOUTS = 2;

interface Current {
  readonly question: Question;
  readonly events: TransferEvents;
  readonly timeoutMs: number;
  /** Absent where the sequence identifies the answer, and where none is expected. */
  inquiry: Inquiry | undefined;
  /** The last telegram, and when its answer is overdue. */
  sent?: { readonly question: Question; readonly firstAt: number; readonly at: number; readonly dueAt: number };
  /** The request itself has gone out in this attempt. */
  isAsked?: boolean;
  lingers?: boolean;
  hasHeardPlain?: boolean;
  timer?: NodeJS.Timeout;
}

/** The master of a half-duplex line, in any of the four serial modes. */
export class LineTransport implements Transport {
  readonly maxWindow = 1;
  readonly defaultTimeoutMs: number;
  readonly #connection: Connection;
  readonly #timing: LineTiming;
  readonly #monitor: Monitor;
  readonly #reader: DataModeReader | MarkedReplyReader;
  readonly #memory = new LineMemory();
  readonly #silenceWatch: SilenceWatch | undefined;
  // A random start keeps a late answer to the process before from fitting. Old firmware mishandles the escaped values.
  readonly #sequences = new Sequences(256, randomInt(256), [START, ESCAPE]);
  /** The stations that answer in secure form. A plain answer is not theirs. */
  readonly #secureStations = new Set<number>();
  /** Until when each station is left alone. A `guardMs` that was asked for holds for all, under 255. */
  readonly #guards = new Map<number, number>();
  #current: Current | undefined;
  #heardAt = Number.NEGATIVE_INFINITY;
  #frameBeganAt = 0;
  #silence: NodeJS.Timeout | undefined;

  constructor(source: LineSource, timing: LineTiming, monitor: Monitor) {
    const { mode, baud } = timing;
    const onFrame = (frame: Frame | undefined): void => this.#onFrame(frame);
    this.defaultTimeoutMs = timing.timeoutMs;
    this.#timing = timing;
    this.#monitor = monitor;
    this.#reader = isMarkedMode(mode) ? new MarkedReplyReader(onFrame) : new DataModeReader(onFrame, true);
    this.#silenceWatch = source.canGoSilent ? new SilenceWatch() : undefined;
    this.#connection = new Connection(
      source,
      { role: "client", mode, baud },
      {
        data: (bytes) => this.#onData(bytes),
        lost: (error) => this.#current?.events.fail(error as PcdError),
        regained: () => monitor.regained?.(),
      },
    );
  }

  open(mayBeAbsent = false): Promise<void> {
    return mayBeAbsent ? this.#connection.openOrKeepTrying() : this.#connection.open();
  }

  begin({ station, body }: Telegram, events: TransferEvents, timeoutMs: number): Transfer {
    const question = { station, body, sequence: this.#takeSequence(), request: tryDecodeRequest(body) };
    const isPlain = events.checking && expectsReply(question) && !this.#secureStations.has(station);
    const inquiry = isPlain ? new Inquiry(this.#memory, question, COPY_TIMEOUTS * timeoutMs) : undefined;
    const current = { question, events, timeoutMs, inquiry };
    this.#current = current;
    return {
      send: () => this.#attempt(current),
      isReceiving: () => this.#reader.isReceiving,
      end: (isAnswerOwed) => this.#end(current, isAnswerOwed),
    };
  }

  close(): Promise<void> {
    clearTimeout(this.#silence);
    return this.#connection.close();
  }

  #takeSequence(): number | undefined {
    return this.#timing.mode === "secure" ? this.#sequences.take() : undefined;
  }

  #attempt(current: Current): void {
    clearTimeout(current.timer);
    current.isAsked = false;
    current.inquiry?.restart();
    if (this.#silenceWatch?.isOverdue && current.events.checking) {
      this.#silenceWatch.renewed();
      this.#connection.drop();
    }
    if (this.#connection.isOpen) this.#sendWhenFree(current);
    else
      this.#connection.reopen().then(
        () => this.#sendWhenFree(current),
        (error) => current.events.fail(error),
      );
  }

  #sendWhenFree(current: Current, latest?: number): void {
    if (current !== this.#current) return;
    const now = performance.now();
    const earliest = current.inquiry && !current.sent ? (this.#guards.get(this.#guardKey(current)) ?? 0) : 0;
    // A line that never falls quiet must not hold the request for ever.
    const deadline = latest ?? Math.max(now, earliest) + current.timeoutMs;
    const freeAt = Math.min(Math.max(earliest, this.#heardAt + this.#timing.turnaroundMs), deadline);
    if (freeAt <= now) this.#transmit(current);
    else current.timer = setTimeout(() => this.#sendWhenFree(current, deadline), Math.ceil(freeAt - now));
  }

  #transmit(current: Current): void {
    const { mode, characterMs, turnaroundMs, silenceMs } = this.#timing;
    const { inquiry, events, timeoutMs } = current;
    const reader = this.#reader;
    if (reader.isReceiving) inquiry?.disturb();
    const wasInStep = this.#memory.owed.isEmpty;
    const next = inquiry?.next() ?? current.question;
    const isProbe = next !== current.question;
    const question = isProbe ? { ...next, sequence: this.#takeSequence() } : next;
    if (isProbe && question.sequence !== undefined) this.#sequences.quarantine(question.sequence);
    const frame = FRAMINGS[mode].encodeRequest(question);
    const dataLength = dataLengthOf(question.request);
    // Without a start byte, the first part of a late answer can pass for a shorter one. Only a pause ends it for sure.
    const needsPause = isMarkedMode(mode) && !wasInStep;
    reader.reset();
    reader.dataLength = needsPause ? () => undefined : dataLength;
    if (reader instanceof MarkedReplyReader) reader.expectEcho(frame);
    this.#connection.write(frame, isMarkedMode(mode));
    this.#monitor.bytes("sent", frame);
    const answerLength = expectsReply(question) ? ANSWER_OVERHEAD + (dataLength(NO_BYTES) ?? 0) : 0;
    const wireMs = Math.ceil((frame.length + answerLength) * characterMs + turnaroundMs);
    const now = performance.now();
    current.sent = { question, firstAt: current.sent?.firstAt ?? now, at: now, dueAt: now + wireMs + timeoutMs };
    if (answerLength > 0) this.#silenceWatch?.asked(question.station);
    const waitMs = wireMs + (needsPause && answerLength > 0 ? Math.ceil(silenceMs) : 0);
    const isCheck = isProbe || current.isAsked;
    current.isAsked ||= !isProbe;
    if (!isCheck) events.sent(waitMs);
    else events.checking?.(waitMs + (inquiry?.isPatient ? timeoutMs : 0), true);
  }

  #end(current: Current, isAnswerOwed: boolean): void {
    const { question, sent } = current;
    const { station, sequence } = question;
    clearTimeout(current.timer);
    this.#current = undefined;
    if (!isAnswerOwed || !sent) return;
    if (sequence !== undefined) this.#sequences.quarantine(sequence);
    // Nothing but plain answers: the station may have been replaced by an older one.
    if (current.hasHeardPlain && this.#secureStations.delete(station)) this.#memory.owed.add(question);
    if (this.#secureStations.has(station)) return;
    const now = performance.now();
    // If what we heard was the answer to the first attempt, the answer to the retry will take as long again.
    const expectedAt = Math.max(sent.dueAt, current.hasHeardPlain ? 2 * now - sent.firstAt : now);
    const latest = sent.dueAt + current.timeoutMs;
    this.#guards.set(
      this.#guardKey(current),
      Math.min(expectedAt, latest) + (this.#timing.guardMs ?? current.timeoutMs),
    );
  }

  /** The guard keeps a probe from colliding with a late answer, or from overtaking it. */
  #guardKey({ question }: Current): number {
    return this.#timing.guardMs === undefined ? question.station : BROADCAST;
  }

  #onData(bytes: Uint8Array): void {
    this.#heardAt = performance.now();
    if (!this.#reader.isReceiving) this.#frameBeganAt = this.#heardAt;
    this.#monitor.bytes("received", bytes);
    this.#reader.push(bytes);
    clearTimeout(this.#silence);
    if (this.#reader.isReceiving) this.#silence = setTimeout(() => this.#onSilence(), this.#timing.silenceMs);
    this.#releaseWhenQuiet();
  }

  #onSilence(): void {
    this.#reader.silence();
    this.#releaseWhenQuiet();
  }

  /** An answer is held at least to the end of its chunk, which may bring a newer one. */
  #releaseWhenQuiet(): void {
    const current = this.#current;
    const inquiry = current?.inquiry;
    if (!current || !inquiry?.isHolding) return;
    const release = (): void => {
      if (this.#reader.isReceiving) inquiry.disturb();
      this.#follow(current, inquiry.release());
    };
    clearTimeout(current.timer);
    if (!current.lingers && !this.#reader.isReceiving) release();
    else {
      // After a stall of this process, timers run before the bytes that have been waiting in the port.
      const timer = setTimeout(
        () =>
          setImmediate(() => current === this.#current && current.timer === timer && inquiry.isHolding && release()),
        Math.min(this.#memory.recent.lingerMs, current.timeoutMs),
      );
      current.timer = timer;
    }
  }

  #onFrame(frame: Frame | undefined): void {
    // A request is our own echo.
    if (frame?.telegram) return;
    if (!frame) this.#current?.inquiry?.disturb();
    if (!frame) this.#monitor.discarded();
    else if (frame.sequence === undefined) this.#onPlainReply(frame.reply);
    else this.#onSecureReply(frame.reply, frame.sequence);
  }

  #onSecureReply(reply: Reply, sequence: number): void {
    const current = this.#current;
    const isForRequest = sequence === current?.question.sequence;
    if (!current?.sent || !(isForRequest || sequence === current.sent.question.sequence)) {
      this.#monitor.discarded();
      return;
    }
    const { station } = current.question;
    const { owed } = this.#memory;
    const wasProbing = current.inquiry !== undefined && !current.isAsked;
    if (current.inquiry) owed.forget(owed.of(station));
    current.inquiry = undefined;
    current.hasHeardPlain = false;
    this.#secureStations.add(station);
    this.#noteHeard(station);
    if (isForRequest) current.events.reply(reply);
    else if (wasProbing) this.#follow(current, { kind: "send" });
  }

  #onPlainReply(reply: Reply): void {
    const current = this.#current;
    if (current?.sent) current.hasHeardPlain = true;
    if (current?.inquiry) {
      const step = current.inquiry.hear(reply);
      if (step.kind !== "discard") this.#noteHeard(current.question.station);
      // It is no value, but it lets the error say that answers of the wrong kind came.
      if (step.kind === "discard" && this.#isWrongAnswer(current, reply)) current.events.reply(reply);
      else this.#follow(current, step);
    } else if (current?.sent && !current.events.checking) current.events.reply(reply);
    else {
      this.#memory.overhear(reply, COPY_TIMEOUTS * this.defaultTimeoutMs);
      this.#monitor.discarded();
    }
  }

  #isWrongAnswer({ question: { request }, isAsked }: Current, reply: Reply): boolean {
    return !!isAsked && !!request && !fitsRequest(request, reply) && !this.#memory.owed.couldGive(reply);
  }

  #noteHeard(station: number): void {
    if (this.#silenceWatch?.heard(station)) this.#monitor.regained?.();
  }

  #follow(current: Current, step: Step): void {
    if (step.kind === "discard") this.#monitor.discarded();
    else if (step.kind === "accept") current.events.reply(step.reply);
    else if (step.kind === "hold") {
      current.lingers = step.lingers;
      this.#memory.recent.addLead(Math.min(this.#frameBeganAt - (current.sent?.at ?? 0), current.timeoutMs));
      current.events.checking?.(this.#memory.recent.lingerMs, false);
    } else if (step.kind === "send") {
      current.events.checking?.(this.#timing.turnaroundMs, false);
      this.#sendWhenFree(current);
    }
  }
}
