import { decodeLatin1 } from "@pcd-sdk/core/internal";
import type { Reply, Telegram } from "../protocol/telegram.ts";
import { contentOf } from "./recent-answers.ts";

const MOST_REMEMBERED = 4096;

/** What each read gave the last time. An answer that is the same again needs no proof that it is this read's. */
export class KnownValues {
  /** Oldest first. */
  readonly #byRead = new Map<string, { readonly content: string; readonly hasChanged: boolean }>();

  add(read: Telegram, reply: Reply): void {
    const [key, content] = [keyOf(read), contentOf(reply)];
    const before = this.#byRead.get(key);
    this.#byRead.delete(key);
    this.#byRead.set(key, { content, hasChanged: before !== undefined && before.content !== content });
    if (this.#byRead.size > MOST_REMEMBERED) this.#byRead.delete(this.#byRead.keys().next().value ?? "");
  }

  /** A first read is expected to give zeros or a refusal, or blank memory would take four telegrams for each one. */
  isExpected(read: Telegram, reply: Reply): boolean {
    const known = this.#byRead.get(keyOf(read));
    if (known) return known.content === contentOf(reply);
    return reply.kind === "ack" || reply.data.every((byte) => byte === 0);
  }

  /** The last two answers were different. */
  isChanging(read: Telegram): boolean {
    return this.#byRead.get(keyOf(read))?.hasChanged ?? false;
  }
}

function keyOf({ station, body }: Telegram): string {
  return `${station} ${decodeLatin1(body)}`;
}
