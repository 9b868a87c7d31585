import { checkOptions, invalidArgument, isPcdError, PcdError, requireInteger, throwIfAborted } from "@pcd-sdk/core";
import { BROADCAST } from "../protocol/telegram.ts";
import { type Endpoint, openTransport, resolveEndpoint } from "../transport/endpoint.ts";
import type { Monitor, Transport } from "../transport/transport.ts";
import { checkSignal, unlessAborted } from "./abort.ts";
import { toBinding } from "./binding.ts";
import { Channel } from "./channel.ts";
import { StationClient } from "./client.ts";
import type { Client } from "./client-interface.ts";
import { CLIENT_OPTION_TYPES, type ClientOptions, type Counters, channelLimits, stationSettings } from "./options.ts";
import { Session } from "./session.ts";

/**
 * Opens a socket or line to a station. It sends nothing if the station number is given; otherwise it asks for it,
 * which on a serial line needs a link to that station alone. See {@link parseUrl} for the URLs.
 */
export async function connect(endpoint: Endpoint, options: ClientOptions = {}): Promise<Client> {
  checkOptions(options, CLIENT_OPTION_TYPES);
  checkSignal(options.signal);
  throwIfAborted(options.signal);
  const link = resolveEndpoint(endpoint);
  const given = options.station ?? link.station;
  if (link.station !== undefined && link.station !== given) {
    throw invalidArgument(`The URL names station ${link.station}, but the option station ${given}`);
  }
  if (given !== undefined) requireInteger("station", given, 0, BROADCAST);
  else if (options.lazy)
    throw invalidArgument("The option lazy needs a station number, since nobody may be there to ask");
  const settings = stationSettings(options);
  const binding = toBinding(options);
  const limitsFor = channelLimits(options);
  const counters: Counters = { requests: 0, retries: 0, answers: 0, naks: 0, timeouts: 0, discarded: 0, checks: 0 };
  let channel: Channel | undefined;
  const monitor = createMonitor(counters, options, () => channel?.regained());
  const transport = await openUnlessAborted(openTransport(link, monitor, options.lazy), options.signal);
  channel = new Channel(transport, limitsFor(transport), counters);
  const station = given ?? (await askStationNumber(new Session(channel, BROADCAST, settings), options.signal));
  return new StationClient(new Session(channel, station, settings), binding);
}

async function openUnlessAborted(opening: Promise<Transport>, signal: AbortSignal | undefined): Promise<Transport> {
  try {
    return await unlessAborted(opening, signal);
  } catch (error) {
    void opening.then(
      (transport) => transport.close(),
      () => undefined,
    );
    throw error;
  }
}

async function askStationNumber(session: Session, signal: AbortSignal | undefined): Promise<number> {
  try {
    const station = await session.send({ command: "readStationNumber" }, { signal });
    if (station === BROADCAST) throw new PcdError("sbus/bad-answer", "The station gave 255 as its number");
    return station;
  } catch (error) {
    await session.channel.close();
    if (!isPcdError(error, "sbus/timeout")) throw error;
    const message = "No station told its number. Check the connection, or add ?station=N to the URL";
    throw new PcdError(error.code, message, { cause: error, details: error.details });
  }
}

function createMonitor(counters: Counters, { onTrace }: ClientOptions, regained: () => void): Monitor {
  return {
    regained,
    discarded: () => void counters.discarded++,
    bytes(direction, bytes) {
      if (!onTrace) return;
      // A copy, handed over outside the transport: no hook can damage a telegram or the queue.
      const event = { direction, bytes: Uint8Array.from(bytes), time: Date.now() };
      queueMicrotask(() => onTrace(event));
    },
  };
}
