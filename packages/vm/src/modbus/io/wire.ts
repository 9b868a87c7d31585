import { createSocket } from "node:dgram";
import { once } from "node:events";
import { connect, isIPv6 } from "node:net";
import { setTimeout as delay } from "node:timers/promises";
import { isPcdError, PcdError } from "@pcd-sdk/core";
import type { Line, LineEvents } from "@pcd-sdk/sbus";
import type { ModbusUrl, SerialUrl, SocketUrl } from "./url.ts";

/** Keep-alive is the only way to notice a partner that was switched off while idle. */
export const TCP_OPTIONS = { noDelay: true, keepAlive: true, keepAliveInitialDelay: 5000 } as const;

const CONNECT_TIMEOUT_MS = 3000;
const REOPEN_MS = 500;
/** The silence between two RTU frames: 3.5 characters of 11 bits, and no less than 1.75 ms. */
const GAP_BITS = 38.5;
const MIN_GAP_MS = 2;

/** A serial port, or a socket to one partner, that can be opened again after it was lost. */
export class Wire {
  readonly #url: ModbusUrl;
  readonly #events: LineEvents;
  #line: Line | undefined;
  #opening: Promise<void> | undefined;
  /** Writes must not overlap, and a port stays locked until it has been closed. */
  #work: Promise<unknown> = Promise.resolve();
  #retry: NodeJS.Timeout | undefined;
  #isClosed = false;

  constructor(url: ModbusUrl, events: LineEvents) {
    this.#url = url;
    this.#events = events;
  }

  get isOpen(): boolean {
    return this.#line !== undefined;
  }

  /** Throws `sbus/open-failed`. */
  async open(): Promise<void> {
    if (this.#line || this.#isClosed) return;
    this.#opening ??= this.#openLine().finally(() => {
      this.#opening = undefined;
    });
    await this.#opening;
  }

  /** Tries twice a second until it is open. */
  keepTrying(): void {
    if (!this.#isClosed) this.#retry = setTimeout(() => this.open().catch(() => this.keepTrying()), REOPEN_MS);
  }

  write(bytes: Uint8Array): void {
    const line = this.#line;
    this.#work = this.#work
      .then(() => (line === this.#line ? line?.write(bytes, false) : undefined))
      .catch((error: unknown) => line === this.#line && this.drop(error));
  }

  /** Gives up the line as lost. */
  drop(cause: unknown): void {
    if (!this.#line) return;
    this.#release();
    this.#events.lost(cause);
  }

  async close(): Promise<void> {
    this.#isClosed = true;
    clearTimeout(this.#retry);
    await this.#opening?.catch(() => undefined);
    this.#release();
    await this.#work;
  }

  async #openLine(): Promise<void> {
    await this.#work;
    const url = this.#url;
    let line: Line | undefined;
    const events: LineEvents = {
      data: (bytes) => line === this.#line && this.#events.data(bytes),
      lost: (cause) => line === this.#line && this.drop(cause),
    };
    try {
      line = await (url.kind === "serial" ? openSerial(url, events) : OPENERS[url.kind](url, events));
    } catch (error) {
      throw openFailure(url, error);
    }
    this.#line = line;
  }

  #release(): void {
    const line = this.#line;
    this.#line = undefined;
    // Closing what is already broken may fail, and there is nothing left to save.
    if (line) this.#work = line.close().catch(() => undefined);
  }
}

export function openFailure({ text }: ModbusUrl, cause: unknown): PcdError {
  if (isPcdError(cause)) return cause;
  const reason = cause instanceof Error ? cause.message || Reflect.get(cause, "code") : cause;
  return new PcdError("sbus/open-failed", `${text} cannot be opened: ${reason}`, { cause });
}

export function createUdpSocket({ host }: SocketUrl): ReturnType<typeof createSocket> {
  return createSocket(isIPv6(host) ? "udp6" : "udp4");
}

async function openSerial(url: SerialUrl, events: LineEvents): Promise<Line> {
  const { path, baud, dataBits, parity, stopBits, rts } = url;
  const { createSerialLine } = await import("@pcd-sdk/sbus/serial");
  const source = createSerialLine(path, { dataBits, parity, stopBits, rts });
  const line = await source.open(events, { role: "client", mode: "data", baud });
  const gapMs = Math.max(MIN_GAP_MS, Math.ceil((1000 * GAP_BITS) / baud));
  return { write: (bytes) => delay(gapMs).then(() => line.write(bytes, false)), close: () => line.close() };
}

const OPENERS: Readonly<Record<SocketUrl["kind"], (url: SocketUrl, events: LineEvents) => Promise<Line>>> = {
  async tcp({ host, port }, events) {
    const socket = connect({ host, port, ...TCP_OPTIONS });
    const timer = setTimeout(() => socket.destroy(new Error("the host does not answer")), CONNECT_TIMEOUT_MS);
    await once(socket, "connect").finally(() => clearTimeout(timer));
    socket.on("data", events.data).on("error", events.lost).on("close", events.lost);
    return { write: async (bytes) => void socket.write(bytes), close: async () => void socket.destroy() };
  },
  async udp(url, events) {
    const socket = createUdpSocket(url);
    try {
      socket.connect(url.port, url.host);
      await once(socket, "connect");
    } catch (error) {
      socket.close();
      throw error;
    }
    socket.on("message", (bytes) => events.data(bytes)).on("error", events.lost);
    return { write: async (bytes) => socket.send(bytes), close: () => new Promise((done) => socket.close(done)) };
  },
};
