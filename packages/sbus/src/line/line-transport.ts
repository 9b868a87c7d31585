import { randomInt } from "node:crypto";
import type { PcdError } from "@pcd-sdk/core";
import { DataModeReader, ESCAPE, START } from "../framing/data-mode.ts";
import type { Frame } from "../framing/framing.ts";
import { FRAMINGS } from "../framing/framings.ts";
import { MarkedReplyReader } from "../framing/marked-mode.ts";
import { dataLengthFor } from "../framing/reader.ts";
import { NO_BYTES } from "../protocol/bytes.ts";
import { expectsReply, type Telegram } from "../protocol/telegram.ts";
import { Sequences } from "../transport/sequences.ts";
import type { Monitor, Transfer, TransferEvents, Transport } from "../transport/transport.ts";
import { Connection, isMarkedMode, type LineSource } from "./line.ts";
import type { LineTiming } from "./timing.ts";

/** Header, attribute and CRC of an answer. */
const ANSWER_OVERHEAD = 8;

interface Current {
  readonly telegram: Telegram;
  readonly events: TransferEvents;
  readonly timeoutMs: number;
  /** When the first attempt went out, and when the last one runs out. */
  sent?: { readonly firstAt: number; readonly dueAt: number };
  /** The form of the last answer heard. */
  heard?: "plain" | "secure";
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
  // A random start keeps a late answer to the process before from fitting. Old firmware mishandles the escaped values.
  readonly #sequences = new Sequences(256, randomInt(256), [START, ESCAPE]);
  /** The stations that answer in secure form. A plain answer is not theirs. */
  readonly #secureStations = new Set<number>();
  #current: Current | undefined;
  #guardedUntil = 0;
  #heardAt = Number.NEGATIVE_INFINITY;
  #silence: NodeJS.Timeout | undefined;

  constructor(source: LineSource, timing: LineTiming, monitor: Monitor) {
    const { mode, baud } = timing;
    this.defaultTimeoutMs = timing.timeoutMs;
    this.#timing = timing;
    this.#monitor = monitor;
    this.#reader = new (isMarkedMode(mode) ? MarkedReplyReader : DataModeReader)((frame) => this.#onFrame(frame));
    this.#connection = new Connection(
      source,
      { role: "client", mode, baud },
      { data: (bytes) => this.#onData(bytes), lost: (error) => this.#current?.events.fail(error as PcdError) },
    );
  }

  open(): Promise<void> {
    return this.#connection.open();
  }

  begin({ station, body }: Telegram, events: TransferEvents, timeoutMs: number): Transfer {
    const sequence = this.#timing.mode === "secure" ? this.#sequences.take() : undefined;
    const current: Current = { telegram: { station, body, sequence }, events, timeoutMs };
    this.#current = current;
    return {
      send: () => {
        if (this.#connection.isOpen) this.#sendWhenFree(current);
        else
          this.#connection.reopen().then(
            () => this.#sendWhenFree(current),
            (error) => events.fail(error),
          );
      },
      isReceiving: () => this.#reader.isReceiving,
      end: (isAnswerOwed) => this.#end(current, isAnswerOwed),
    };
  }

  close(): Promise<void> {
    clearTimeout(this.#silence);
    return this.#connection.close();
  }

  /** A retry needs no guard: a late answer to the attempt before is an answer to the same request. */
  #sendWhenFree(current: Current, latest?: number): void {
    if (current !== this.#current) return;
    const now = performance.now();
    const isGuarded = !current.sent && !this.#secureStations.has(current.telegram.station);
    const earliest = isGuarded ? this.#guardedUntil : 0;
    // A line that never falls quiet must not hold the request for ever.
    const deadline = latest ?? Math.max(now, earliest) + current.timeoutMs;
    const freeAt = Math.min(Math.max(earliest, this.#heardAt + this.#timing.turnaroundMs), deadline);
    if (freeAt <= now) this.#transmit(current);
    else current.timer = setTimeout(() => this.#sendWhenFree(current, deadline), Math.ceil(freeAt - now));
  }

  #transmit(current: Current): void {
    const { mode, characterMs, turnaroundMs } = this.#timing;
    const { telegram } = current;
    const frame = FRAMINGS[mode].encodeRequest(telegram);
    const reader = this.#reader;
    reader.reset();
    reader.dataLength = dataLengthFor(telegram);
    if (reader instanceof MarkedReplyReader) reader.expectEcho(frame);
    this.#connection.write(frame, isMarkedMode(mode));
    this.#monitor.bytes("sent", frame);
    const answerLength = expectsReply(telegram) ? ANSWER_OVERHEAD + (reader.dataLength(NO_BYTES) ?? 0) : 0;
    const wireMs = Math.ceil((frame.length + answerLength) * characterMs + turnaroundMs);
    const now = performance.now();
    current.sent = { firstAt: current.sent?.firstAt ?? now, dueAt: now + wireMs + current.timeoutMs };
    current.events.sent(wireMs);
  }

  #end(current: Current, isAnswerOwed: boolean): void {
    clearTimeout(current.timer);
    this.#current = undefined;
    if (!isAnswerOwed || !current.sent) return;
    const { station, sequence } = current.telegram;
    if (sequence !== undefined) this.#sequences.quarantine(sequence);
    // Nothing but plain answers: the station may have been replaced by an older one.
    if (current.heard === "plain") this.#secureStations.delete(station);
    if (this.#secureStations.has(station)) return;
    const now = performance.now();
    // If what we heard was the answer to the first attempt, the answer to the retry will take as long again.
    const expectedAt = Math.max(current.sent.dueAt, current.heard ? 2 * now - current.sent.firstAt : now);
    this.#guardedUntil = expectedAt + (this.#timing.guardMs ?? current.timeoutMs);
  }

  #onData(bytes: Uint8Array): void {
    this.#heardAt = performance.now();
    this.#monitor.bytes("received", bytes);
    this.#reader.push(bytes);
    clearTimeout(this.#silence);
    if (this.#reader.isReceiving) this.#silence = setTimeout(() => this.#reader.silence(), this.#timing.silenceMs);
  }

  #onFrame(frame: Frame | undefined): void {
    // A request is our own echo.
    if (frame?.telegram) return;
    const current = this.#current;
    if (frame && current?.sent && this.#belongsTo(current, frame.sequence)) current.events.reply(frame.reply);
    else this.#monitor.discarded();
  }

  #belongsTo(current: Current, answered: number | undefined): boolean {
    const { station, sequence } = current.telegram;
    if (answered === undefined) {
      current.heard = "plain";
      return !this.#secureStations.has(station);
    }
    if (answered !== sequence) return false;
    current.heard = "secure";
    this.#secureStations.add(station);
    return true;
  }
}
