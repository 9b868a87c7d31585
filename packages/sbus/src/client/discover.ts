import { isIPv4 } from "node:net";
import { checkOptions, invalidArgument, requireInteger, throwIfAborted } from "@pcd-sdk/core";
import { ETHER_FRAMING, ETHER_PORT } from "../framing/ether.ts";
import { encodeRequest } from "../protocol/codec.ts";
import { BROADCAST } from "../protocol/telegram.ts";
import { openFailure } from "../transport/transport.ts";
import { bindSocket, closeSocket } from "../transport/udp.ts";
import { formatUrl } from "../transport/url.ts";
import { abortError, checkSignal, onAbort } from "./abort.ts";

/** A station that told its number. */
export interface FoundStation {
  readonly host: string;
  readonly port: number;
  readonly station: number;
  /** Ready for `connect`. */
  readonly url: string;
}

/** The options of {@link discover}. */
export interface DiscoverOptions {
  /** Default 5050. */
  readonly port?: number;
  /** How long answers are collected. Default 1000. */
  readonly timeoutMs?: number;
  readonly signal?: AbortSignal;
}

const ATTEMPTS = 3;
const MAX_FOUND = 65_536;
const QUESTION = { station: BROADCAST, body: encodeRequest({ command: "readStationNumber" }), sequence: 1 };

/** Asks an IPv4 broadcast address, or one host, for station numbers. It sends nothing but that question, three times. */
export async function discover(address: string, options: DiscoverOptions = {}): Promise<FoundStation[]> {
  checkOptions(options, { port: "number", timeoutMs: "number", signal: "object" });
  const { signal } = options;
  checkSignal(signal);
  if (!isIPv4(address)) throw invalidArgument(`"${address}" is not an IPv4 address, such as 127.255.255.255`);
  const port = requireInteger("port", options.port ?? ETHER_PORT, 1, 65_535);
  const timeoutMs = requireInteger("timeoutMs", options.timeoutMs ?? 1000, 1, 3_600_000);
  throwIfAborted(signal);
  const socket = await bindSocket({ host: address.startsWith("127.") ? "127.0.0.1" : "0.0.0.0", port: 0 });
  const found = new Map<string, FoundStation>();
  socket.on("message", (datagram, sender) => {
    const reply = ETHER_FRAMING.decodeReply(datagram, QUESTION);
    const station = reply?.kind === "data" && reply.data.length === 1 ? reply.data[0] : undefined;
    if (station === undefined || station === BROADCAST || found.size >= MAX_FOUND) return;
    const place = { host: sender.address, port: sender.port, station };
    const url = formatUrl({ kind: "udp", ...place });
    found.set(url, { ...place, url });
  });
  let timer: NodeJS.Timeout | undefined;
  let stopWatching: (() => void) | undefined;
  try {
    await new Promise<void>((resolve, reject) => {
      const fail = (error: unknown): void => void (error && reject(openFailure(`The way to ${address}`, error)));
      const ask = (left: number): void => {
        socket.send(ETHER_FRAMING.encodeRequest(QUESTION), port, address, fail);
        timer = setTimeout(left > 1 ? () => ask(left - 1) : resolve, timeoutMs / ATTEMPTS);
      };
      socket.on("error", fail).setBroadcast(true);
      ask(ATTEMPTS);
      stopWatching = signal && onAbort(signal, () => reject(abortError(signal)));
    });
  } finally {
    clearTimeout(timer);
    stopWatching?.();
    await closeSocket(socket);
  }
  return [...found.values()].sort((a, b) => a.url.localeCompare(b.url, "en", { numeric: true }));
}
