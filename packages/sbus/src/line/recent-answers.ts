import { decodeLatin1, sameBytes } from "@pcd-sdk/core/internal";
import type { Reply, Telegram } from "../protocol/telegram.ts";

const MOST_REMEMBERED = 256;
const LEAD_DECAY = 0.9;
const LEAD_MARGIN_MS = 10;

/** An answer that was heard. */
export interface Heard {
  readonly content: string;
  readonly at: number;
  /** What it was taken to answer. */
  readonly asked: Telegram | undefined;
}

export function contentOf(reply: Reply): string {
  return reply.kind === "ack" ? `ack ${reply.code}` : `data${decodeLatin1(reply.data)}`;
}

export function isAnswerTo({ asked }: Heard, { station, body }: Telegram): boolean {
  return asked?.station === station && sameBytes(asked.body, body);
}

/** What a line has said lately. A second copy of an answer can only be told by being equal to the first. */
export class RecentAnswers {
  /** The line has been seen to repeat an answer. */
  repeats = false;
  /** Oldest first. */
  readonly #byContent = new Map<string, Heard>();
  readonly #lastByStation = new Map<number, Heard>();
  #last: Heard | undefined;
  #leadMs = 0;

  /** How long after a copy the true answer would begin, going by how soon answers have begun. */
  get lingerMs(): number {
    return Math.ceil(this.#leadMs) + LEAD_MARGIN_MS;
  }

  add(content: string, asked?: Telegram): void {
    const heard = { content, asked, at: performance.now() };
    this.#last = heard;
    if (asked) this.#lastByStation.set(asked.station, heard);
    this.#byContent.delete(content);
    this.#byContent.set(content, heard);
    if (this.#byContent.size > MOST_REMEMBERED) this.#byContent.delete(this.#byContent.keys().next().value ?? "");
  }

  addLead(leadMs: number): void {
    this.#leadMs = Math.max(leadMs, LEAD_DECAY * this.#leadMs);
  }

  knows(station: number): boolean {
    return this.#lastByStation.has(station);
  }

  /** The last answers of the line and of the station: a copy that keeps its place in the order is one of these. */
  last(station?: number): Heard[] {
    const own = station === undefined ? undefined : this.#lastByStation.get(station);
    return [this.#last, own].filter((heard) => heard !== undefined);
  }

  /** The answer that `content` may be a copy of. */
  findOriginal(content: string, withinMs: number, station?: number): Heard | undefined {
    const heard = this.#byContent.get(content);
    if (heard && performance.now() - heard.at <= withinMs) return heard;
    return this.last(station).find((last) => last.content === content);
  }
}
