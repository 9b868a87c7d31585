import { randomInt } from "node:crypto";
import { invalidArgument, isPcdError, PcdError } from "@pcd-sdk/core";
import { Connection, type LineSource } from "../line/line.ts";
import { expectsReply, type Telegram } from "../protocol/telegram.ts";
import { Sequences } from "../transport/sequences.ts";
import type { Monitor, Transfer, TransferEvents, Transport } from "../transport/transport.ts";
import type { LinkSettings } from "../transport/url.ts";
import { type Bus, busParameters } from "./bus.ts";
import { FDL_BROADCAST, type FdlFrame, type FdlMessage } from "./frames.ts";
import { type FdlEnds, replyIn, requestMessage } from "./payload.ts";
import { type Cycle, TokenRing } from "./token-ring.ts";

/** How long a request waits for the other masters to let us into the ring. */
const JOIN_MS = 30_000;
const LONGEST_EXCHANGE_BYTES = 2 * 255;

interface Current {
  readonly telegram: Telegram;
  readonly events: TransferEvents;
  readonly ends: FdlEnds;
  request?: FdlMessage;
  /** What the next token is for: an attempt, or asking again for an answer that was not ready. */
  due?: "attempt" | "fetch";
  timer?: NodeJS.Timeout;
}

/** S-Bus requests from one master of a token ring. */
export class FdlTransport implements Transport {
  readonly maxWindow = 1;
  readonly defaultTimeoutMs: number;
  readonly #connection: Connection;
  readonly #settings: LinkSettings;
  readonly #bus: Bus;
  readonly #ring: TokenRing;
  readonly #sequences = new Sequences(0x10000, randomInt(0x10000));
  #current: Current | undefined;

  constructor(source: LineSource, settings: LinkSettings, monitor: Monitor) {
    const bus = busParameters(settings);
    this.#settings = settings;
    this.#bus = bus;
    this.defaultTimeoutMs = Math.ceil(Math.max(250, 3 * bus.slotMs));
    const write = (bytes: Uint8Array): void => {
      if (this.#connection.isOpen) monitor.bytes("sent", bytes);
      this.#connection.write(bytes);
    };
    const data = (bytes: Uint8Array): void => {
      monitor.bytes("received", bytes);
      this.#ring.data(bytes);
    };
    const lost = (error: unknown): void => this.#current?.events.fail(error as PcdError);
    this.#ring = new TokenRing(settings.address ?? 0, bus, { write, nextCycle: () => this.#nextCycle() });
    this.#connection = new Connection(
      source,
      { role: "client", mode: "profi", baud: bus.baud },
      { data, lost, regained: () => monitor.regained?.() },
    );
  }

  async open(mayBeAbsent = false): Promise<void> {
    await (mayBeAbsent ? this.#connection.openOrKeepTrying() : this.#connection.open());
    this.#ring.listen();
  }

  begin({ station, body }: Telegram, events: TransferEvents): Transfer {
    const { address: master = 0, peer: slave = station } = this.#settings;
    const sequence = this.#sequences.take();
    const current: Current = {
      telegram: { station, body, sequence },
      events,
      ends: { master, slave, sap: this.#bus.sap },
    };
    this.#current = current;
    return {
      send: () => {
        this.#queue(current).catch((error: unknown) =>
          isPcdError(error) ? events.fail(error) : Promise.reject(error),
        );
      },
      end: (isAnswerOwed) => {
        clearTimeout(current.timer);
        this.#current = undefined;
        if (isAnswerOwed) this.#sequences.quarantine(sequence);
      },
    };
  }

  close(): Promise<void> {
    this.#ring.stop();
    return this.#connection.close();
  }

  async #queue(current: Current): Promise<void> {
    const { telegram, ends, events } = current;
    if (expectsReply(telegram) && (ends.slave >= FDL_BROADCAST || ends.slave === ends.master)) {
      throw invalidArgument(
        `${ends.slave} is not the FDL address of another station: set the parameter peer or address`,
      );
    }
    current.request = requestMessage(telegram, ends);
    await this.#connection.reopen();
    if (current !== this.#current) return;
    current.due = "attempt";
    const giveUp = (): void =>
      events.fail(new PcdError("sbus/timeout", "The token did not come: check highestAddress of the other masters"));
    current.timer = setTimeout(giveUp, this.#ring.claimMs + JOIN_MS);
  }

  #nextCycle(): Cycle | undefined {
    const current = this.#current;
    if (!current?.due || !current.request) return undefined;
    if (current.due === "attempt") {
      clearTimeout(current.timer);
      const wireBytes = expectsReply(current.telegram) ? LONGEST_EXCHANGE_BYTES : current.request.data.length + 11;
      current.events.sent(Math.ceil(wireBytes * this.#bus.characterMs));
    }
    current.due = undefined;
    return { request: current.request, done: (answer) => this.#onAnswer(current, answer) };
  }

  #onAnswer(current: Current, answer: FdlFrame | undefined): void {
    if (answer?.kind === "short-ack") current.due ??= "fetch";
    const reply = replyIn(answer, current.telegram, current.ends);
    if (reply) current.events.reply(reply);
  }
}
