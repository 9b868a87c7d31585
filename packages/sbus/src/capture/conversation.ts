import { isPcdError } from "@pcd-sdk/core";
import { sameBytes } from "@pcd-sdk/core/internal";
import type { Frame } from "../framing/framing.ts";
import { decodeAnswer, tryDecodeRequest } from "../protocol/codec.ts";
import type { CommandRequest, CommandResult } from "../protocol/messages.ts";
import { BROADCAST, expectsReply, type Reply, type Telegram } from "../protocol/telegram.ts";
import { mayReach } from "./packets.ts";

/** A request with its answer, as a capture shows them. A broadcast gives one for each station that answers. */
export interface CapturedExchange {
  /** The packet or line of the request, counted from 1. */
  readonly position: number;
  /** Milliseconds since 1970, where the capture has times. */
  readonly time?: number;
  /** `host:port`, where the capture has addresses. */
  readonly client?: string;
  readonly server?: string;
  /** Where the request went, if that was an IP broadcast which `server` has answered. */
  readonly broadcast?: string;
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

/** A request that several stations may answer. */
interface Asked {
  readonly exchange: Draft;
  readonly to: string | undefined;
  readonly answered: Set<string>;
}

/** Pairs replies with their requests: by client and sequence, or with the last request where there is no sequence. */
export class Conversation {
  readonly #exchanges: Draft[] = [];
  readonly #open = new Map<string, Draft>();
  /** The latest request of each client and sequence. */
  readonly #asked = new Map<string, Asked>();
  /** The ends that have answered, and so are no broadcast address. */
  readonly #servers = new Set<string | undefined>();
  /** The request that a reply without addresses would answer. An old station answers a secure request in plain form. */
  lastRequest: Telegram | undefined;

  get exchanges(): CapturedExchange[] {
    return this.#exchanges.toSorted((a, b) => a.position - b.position);
  }

  /** Returns false for a reply to no open request. */
  add(frame: Frame, { position, time, from, to }: Sighting): boolean {
    if (frame.reply) return this.#addReply(frame.reply, frame.sequence ?? this.lastRequest?.sequence, from, to);
    const { telegram, sequence } = frame;
    this.lastRequest = telegram;
    const earlier = this.#open.get(keyOf(from, to, sequence));
    const isSame = earlier?.telegram.station === telegram.station && sameBytes(earlier.telegram.body, telegram.body);
    if (isSame && expectsReply(telegram)) {
      earlier.attempts++;
      return true;
    }
    const request = tryDecodeRequest(telegram.body);
    const exchange = { position, time, client: from, server: to, telegram, request, attempts: 1 };
    this.#exchanges.push(exchange);
    // Only a sequence can show that a station has answered what it should not.
    if (!expectsReply(telegram) && sequence === undefined) return true;
    this.#open.set(keyOf(from, to, sequence), exchange);
    this.#asked.set(keyOf(from, undefined, sequence), { exchange, to, answered: new Set() });
    return true;
  }

  #addReply(reply: Reply, sequence: number | undefined, from: string | undefined, to: string | undefined): boolean {
    const exchange = this.#take(keyOf(to, from, sequence)) ?? this.#takeBroadcast(sequence, from, to);
    if (!exchange) return false;
    this.#servers.add(from);
    exchange.reply = reply;
    try {
      exchange.result = exchange.request && decodeAnswer(exchange.request, reply);
    } catch (error) {
      if (!isPcdError(error)) throw error;
    }
    return true;
  }

  #take(key: string): Draft | undefined {
    const exchange = this.#open.get(key);
    this.#open.delete(key);
    return exchange;
  }

  /** The first answer completes the request's own exchange, and each further one gets a copy. */
  #takeBroadcast(
    sequence: number | undefined,
    server: string | undefined,
    client: string | undefined,
  ): Draft | undefined {
    const asked = this.#asked.get(keyOf(client, undefined, sequence));
    if (!asked || !this.#admits(asked, server)) return undefined;
    const { exchange, to } = asked;
    const ends = server === undefined ? {} : { server, broadcast: to };
    if (server !== undefined) asked.answered.add(server);
    if (this.#take(keyOf(client, to, sequence))) return Object.assign(exchange, ends);
    const copy = { ...exchange, ...ends, result: undefined };
    this.#exchanges.push(copy);
    return copy;
  }

  #admits({ exchange, to, answered }: Asked, server: string | undefined): boolean {
    if (to === undefined || server === undefined) return exchange.telegram.station === BROADCAST;
    return !answered.has(server) && !this.#servers.has(to) && mayReach(to, server);
  }
}

function keyOf(client: string | undefined, server: string | undefined, sequence: number | undefined): string {
  return `${client} ${server} ${sequence}`;
}
