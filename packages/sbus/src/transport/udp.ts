import { createSocket, type Socket } from "node:dgram";
import { once } from "node:events";
import { isIP } from "node:net";
import { decodeDatagram, ETHER_FRAMING } from "../framing/ether.ts";
import type { Telegram } from "../protocol/telegram.ts";
import { HostAddress } from "./host-address.ts";
import { Sequences } from "./sequences.ts";
import {
  disconnection,
  type Listening,
  type Monitor,
  openFailure,
  type Serve,
  type Transfer,
  type TransferEvents,
  type Transport,
} from "./transport.ts";

export interface HostPort {
  readonly host: string;
  readonly port: number;
}

const SEQUENCES = 0x10000;
/** A window of 64 with its retries, at the 2 to 4 KB that a system charges for each datagram however short. */
const RECEIVE_BUFFER_BYTES = 1 << 20;
/** What a PCD says while it boots ("port unreachable") and a full send queue pass, so they count as silence. */
const PASSING_ERRORS: readonly unknown[] = ["ECONNREFUSED", "ECONNRESET", "ENOBUFS"];

function socketFor(host: string): Socket {
  const socket = createSocket(host.includes(":") ? "udp6" : "udp4");
  return socket.once("listening", () => {
    try {
      if (socket.getRecvBufferSize() < RECEIVE_BUFFER_BYTES) socket.setRecvBufferSize(RECEIVE_BUFFER_BYTES);
    } catch {
      // Some systems refuse a size above their limit. Their default costs a retry at worst.
    }
  });
}

export function closeSocket(socket: Socket): Promise<void> {
  return new Promise((resolve) => socket.close(resolve));
}

export async function bindSocket({ host, port }: HostPort): Promise<Socket> {
  const socket = socketFor(host);
  try {
    const listening = once(socket, "listening");
    socket.bind({ address: host, port, exclusive: true });
    await listening;
    return socket;
  } catch (error) {
    await closeSocket(socket);
    throw openFailure(`UDP port ${port} of ${host}`, error);
  }
}

/** One local port. Being connected, it hears nobody but the station's host and port. */
class Port {
  readonly socket: Socket;
  readonly waiting = new Map<number | undefined, TransferEvents>();
  readonly connected: Promise<unknown>;
  /** Where it sends to: a name until it is connected. */
  host: string;
  isConnected = false;
  isBroken = false;
  /** The last error that counts as silence. */
  trouble: NodeJS.ErrnoException | undefined;
  #closed: Promise<void> | undefined;

  constructor(address: HostAddress, port: number, monitor: Monitor) {
    this.host = address.current;
    this.socket = socketFor(this.host);
    this.socket.on("error", (error) => {
      if (!this.isConnected) return;
      this.trouble = error;
      monitor.discarded();
    });
    this.socket.on("message", (datagram) => {
      monitor.bytes("received", datagram);
      const frame = decodeDatagram(datagram);
      const events = this.waiting.get(frame?.sequence);
      if (events && frame?.reply) events.reply(frame.reply);
      else monitor.discarded();
    });
    this.connected = once(this.socket, "connect").then(() => {
      if (this.#closed) return;
      this.isConnected = true;
      if (isIP(this.host)) return;
      this.host = this.socket.remoteAddress().address;
      address.found(this.host);
    });
    this.connected.catch(() => {
      this.isBroken = true;
    });
    this.socket.connect(port, this.host);
  }

  /** A send can fail with the error that an earlier datagram has caused, so only a second failure is its own. */
  send(datagram: Uint8Array, sequence: number, isRepeat = false): void {
    this.socket.send(datagram, (error: NodeJS.ErrnoException | null) => {
      if (!error) return;
      const events = this.waiting.get(sequence);
      this.trouble = error;
      if (!events || this.#closed) return;
      if (!isRepeat) this.send(datagram, sequence, true);
      else if (!PASSING_ERRORS.includes(error.code)) this.fail(events, error);
    });
  }

  /** The next request gets a new port, since this computer's own address may have changed. */
  fail(events: TransferEvents, error: unknown): void {
    this.isBroken = true;
    events.fail(disconnection(this.host, error));
  }

  close(): Promise<void> {
    this.#closed ??= closeSocket(this.socket);
    return this.#closed;
  }
}

/** Moves to a new local port whenever the sequence wraps, so no answer from the lap before can arrive at all. */
export class UdpTransport implements Transport {
  readonly maxWindow = 64;
  readonly defaultTimeoutMs = 250;
  readonly #remote: HostPort;
  readonly #address: HostAddress;
  readonly #monitor: Monitor;
  readonly #sequences = new Sequences(SEQUENCES, 1);
  #port: Port | undefined;
  #lastSequence = 0;

  constructor(remote: HostPort, monitor: Monitor) {
    this.#remote = remote;
    this.#address = new HostAddress(remote.host);
    this.#monitor = monitor;
  }

  /** After a failure each request tries again. */
  async open(mayBeAbsent = false): Promise<void> {
    const port = this.#renewPort();
    try {
      await port.connected;
    } catch (error) {
      await port.close();
      if (!mayBeAbsent) throw openFailure(`A UDP socket to ${this.#remote.host}`, error);
    }
  }

  begin({ station, body }: Telegram, events: TransferEvents): Transfer {
    const sequence = this.#sequences.take();
    const port = this.#portFor(sequence);
    const { trouble } = port;
    const datagram = ETHER_FRAMING.encodeRequest({ station, body, sequence });
    port.waiting.set(sequence, events);
    const transmit = (): void => {
      if (!port.waiting.has(sequence)) return;
      port.send(datagram, sequence);
      this.#monitor.bytes("sent", datagram);
      events.sent(0);
    };
    return {
      send: () =>
        port.isConnected ? transmit() : void port.connected.then(transmit, (error) => port.fail(events, error)),
      advise: () => this.#advise(port.host, port.trouble === trouble ? undefined : port.trouble),
      end: (isAnswerOwed) => {
        port.waiting.delete(sequence);
        if (isAnswerOwed) this.#sequences.quarantine(sequence);
        this.#address.used(!isAnswerOwed);
        this.#closeIfRetired(port);
      },
    };
  }

  async close(): Promise<void> {
    await this.#port?.close();
  }

  #advise(host: string, trouble: NodeJS.ErrnoException | undefined): string {
    const place = `UDP port ${this.#remote.port} of ${host}`;
    if (!trouble) return `check the station number, and that the station is at ${place}`;
    return trouble.code === "ECONNREFUSED"
      ? `nothing listens on ${place}: check the port`
      : `the network reports ${trouble.message} on the way to ${place}`;
  }

  #portFor(sequence: number): Port {
    const port = this.#port;
    const hasWrapped = sequence < this.#lastSequence;
    this.#lastSequence = sequence;
    return port && !hasWrapped && !port.isBroken && port.host === this.#address.current ? port : this.#renewPort();
  }

  #renewPort(): Port {
    const retired = this.#port;
    this.#port = new Port(this.#address, this.#remote.port, this.#monitor);
    if (retired) this.#closeIfRetired(retired);
    return this.#port;
  }

  #closeIfRetired(port: Port): void {
    if (port !== this.#port && port.waiting.size === 0) void port.close();
  }
}

export async function listenUdp(local: HostPort, serve: Serve, onError: (error: unknown) => void): Promise<Listening> {
  const socket = await bindSocket(local);
  let isOpen = true;
  const onSent = (error: Error | null): void => void (error && isOpen && onError(error));
  socket.on("error", onError);
  socket.on("message", (datagram, sender) => {
    const telegram = ETHER_FRAMING.decodeRequest(datagram);
    if (!telegram) return;
    serve(telegram, (reply) => {
      // Node throws for port 0, which a sender that wants no answer may give.
      if (isOpen && sender.port > 0)
        socket.send(ETHER_FRAMING.encodeReply(reply, telegram), sender.port, sender.address, onSent);
    });
  });
  return {
    port: socket.address().port,
    close() {
      isOpen = false;
      return closeSocket(socket);
    },
  };
}
