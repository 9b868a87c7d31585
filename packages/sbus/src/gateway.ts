import { checkOptions, invalidArgument, isPcdError } from "@pcd-sdk/core";
import type { Client } from "./client/client-interface.ts";
import { connect } from "./client/connect.ts";
import { formatHex } from "./protocol/bytes.ts";
import { ACK_CODES, BROADCAST, expectsReply, type Reply, type Telegram } from "./protocol/telegram.ts";
import { createRouter, type Route } from "./station/router.ts";
import { type Listener, openListener } from "./station/server.ts";
import { type Endpoint, resolveEndpoint } from "./transport/endpoint.ts";

/** The options of {@link openGateway}. */
export interface GatewayOptions {
  /** The wait for a station behind the gateway. Masters need at least twice as long. Default: by transport. */
  readonly timeoutMs?: number;
  /** Refuses every command that changes something, and every unknown one. */
  readonly readOnly?: boolean;
  /** Hears of each telegram that could not be delivered, and of trouble with a port. */
  readonly onError?: (error: unknown) => void;
}

/** Short, because a write that waits here for long is executed after its master has given it up. */
const MAX_QUEUE = 32;

/**
 * Listens on `endpoint` and passes each request to the route of its station number. It never retries: that is left to
 * the master, which knows what may be repeated. Routes with the same target share one socket or line.
 */
export async function openGateway(
  endpoint: Endpoint,
  routes: readonly Route<Endpoint>[],
  options: GatewayOptions = {},
): Promise<Listener> {
  checkOptions(options, { timeoutMs: "number", readOnly: "boolean", onError: "function" });
  const router = createRouter(routes);
  if (routes.length === 0) throw invalidArgument("A gateway needs at least one route");
  for (const { target } of routes) refuseLoop(endpoint, target);
  const { timeoutMs, readOnly, onError } = options;
  const clients = new Map<Endpoint, Client>();
  const closeClients = (): Promise<unknown> => Promise.all(Array.from(clients.values(), (client) => client.close()));
  const relay = createRelay((station) => router(station).flatMap((target) => clients.get(target) ?? []), options);
  try {
    for (const target of router(BROADCAST)) {
      // Any number keeps connect from asking for one.
      const station = resolveEndpoint(target).station ?? BROADCAST;
      clients.set(target, await connect(target, { station, timeoutMs, readOnly, retries: 0, maxQueue: MAX_QUEUE }));
    }
    const listener = await openListener(endpoint, { answer: relay }, { onError });
    const close = async (): Promise<void> => void (await Promise.all([listener.close(), closeClients()]));
    return { url: listener.url, close, [Symbol.asyncDispose]: close };
  } catch (error) {
    await closeClients();
    throw error;
  }
}

/** A request that came back to the gateway would circle for ever. */
function refuseLoop(endpoint: Endpoint, target: Endpoint): void {
  const [own, other] = [resolveEndpoint(endpoint), resolveEndpoint(target)];
  if (!("port" in own && "port" in other) || own.kind !== other.kind || own.port !== other.port) return;
  const [ownHost, host] = [own.host, other.host].map((name) => (name === "localhost" ? "127.0.0.1" : name));
  if (ownHost === host || (ownHost === "0.0.0.0" && host?.startsWith("127."))) {
    throw invalidArgument(`The route to ${target} leads back to the gateway. Let it listen on another port`);
  }
}

function createRelay(
  clientsFor: (station: number) => readonly Client[],
  { onError }: GatewayOptions,
): (telegram: Telegram) => Promise<Reply | undefined> | undefined {
  let underWay: { readonly key: string; readonly reply: Promise<Reply | undefined> } | undefined;

  function forward(client: Client, telegram: Telegram): Promise<Reply | undefined> {
    return client.forward(telegram).catch((error: unknown) => {
      if (isPcdError(error, "sbus/read-only")) return { kind: "ack", code: ACK_CODES.refused };
      if (!isPcdError(error, "sbus/closed")) onError?.(error);
      return undefined;
    });
  }

  return (telegram) => {
    const clients = clientsFor(telegram.station);
    if (!expectsReply(telegram)) for (const client of clients) void forward(client, telegram);
    // The gateway has no number of its own to tell.
    if (telegram.station === BROADCAST || !clients[0]) return undefined;
    // A master's retry joins the attempt that is still under way, unless something else was asked in between.
    const key = `${telegram.station} ${telegram.sequence} ${formatHex(telegram.body)}`;
    if (underWay?.key === key) return underWay.reply;
    const reply: Promise<Reply | undefined> = forward(clients[0], telegram).finally(() => {
      if (underWay?.reply === reply) underWay = undefined;
    });
    underWay = { key, reply };
    return reply;
  };
}
