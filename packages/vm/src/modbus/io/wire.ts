import { createSocket } from "node:dgram";
import { once } from "node:events";
import { isIPv6 } from "node:net";
import { setTimeout as delay } from "node:timers/promises";
import type { Line, LineEvents } from "@pcd-sdk/sbus";
import { Connection, tcpLine } from "@pcd-sdk/sbus/internal";
import type { ModbusUrl, SerialUrl, SocketUrl } from "./url.ts";

/** The silence between two RTU frames: 3.5 characters of 11 bits, and no less than 1.75 ms. */
const GAP_BITS = 38.5;
const MIN_GAP_MS = 2;
/** Only a serial port heeds the rate, and it gets that of its URL. */
const USE = { role: "client", mode: "data", baud: 0 } as const;

/** A serial port, or a socket to one partner. It is opened again after it was lost. */
export function createWire(url: ModbusUrl, events: LineEvents): Connection {
  const open = (heard: LineEvents): Promise<Line> => {
    if (url.kind === "serial") return openSerial(url, heard);
    return url.kind === "tcp" ? tcpLine(url).open(heard, USE) : openUdp(url, heard);
  };
  return new Connection({ name: url.text, open }, USE, events);
}

export function createUdpSocket({ host }: SocketUrl): ReturnType<typeof createSocket> {
  return createSocket(isIPv6(host) ? "udp6" : "udp4");
}

async function openSerial(url: SerialUrl, events: LineEvents): Promise<Line> {
  const { path, baud, dataBits, parity, stopBits, rts } = url;
  const { createSerialLine } = await import("@pcd-sdk/sbus/serial");
  const source = createSerialLine(path, { dataBits, parity, stopBits, rts });
  const line = await source.open(events, { ...USE, baud });
  const gapMs = Math.max(MIN_GAP_MS, Math.ceil((1000 * GAP_BITS) / baud));
  return { write: (bytes) => delay(gapMs).then(() => line.write(bytes, false)), close: () => line.close() };
}

async function openUdp(url: SocketUrl, events: LineEvents): Promise<Line> {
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
}
