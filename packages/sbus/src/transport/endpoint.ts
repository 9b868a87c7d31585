import { invalidArgument, requireOneOf } from "@pcd-sdk/core";
import { busParameters } from "../fdl/bus.ts";
import { serveFdl } from "../fdl/fdl-server.ts";
import { FdlTransport } from "../fdl/fdl-transport.ts";
import { FDL_BROADCAST } from "../fdl/frames.ts";
import { Connection, type LineSource, type LineUse } from "../line/line.ts";
import { type StreamServer, serveStream } from "../line/line-server.ts";
import { LineTransport } from "../line/line-transport.ts";
import { createSerialLine } from "../line/serial-port.ts";
import { listenTcp, tcpLine } from "../line/tcp.ts";
import { type LineTiming, lineTiming } from "../line/timing.ts";
import { createUsbLine } from "../line/usb-device.ts";
import type { Listening, Monitor, Serve, Transport } from "./transport.ts";
import { listenUdp, UdpTransport } from "./udp.ts";
import { checkSettings, formatUrl, type LinkSettings, parseUrl, refuse, type SbusUrl } from "./url.ts";

/** A line of your own, with the settings that a URL would have. */
export interface LineEndpoint extends Omit<LinkSettings, "rts"> {
  readonly line: LineSource;
  /** Serial S-Bus, which is the default, or Profi-S-Bus. */
  readonly kind?: "serial" | "profi";
}

/** Where to connect or listen: a URL as {@link parseUrl} reads it, or a line. */
export type Endpoint = string | LineEndpoint;

export type Link = SbusUrl | (LineEndpoint & { readonly kind: "serial" | "profi" });

const USB_BAUD = 12_000_000;

export function resolveEndpoint(endpoint: Endpoint): Link {
  if (typeof endpoint === "string" || (endpoint as unknown) instanceof URL) return parseUrl(String(endpoint));
  if (typeof endpoint?.line?.open !== "function")
    throw invalidArgument("An endpoint is a URL, or an object with a line");
  const { line, kind = "serial", ...settings } = endpoint;
  if (Reflect.get(settings, "rts") !== undefined) refuse("a line switches RTS itself: give rts to createSerialLine");
  return { line, kind: requireOneOf("kind", kind, ["serial", "profi"]), ...checkSettings(kind, settings) };
}

export function formatLink(link: Link): string {
  return "line" in link ? link.line.name : formatUrl(link);
}

function sourceOf(link: Link): LineSource {
  if ("line" in link) return link.line;
  if ("host" in link) return tcpLine(link);
  return "path" in link ? createSerialLine(link.path, { rts: link.rts }) : createUsbLine(link);
}

function timingOf(link: Link): LineTiming {
  return lineTiming(link.kind === "usb" ? { baud: USB_BAUD, turnaroundMs: 0, ...link } : link);
}

export async function openTransport(link: Link, monitor: Monitor, mayBeAbsent = false): Promise<Transport> {
  if ("port" in link && link.port === 0) refuse("a client needs a port other than 0");
  const transport = createTransport(link, monitor);
  await transport.open(mayBeAbsent);
  return transport;
}

function createTransport(link: Link, monitor: Monitor): UdpTransport | FdlTransport | LineTransport {
  if (link.kind === "udp") return new UdpTransport(link, monitor);
  if (link.kind === "profi") return new FdlTransport(sourceOf(link), link, monitor);
  return new LineTransport(sourceOf(link), timingOf(link), monitor);
}

export async function listen(link: Link, serve: Serve, onError: (error: unknown) => void): Promise<Listening> {
  if (link.kind === "udp") return listenUdp(link, serve, onError);
  if (link.kind === "tcp") return listenTcp(link, timingOf(link), serve, onError);
  if (link.kind !== "profi") {
    const timing = timingOf(link);
    return listenOnLine(sourceOf(link), timing, (write) => serveStream(timing, serve, write), onError);
  }
  const address = link.address ?? link.station ?? FDL_BROADCAST;
  if (address >= FDL_BROADCAST) refuse("a Profi-S-Bus server needs an address from 0 to 126");
  const bus = busParameters(link);
  return listenOnLine(
    sourceOf(link),
    { mode: "profi", baud: bus.baud },
    (write) => serveFdl(address, bus, serve, write),
    onError,
  );
}

async function listenOnLine(
  source: LineSource,
  { mode, baud }: Omit<LineUse, "role">,
  createServer: (write: (frame: Uint8Array) => void) => StreamServer,
  onError: (error: unknown) => void,
): Promise<Listening> {
  const server = createServer((frame) => connection.write(frame));
  const lost = (error: unknown): void => {
    server.reset();
    onError(error);
  };
  const connection = new Connection(source, { role: "server", mode, baud }, { data: server.data, lost });
  await connection.open();
  return {
    close() {
      server.reset();
      return connection.close();
    },
  };
}
