import type { JsonPath } from "@pcd-sdk/core";
import { parseIpAddress } from "@pcd-sdk/core/internal";
import type { Cpu, CpuPort } from "@pcd-sdk/device-catalog";
import { type Finding, findRepeats } from "../finding.ts";
import type { FittedModule } from "../resolve/mappings.ts";
import { CHANNEL_DEFAULTS, type Channel, channelNumber, type EtherChannel } from "../types/channel.ts";
import type { Device } from "../types/device.ts";

const FIRST_MODULE_CHANNEL = 100;
const CHANNELS_PER_SLOT = 10;

const invalid = (path: JsonPath, message: string): Finding[] => [{ code: "model/invalid-channel", path, message }];

/** The channels of one device. */
export function channelFindings(
  { channels = [], station }: Device,
  modules: readonly FittedModule[],
  cpu: Cpu | undefined,
): Finding[] {
  const listed = channels.map((channel, index) => ({
    channel,
    key: String(channelNumber(channel)),
    path: ["channels", index],
  }));
  const gateways = listed
    .filter(({ channel }) => channel.gateway)
    .map(({ path }) => ({ key: "", path: [...path, "gateway"] }));
  const needsStation =
    station === undefined && channels.some((channel) => channel.kind !== "ether" || channel.slave !== false);
  return [
    ...(needsStation ? invalid(["channels"], "A device with S-Bus channels needs a station number") : []),
    ...findRepeats(listed, "model/invalid-channel", ({ key }) => `Channel ${key} is configured twice`),
    ...findRepeats(gateways, "model/invalid-channel", () => "A device has only one gateway master channel"),
    ...listed.flatMap(({ channel, path }) => [
      ...settingFindings(channel, path),
      ...(cpu ? portFindings(channel, path, cpu, modules) : []),
    ]),
  ];
}

function settingFindings(channel: Channel, path: JsonPath): Finding[] {
  const { firstStation = CHANNEL_DEFAULTS.firstStation, lastStation = CHANNEL_DEFAULTS.lastStation } =
    channel.gateway ?? {};
  if (firstStation > lastStation)
    return invalid(
      [...path, "gateway"],
      `The gateway's stations ${firstStation}..${lastStation} end before they start`,
    );
  if (channel.kind === "serial" && channel.modem)
    return invalid([...path, "modem"], 'Modem settings need the kind "modem"');
  return channel.kind === "ether" ? subnetFindings(channel, path) : [];
}

function subnetFindings(
  { ipAddress, subnetMask = CHANNEL_DEFAULTS.subnetMask, router, dhcp }: EtherChannel,
  path: JsonPath,
): Finding[] {
  const bitsOf = (address: string): string => ((parseIpAddress(address) ?? 0) >>> 0).toString(2).padStart(32, "0");
  const prefix = /^(1*)0*$/.exec(bitsOf(subnetMask))?.[1];
  if (prefix === undefined)
    return invalid([...path, "subnetMask"], `${subnetMask} is no subnet mask: its ones must come first`);
  if (
    dhcp ||
    router === undefined ||
    router === "0.0.0.0" ||
    bitsOf(router).startsWith(bitsOf(ipAddress).slice(0, prefix.length))
  )
    return [];
  return invalid([...path, "router"], `The router ${router} is outside the subnet of ${ipAddress}/${prefix.length}`);
}

function portFindings(channel: Channel, path: JsonPath, cpu: Cpu, modules: readonly FittedModule[]): Finding[] {
  const kind = channel.kind === "modem" ? "serial" : channel.kind;
  const ports = [...cpu.ports, ...modules.flatMap(modulePorts)];
  const numbers = ports.filter((port) => port.kind === kind).map((port) => port.channel);
  if (numbers.includes(channelNumber(channel))) return [];
  const message = `The catalogue knows no ${kind} channel ${channelNumber(channel)} on ${cpu.type}; it knows ${numbers.join(", ") || "none"}`;
  return [{ code: "model/unknown-channel", path, message }];
}

function modulePorts({ config, entry, rio }: FittedModule): CpuPort[] {
  if (rio || entry.kind !== "communication") return [];
  const first = FIRST_MODULE_CHANNEL + CHANNELS_PER_SLOT * config.slot;
  return [first, first + 1].map((channel) => ({ channel, kind: "serial", name: entry.type }));
}
