import { type PcdError, throwIfAborted } from "@pcd-sdk/core";
import { abortError, onAbort } from "../client/abort.ts";
import { encodeRequest, fitsRequest } from "../protocol/codec.ts";
import type { CommandRequest } from "../protocol/messages.ts";
import type { Reply } from "../protocol/telegram.ts";
import { type Link, openTransport } from "../transport/endpoint.ts";
import type { TransferEvents, Transport } from "../transport/transport.ts";

/** Asks one question at a time. Unlike a client it expects silence, and does nothing to keep late answers apart. */
export interface Prober {
  /** The timeout that a client would have. */
  readonly timeoutMs: number;
  /** How many answers have come, be they late, damaged or unasked. */
  readonly heard: number;
  ask(station: number, request: CommandRequest, timeoutMs: number): Promise<Reply | undefined>;
  close(): Promise<void>;
}

export async function openProber(link: Link, signal: AbortSignal | undefined): Promise<Prober> {
  throwIfAborted(signal);
  let heard = 0;
  const hear = (): void => void heard++;
  const transport = await openTransport(link, { bytes() {}, discarded: hear });
  return {
    timeoutMs: transport.defaultTimeoutMs,
    get heard() {
      return heard;
    },
    ask: (station, request, timeoutMs) => askOnce(transport, { station, request, timeoutMs, signal, hear }),
    close: () => transport.close(),
  };
}

interface Question {
  readonly station: number;
  readonly request: CommandRequest;
  readonly timeoutMs: number;
  readonly signal: AbortSignal | undefined;
  hear(): void;
}

async function askOnce(transport: Transport, question: Question): Promise<Reply | undefined> {
  const { station, request, timeoutMs, signal, hear } = question;
  throwIfAborted(signal);
  let timer: NodeJS.Timeout | undefined;
  let settle: (reply?: Reply) => void = () => {};
  let fail: (error: PcdError) => void = () => {};
  const outcome = new Promise<Reply | undefined>((resolve, reject) => {
    [settle, fail] = [resolve, reject];
  });
  const events: TransferEvents = {
    sent(wireMs) {
      // After a stall of this process, timers run before the answer that has been waiting in the port.
      timer = setTimeout(() => setImmediate(settle), wireMs + timeoutMs);
    },
    reply(reply) {
      hear();
      if (fitsRequest(request, reply)) settle(reply);
    },
    fail,
  };
  const transfer = transport.begin({ station, body: encodeRequest(request) }, events, timeoutMs);
  const stopWatching = signal && onAbort(signal, () => fail(abortError(signal)));
  try {
    transfer.send();
    return await outcome;
  } finally {
    clearTimeout(timer);
    stopWatching?.();
    transfer.end(false);
  }
}
