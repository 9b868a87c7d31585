import { checkOptions, invalidArgument } from "@pcd-sdk/core";
import type { Responder } from "../protocol/telegram.ts";
import { type Endpoint, formatLink, type Link, listen, resolveEndpoint } from "../transport/endpoint.ts";
import type { Serve } from "../transport/transport.ts";
import type { StationBackend } from "./backend.ts";
import { createStation, STATION_OPTION_TYPES, type StationOptions } from "./station.ts";

/** A socket or port on which telegrams are answered. */
export interface Listener extends AsyncDisposable {
  /** With the port that was chosen, ready for `connect`. For a line of your own it is the line's name. */
  readonly url: string;
  close(): Promise<void>;
}

/** One station on a socket or port. */
export interface Server extends Listener {
  readonly station: number;
}

/** The options of {@link openListener}. */
export interface ListenerOptions {
  /** Hears of a responder that failed, and of a port that was lost and is being opened again. */
  readonly onError?: (error: unknown) => void;
}

/** Serves `backend` as the station that the URL names, or else the option `station`. */
export async function openServer(
  endpoint: Endpoint,
  backend: StationBackend,
  options: StationOptions = {},
): Promise<Server> {
  checkOptions(options, STATION_OPTION_TYPES);
  const link = resolveEndpoint(endpoint);
  const responder = createStation(backend, { ...options, station: link.station ?? options.station });
  const { station } = responder;
  return { ...(await listenOn({ ...link, station }, responder, options)), station };
}

/** Hands every intact request to `responder`, whichever station it names. */
export async function openListener(
  endpoint: Endpoint,
  responder: Responder,
  options: ListenerOptions = {},
): Promise<Listener> {
  checkOptions(options, { onError: "function" });
  if (typeof responder?.answer !== "function") throw invalidArgument("A responder needs the method answer");
  return listenOn(resolveEndpoint(endpoint), responder, options);
}

async function listenOn(link: Link, responder: Responder, options: ListenerOptions): Promise<Listener> {
  const onError = (error: unknown): void => options.onError?.(error);
  const serve: Serve = (telegram, respond) => {
    try {
      const reply = responder.answer(telegram);
      if (reply instanceof Promise) reply.then((late) => late && respond(late)).catch(onError);
      else if (reply) respond(reply);
    } catch (error) {
      onError(error);
    }
  };
  const listening = await listen(link, serve, onError);
  let closed: Promise<void> | undefined;
  const close = (): Promise<void> => {
    closed ??= listening.close();
    return closed;
  };
  const url = formatLink("port" in link ? { ...link, port: listening.port ?? link.port } : link);
  return { url, close, [Symbol.asyncDispose]: close };
}
