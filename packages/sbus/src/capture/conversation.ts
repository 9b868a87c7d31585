import { isPcdError } from "@pcd-sdk/core";
import type { Frame } from "../framing/framing.ts";
import { sameBytes } from "../protocol/bytes.ts";
import { decodeAnswer, tryDecodeRequest } from "../protocol/codec.ts";
import type { CommandRequest, CommandResult } from "../protocol/messages.ts";
import { expectsReply, type Reply, type Telegram } from "../protocol/telegram.ts";

/** A request with its answer, as a capture shows them. */
export interface CapturedExchange {
  /** The packet or line of the request, counted from 1. */
  readonly position: number;
  /** Milliseconds since 1970, where the capture has times. */
  readonly time?: number;
  /** `host:port`, where the capture has addresses. */
  readonly client?: string;
  readonly server?: string;
  readonly telegram: Telegram;
  /** Absent where the command's layout is not known, or the telegram breaks it. */
  readonly request?: CommandRequest;
  /** How often the request was sent. */
  readonly attempts: number;
  readonly reply?: Reply;
  /** Absent for a NAK, and for a reply that cannot be read. */
  readonly result?: CommandResult;
}

export interface Sighting {
  readonly position: number;
  readonly time?: number;
  readonly from?: string;
  readonly to?: string;
}

type Draft = { -readonly [Field in keyof CapturedExchange]: CapturedExchange[Field] };

/** Pairs replies with their requests: by client and sequence, or with the last request where there is no sequence. */
export class Conversation {
  readonly exchanges: Draft[] = [];
  readonly #open = new Map<string, Draft>();

  /** Returns false for a reply to no open request. */
  add(frame: Frame, { position, time, from, to }: Sighting): boolean {
    if (frame.reply) return this.#addReply(frame.reply, frame.sequence, from, to);
    const { telegram } = frame;
    const earlier = this.#open.get(keyOf(from, to, frame.sequence));
    if (earlier?.telegram.station === telegram.station && sameBytes(earlier.telegram.body, telegram.body)) {
      earlier.attempts++;
      return true;
    }
    const exchange = {
      position,
      time,
      client: from,
      server: to,
      telegram,
      request: tryDecodeRequest(telegram.body),
      attempts: 1,
    };
    this.exchanges.push(exchange);
    if (expectsReply(telegram)) this.#open.set(keyOf(from, to, frame.sequence), exchange);
    return true;
  }

  /** The request that a reply without addresses would answer. An old station answers a secure request in plain form. */
  get lastRequest(): Telegram | undefined {
    return this.exchanges.at(-1)?.telegram;
  }

  #addReply(reply: Reply, sequence: number | undefined, from: string | undefined, to: string | undefined): boolean {
    const key = keyOf(to, from, sequence ?? this.lastRequest?.sequence);
    const exchange = this.#open.get(key);
    if (!exchange) return false;
    this.#open.delete(key);
    exchange.reply = reply;
    try {
      exchange.result = exchange.request && decodeAnswer(exchange.request, reply);
    } catch (error) {
      if (!isPcdError(error)) throw error;
    }
    return true;
  }
}

function keyOf(client: string | undefined, server: string | undefined, sequence: number | undefined): string {
  return `${client} ${server} ${sequence}`;
}
