import type { BuiltDevice } from "@pcd-sdk/build";
import { PcdError } from "@pcd-sdk/core";
import type { Program } from "@pcd-sdk/isa";
import type { ConnectBinding, ListenBinding, TelegramEvent, VirtualNetwork } from "@pcd-sdk/vm";
import { type Command, Option } from "commander";
import { duration, repeatable, wholeNumber } from "../../command.ts";
import type { CliContext } from "../../context.ts";
import type { RunOptions } from "./options.ts";
import { reportNetworkRun } from "./report.ts";
import { runFor } from "./run-for.ts";
import { listShown, setValues } from "./values.ts";
import { type RunningDevice, showUntilStopped } from "./web.ts";

export function withNetworkOptions(command: Command): Command {
  const binding = (flags: string, description: string): Option =>
    new Option(flags, `${description}; repeatable`).argParser(repeatable).conflicts("for");
  return command
    .addOption(
      binding(
        "--listen <device[:channel]=url>",
        "let a device answer on a real socket or port; modbus+tcp://... is its Modbus server",
      ),
    )
    .addOption(
      binding(
        "--connect <device:channel=url>",
        "let a master channel, or with modbus+tcp://... a Modbus channel, send to a real socket or port",
      ),
    )
    .option("--cut <device[:channel]>", "run with this cable pulled; repeatable", repeatable)
    .option("--loss <percent>", "lose this share of the telegrams", wholeNumber(0, 100))
    .option("--delay <time>", "delay each telegram", duration)
    .option("--seed <number>", "choose which telegrams are lost (default: 1)", wholeNumber(0, 2 ** 32 - 1))
    .option("--telegrams", "print each telegram between the devices");
}

export function needsNetwork(programs: readonly Program[], options: RunOptions): boolean {
  const { listen, connect, cut, loss, delay, telegrams } = options;
  return programs.length > 1 || [listen, connect, cut, loss, delay, telegrams].some((given) => given !== undefined);
}

export async function runNetwork(
  programs: readonly Program[],
  builds: readonly BuiltDevice[],
  options: RunOptions,
  context: CliContext,
): Promise<void> {
  const { VirtualNetwork } = await import("@pcd-sdk/vm");
  const { cycle: cycleMs, startTime, seed, loss = 0, delay: delayMs } = options;
  const network = new VirtualNetwork(programs, { cycleMs, startTime, seed, loss: loss / 100, delayMs });
  const shown = (options.show ?? []).map((text) => splitDevice(network, text));
  for (const { device, rest } of (options.set ?? []).map((text) => splitDevice(network, text))) {
    await setValues(network.device(device), rest);
  }
  for (const { device, channel } of (options.cut ?? []).map(parseChannel)) network.cut(device, channel);
  if (options.telegrams) network.onTelegram((event) => printTelegram(event, context));
  const devices = [...network.devices].map(([name, plc], index) => ({
    name,
    plc,
    build: builds[index],
    shown: shown.filter(({ device }) => network.device(device) === plc).flatMap(({ rest }) => listShown(plc, rest)),
  }));
  if (options.for === undefined) await runLive(network, devices, options, context);
  else await runFor(network, options.for, context);
  reportNetworkRun(devices, context.output);
}

async function runLive(
  network: VirtualNetwork,
  devices: readonly RunningDevice[],
  options: RunOptions,
  context: CliContext,
): Promise<void> {
  const { serveNetwork } = await import("@pcd-sdk/vm");
  const served = options.serve === undefined ? [] : [await chooseServed(network, options.serve)];
  const listen = [...served, ...(options.listen ?? []).map((text) => parseBinding(network, text))];
  const connect = (options.connect ?? []).map((text) => parseConnection(network, text));
  const server = await serveNetwork(network, { listen, connect, readOnly: options.readOnly, speed: options.speed });
  const listening = listen.map(({ device }, index) => ({ device, url: server.urls[index] }));
  const names = [...network.devices.keys()];
  const announce = (pageUrls: readonly string[]): void => {
    const pages = pageUrls.map((url, index) => ({ device: names[index], url }));
    const lines = [
      ...listening.map(({ device, url }) => `${device} answers on ${url}`),
      ...connect.map(({ device, channel, endpoint }) => `${device} sends from channel ${channel} to ${endpoint}`),
      ...pages.map(({ device, url }) => `Live page of ${device}: ${url}`),
      `Running ${names.join(", ")}. Ctrl-C ends it.`,
    ];
    context.output.result({ url: server.urls[0], listening, pages }, lines.join("\n"));
  };
  await showUntilStopped(devices, server.runner, options, context, announce).finally(() => server.close());
}

/** `--serve` is for the station in its URL, or else the first gateway, or else the first device. */
async function chooseServed(network: VirtualNetwork, endpoint: string): Promise<ListenBinding> {
  const { station } = (await import("@pcd-sdk/sbus")).parseUrl(endpoint);
  const devices = [...network.devices];
  const gateway = devices.find(([, plc]) => plc.program.device?.channels?.some((channel) => channel.gateway));
  const isOpen = station === undefined || devices.length === 1;
  const [device] = (isOpen ? (gateway ?? devices[0]) : devices.find(([, plc]) => plc.station === station)) ?? [];
  if (device === undefined) throw invalid(endpoint, "the station number of one of the devices");
  return { device, endpoint };
}

/** Reads `Device:rest`. A network of one device needs no name. */
function splitDevice(network: VirtualNetwork, text: string): { device: string; rest: string } {
  const [, named, rest = text] = /^([^:=]+):(.*)$/.exec(text) ?? [];
  const [first = ""] = network.devices.keys();
  if (named === undefined && network.devices.size > 1) throw invalid(text, `a device first, as in ${first}:${text}`);
  return { device: named ?? first, rest };
}

function parseChannel(text: string): { device: string; channel?: number } {
  const [, device, channel] = /^([^:]+)(?::(\d+))?$/.exec(text) ?? [];
  if (device === undefined) throw invalid(text, "DEVICE or DEVICE:CHANNEL");
  return channel === undefined ? { device } : { device, channel: Number(channel) };
}

/** In a network of one device, `URL` and `CHANNEL=URL` will do. */
function parseBinding(network: VirtualNetwork, text: string): ListenBinding {
  const [only, second] = network.devices.keys();
  const [, number, url] = /^(?:(\d+)=)?([\w+]+:\/\/.+)$/.exec(text) ?? [];
  if (only !== undefined && second === undefined && url !== undefined && number !== only) {
    return { device: only, ...(number !== undefined && { channel: Number(number) }), endpoint: url };
  }
  const [, place, endpoint] = /^([^=/]+)=(.+)$/.exec(text) ?? [];
  if (place === undefined || endpoint === undefined)
    throw invalid(text, "a device and a URL, as in Boiler=udp://127.0.0.1:5050");
  return { ...parseChannel(place), endpoint };
}

function parseConnection(network: VirtualNetwork, text: string): ConnectBinding {
  const { device, channel, endpoint } = parseBinding(network, text);
  if (channel === undefined) throw invalid(text, `a channel too, as in ${device}:9=${endpoint}`);
  return { device, channel, endpoint };
}

function printTelegram(event: TelegramEvent, { output }: CliContext): void {
  const { timeMs, from = "outside", cable, protocol, direction, station, text, lost } = event;
  const partner = protocol === "modbus" ? `Modbus unit ${station}` : station;
  const route = direction === "request" ? `${from} asks ${partner}` : `${from} answers`;
  const line = `${timeMs.toFixed(1).padStart(10)} ms  ${cable}  ${route}: ${text}${lost ? " (lost)" : ""}`;
  output.result({ telegram: { ...event, bytes: Buffer.from(event.bytes).toString("hex") } }, line);
}

function invalid(text: string, expected: string): PcdError {
  return new PcdError("cli/invalid-argument", `"${text}": expected ${expected}`);
}
