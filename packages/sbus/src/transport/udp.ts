import { createSocket, type Socket } from "node:dgram";
import { once } from "node:events";
import { decodeDatagram, ETHER_FRAMING } from "../framing/ether.ts";
import type { Telegram } from "../protocol/telegram.ts";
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

function socketFor(host: string): Socket {
  return createSocket(host.includes(":") ? "udp6" : "udp4");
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
  isConnected = false;
  /** How often the host has reported that nothing listens on its port. */
  refusals = 0;
  #closed: Promise<void> | undefined;

  constructor({ host, port }: HostPort, monitor: Monitor) {
    this.socket = socketFor(host);
    // "Port unreachable" is what a PCD says while it boots, so it counts as silence.
    this.socket.on("error", (error: NodeJS.ErrnoException) => {
      if (error.code === "ECONNREFUSED") this.refusals++;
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
      this.isConnected = true;
    });
    this.socket.connect(port, host);
  }

  close(): Promise<void> {
    this.#closed ??= closeSocket(this.socket);
    return this.#closed;
  }
}

/** Moves to a new local port whenever the sequence wraps, so no answer from the lap before can arrive at all. */
class UdpTransport implements Transport {
  readonly maxWindow = 64;
  readonly defaultTimeoutMs = 250;
  readonly #remote: HostPort;
  readonly #monitor: Monitor;
  readonly #sequences = new Sequences(SEQUENCES, 1);
  #port: Port;
  #lastSequence = 0;

  constructor(port: Port, monitor: Monitor) {
    const remote = port.socket.remoteAddress();
    this.#remote = { host: remote.address, port: remote.port };
    this.#port = port;
    this.#monitor = monitor;
  }

  begin({ station, body }: Telegram, events: TransferEvents): Transfer {
    const sequence = this.#sequences.take();
    if (sequence < this.#lastSequence) this.#renewPort();
    this.#lastSequence = sequence;
    const port = this.#port;
    const { refusals } = port;
    const datagram = ETHER_FRAMING.encodeRequest({ station, body, sequence });
    port.waiting.set(sequence, events);
    const transmit = (): void => {
      if (!port.waiting.has(sequence)) return;
      port.socket.send(datagram);
      this.#monitor.bytes("sent", datagram);
      events.sent(0);
    };
    const fail = (error: unknown): void => {
      this.#lastSequence = SEQUENCES;
      events.fail(disconnection(this.#remote.host, error));
    };
    return {
      send: () => (port.isConnected ? transmit() : void port.connected.then(transmit, fail)),
      advise: () => this.#advise(port.refusals > refusals),
      end: (isAnswerOwed) => {
        port.waiting.delete(sequence);
        if (isAnswerOwed) this.#sequences.quarantine(sequence);
        this.#closeIfRetired(port);
      },
    };
  }

  close(): Promise<void> {
    return this.#port.close();
  }

  #advise(isRefused: boolean): string {
    const place = `UDP port ${this.#remote.port} of ${this.#remote.host}`;
    return isRefused
      ? `nothing listens on ${place}: check the port`
      : `check the station number, and that the station is at ${place}`;
  }

  #renewPort(): void {
    const retired = this.#port;
    this.#port = new Port(this.#remote, this.#monitor);
    this.#closeIfRetired(retired);
  }

  #closeIfRetired(port: Port): void {
    if (port !== this.#port && port.waiting.size === 0) void port.close();
  }
}

export async function openUdpTransport(remote: HostPort, monitor: Monitor): Promise<Transport> {
  const port = new Port(remote, monitor);
  try {
    await port.connected;
    return new UdpTransport(port, monitor);
  } catch (error) {
    await port.close();
    throw openFailure(`A UDP socket to ${remote.host}`, error);
  }
}

export async function listenUdp(local: HostPort, serve: Serve, onError: (error: unknown) => void): Promise<Listening> {
  const socket = await bindSocket(local);
  let isOpen = true;
  socket.on("error", onError);
  socket.on("message", (datagram, sender) => {
    const telegram = ETHER_FRAMING.decodeRequest(datagram);
    if (!telegram) return;
    serve(telegram, (reply) => {
      // Node throws for port 0, which a sender that wants no answer may give.
      if (isOpen && sender.port > 0)
        socket.send(ETHER_FRAMING.encodeReply(reply, telegram), sender.port, sender.address);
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
