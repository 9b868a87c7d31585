import { once } from "node:events";
import { type AddressInfo, connect, createServer, type Socket } from "node:net";
import { type Listening, openFailure, type Serve } from "../transport/transport.ts";
import type { HostPort } from "../transport/udp.ts";
import { isMarkedMode, type LineSource, unsupportedMode } from "./line.ts";
import { serveStream } from "./line-server.ts";
import type { LineTiming } from "./timing.ts";

const CONNECT_TIMEOUT_MS = 3000;
const MAX_CONNECTIONS = 64;
const MAX_UNSENT_BYTES = 65_536;
/** Keep-alive is the only way to notice a serial server that was switched off while idle. */
const SOCKET_OPTIONS = { noDelay: true, keepAlive: true, keepAliveInitialDelay: 5000 };

function checkMode(name: string, mode: LineTiming["mode"] | "profi"): void {
  if (isMarkedMode(mode)) throw unsupportedMode(name, mode, "TCP carries neither a ninth bit nor a break");
}

/** A serial server in raw TCP mode. */
export function tcpLine({ host, port }: HostPort): LineSource {
  const name = `TCP port ${port} of ${host}`;
  return {
    name,
    canGoSilent: true,
    async open(events, { mode }) {
      checkMode(name, mode);
      const socket = connect({ host, port, ...SOCKET_OPTIONS });
      const timer = setTimeout(() => socket.destroy(new Error("the host does not answer")), CONNECT_TIMEOUT_MS);
      await once(socket, "connect").finally(() => clearTimeout(timer));
      socket.on("data", (bytes) => events.data(bytes));
      socket.on("error", events.lost);
      socket.on("close", () => events.lost("the other side closed the connection"));
      return {
        write: (bytes) =>
          new Promise((resolve, reject) => socket.write(bytes, (error) => (error ? reject(error) : resolve()))),
        close: async () => void socket.destroy(),
      };
    },
  };
}

/** Each connection is a line of its own. */
export async function listenTcp(
  local: HostPort,
  timing: LineTiming,
  serve: Serve,
  onError: (error: unknown) => void,
): Promise<Listening> {
  const name = `TCP port ${local.port} of ${local.host}`;
  checkMode(name, timing.mode);
  return acceptTcp(name, local, onError, (send) => serveStream(timing, serve, send));
}

/** Listens, and gives each connection to a reader of its own. One that sends and never reads is cut off. */
export async function acceptTcp(
  name: string,
  local: HostPort,
  onError: (error: unknown) => void,
  createReader: (send: (bytes: Uint8Array) => void, socket: Socket) => { data(bytes: Uint8Array): void; reset(): void },
): Promise<Required<Listening>> {
  const sockets = new Set<Socket>();
  const server = createServer(SOCKET_OPTIONS, (socket) => {
    const stream = createReader(
      (bytes) => (socket.writableLength > MAX_UNSENT_BYTES ? socket.destroy() : socket.write(bytes)),
      socket,
    );
    sockets.add(socket);
    socket.on("data", stream.data);
    socket.on("error", () => socket.destroy());
    socket.on("close", () => {
      sockets.delete(socket);
      stream.reset();
    });
  });
  server.maxConnections = MAX_CONNECTIONS;
  try {
    await once(server.listen(local.port, local.host), "listening");
  } catch (error) {
    throw openFailure(name, error);
  }
  server.on("error", onError);
  return {
    port: (server.address() as AddressInfo).port,
    close() {
      for (const socket of sockets) socket.destroy();
      return new Promise((resolve) => server.close(() => resolve()));
    },
  };
}
