import { checkOptions, invalidArgument, isPcdError, requireInteger } from "@pcd-sdk/core";
import { BROADCAST, connect, type Endpoint, openListener, parseUrl, type Reply, type Telegram } from "@pcd-sdk/sbus";
import { MAX_STATION } from "../machine/identity.ts";
import { connectModbus, listenForModbus, runStartUp } from "../modbus/io/bindings.ts";
import { isModbusUrl } from "../modbus/io/url.ts";
import { keepPace, REAL_TIME_OPTIONS, type RealTimeRunner } from "../real-time.ts";
import type { ServeOptions } from "../station/serve.ts";
import { MAX_CHANNEL } from "./channels/link.ts";
import { findByName } from "./find-by-name.ts";
import { type NetworkParts, partsOf } from "./network-parts.ts";
import { type Outlet, PROGRAMMING_PORT } from "./node.ts";
import type { VirtualNetwork } from "./virtual-network.ts";

/** A real socket or port on which a device answers, and passes on telegrams if it is a gateway. */
export interface ListenBinding {
  readonly device: string;
  /** The slave channel that it stands for. Default: the programming port, which takes the full protocol. */
  readonly channel?: number;
  /** A station number in it becomes the device's own. With `modbus+` before its scheme, it is the Modbus server. */
  readonly endpoint: Endpoint;
}

/** A real socket or port to which a master channel sends, in place of its virtual cable. */
export interface ConnectBinding {
  readonly device: string;
  /** For Modbus, the client channel. */
  readonly channel: number;
  /**
   * With a station number, it takes only the telegrams for that station, and broadcasts. With `modbus+` before its
   * scheme it takes Modbus requests, which `unit` and `ipAddress` in its query can narrow down.
   */
  readonly endpoint: Endpoint;
  /** The real time to wait for each answer. Default: that of the S-Bus client. Modbus has only the program's. */
  readonly timeoutMs?: number;
}

/** The options of {@link serveNetwork}. `readOnly` guards `listen`, and does not keep programs from writing. */
export interface ServeNetworkOptions extends ServeOptions {
  readonly listen?: readonly ListenBinding[];
  readonly connect?: readonly ConnectBinding[];
}

/** A virtual network that runs in real time. */
export interface NetworkServer extends AsyncDisposable {
  /** For each of `listen`, the URL at which a client reaches that device. */
  readonly urls: readonly string[];
  readonly runner: RealTimeRunner;
  close(): Promise<void>;
}

type Close = () => Promise<void>;

/** Short, because a write that waits for long is carried out after the program has given it up. */
const MAX_QUEUE = 8;
const BINDING_FIELDS = { device: "string", channel: "number", endpoint: "string or object" } as const;

/**
 * Runs the network in real time until closed, and binds the channels that the options name. Nothing else is opened
 * or sent to: the addresses in a device's configuration never leave the simulation.
 */
export async function serveNetwork(network: VirtualNetwork, options: ServeNetworkOptions = {}): Promise<NetworkServer> {
  const parts = partsOf(network);
  checkOptions(options, { ...REAL_TIME_OPTIONS, listen: "object[]", connect: "object[]", readOnly: "boolean" });
  const { listen = [], connect: connections = [], speed, onError } = options;
  const closers: Close[] = [];
  const closeAll = async (): Promise<void> => void (await Promise.all(closers.map((close) => close())));
  try {
    const urls: string[] = [];
    for (const binding of connections) closers.push(await openOutlet(parts, binding, options));
    for (const binding of listen) {
      const { url, close } = await openEntrance(parts, binding, options);
      urls.push(url);
      closers.push(close);
    }
    const stopAll = (): void => {
      for (const { plc } of parts.nodes) plc.stop();
    };
    const runner = keepPace({ advance: (ms) => network.advance(ms), stop: stopAll }, { speed, onError });
    closers.unshift(async () => runner.stop());
    const machines = parts.nodes.map(({ machine }) => machine);
    if (runner.speed > 0 && listen.some(({ endpoint }) => isModbusUrl(endpoint))) runStartUp(machines, network);
    return { urls, runner, close: closeAll, [Symbol.asyncDispose]: closeAll };
  } catch (error) {
    await closeAll();
    throw error;
  }
}

function stationIn(endpoint: Endpoint): number | undefined {
  if (!endpoint) throw invalidArgument("A binding needs an endpoint, such as udp://127.0.0.1:5050");
  return (typeof endpoint === "object" && "line" in endpoint ? endpoint : parseUrl(String(endpoint))).station;
}

function withStation(endpoint: Endpoint, station: number): Endpoint {
  if (stationIn(endpoint) !== undefined) return endpoint;
  if (typeof endpoint === "object" && "line" in endpoint) return { ...endpoint, station };
  return `${endpoint}${String(endpoint).includes("?") ? "&" : "?"}station=${station}`;
}

async function openEntrance(
  { nodes, cables }: NetworkParts,
  binding: ListenBinding,
  { readOnly, onError }: ServeOptions,
): Promise<{ url: string; close: Close }> {
  checkOptions(binding, BINDING_FIELDS);
  const { channel, endpoint } = binding;
  const node = findByName(nodes, binding.device, "device");
  if (channel !== undefined) requireInteger("The channel", channel, 0, MAX_CHANNEL);
  if (isModbusUrl(endpoint)) {
    const isCut = (): boolean => channel !== undefined && node.cutChannels.has(channel);
    return listenForModbus(node.machine, String(endpoint), { readOnly, onError }, isCut);
  }
  const station = requireInteger("The station", stationIn(endpoint) ?? node.plc.station, 0, MAX_STATION);
  // A telegram that gets no answer leaves its promise open, and that is dropped with it.
  const answer = (telegram: Telegram): Promise<Reply> =>
    new Promise((respond) => {
      const entrance = channel === undefined ? PROGRAMMING_PORT : node.slavePort(channel);
      if (entrance) cables.enter(node, telegram, { ...entrance, readOnly }, respond);
    });
  const listener = await openListener(withStation(endpoint, station), { answer }, { onError });
  node.machine.state.station = station;
  return listener;
}

async function openOutlet({ nodes }: NetworkParts, binding: ConnectBinding, { onError }: ServeOptions): Promise<Close> {
  checkOptions(binding, { ...BINDING_FIELDS, timeoutMs: "number" });
  const { endpoint, timeoutMs } = binding;
  const node = findByName(nodes, binding.device, "device");
  const channel = requireInteger("The channel", binding.channel, 0, MAX_CHANNEL);
  if (isModbusUrl(endpoint)) return connectModbus(node, channel, String(endpoint));
  const station = stationIn(endpoint);
  if ([...node.outlets].some((other) => other.channel === channel && other.station === station)) {
    const whom = station === undefined ? "all stations" : `station ${station}`;
    throw invalidArgument(`Channel ${channel} of ${node.name} is bound twice for ${whom}`);
  }
  const client = await connect(endpoint, { station: station ?? BROADCAST, timeoutMs, retries: 0, maxQueue: MAX_QUEUE });
  // To the program, a failure on the real link is a lost telegram.
  const lose = (error: unknown): void => {
    if (!isPcdError(error)) onError?.(error);
  };
  const outlet: Outlet = {
    channel,
    station,
    send: (telegram, respond) =>
      void client
        .forward(telegram)
        .then((reply) => reply && respond(reply))
        .catch(lose),
  };
  node.outlets.add(outlet);
  return () => {
    node.outlets.delete(outlet);
    return client.close();
  };
}
