import type { Listening, Monitor, Serve, Transport } from "./transport.ts";
import { listenUdp, openUdpTransport } from "./udp.ts";
import { parseUrl, refuse, type SbusUrl } from "./url.ts";

/** Where to connect or listen. */
export type Endpoint = string;

export type Link = SbusUrl;

export function resolveEndpoint(endpoint: Endpoint): Link {
  return parseUrl(endpoint);
}

export async function openTransport(link: Link, monitor: Monitor): Promise<Transport> {
  if (link.kind !== "udp" || link.port === 0) refuse("a client needs a UDP port other than 0");
  return openUdpTransport(link, monitor);
}

export async function listen(link: Link, serve: Serve, onError: (error: unknown) => void): Promise<Listening> {
  if (link.kind !== "udp") refuse("a server needs UDP");
  return listenUdp(link, serve, onError);
}
