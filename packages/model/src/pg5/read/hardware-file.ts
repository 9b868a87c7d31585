import { DEFAULT_LAST_TIMER, DEFAULT_TIME_BASE_MS } from "@pcd-sdk/core/internal";
import { findCpu } from "@pcd-sdk/device-catalog";
import { BAUD_RATES } from "@pcd-sdk/isa";
import {
  CHANNEL_DEFAULTS,
  type Channel,
  type EtherChannel,
  type Gateway,
  PROFI_BAUD_RATES,
  type ProfiChannel,
  type SerialChannel,
} from "../../types/channel.ts";
import type { BuildSettings, OnlineSettings } from "../../types/device.ts";
import { DEFAULT_UDP_PORT, RANGE_KEYS, SERIAL_MODES } from "../tables.ts";
import { gatewayOf, groupsOf, readModem } from "./channels.ts";
import type { HardwareTypes } from "./hardware-types.ts";
import { type Configuration, PASSWORD_LOST } from "./saiadev.ts";
import { type Losses, type Sections, type Settings, unless } from "./settings.ts";

/** The build options of a `.5hw`. */
export function readBuildOptions(file: Sections, losses: Losses): BuildSettings {
  const media = file.get("MediaAssignment");
  const ranges = RANGE_KEYS.flatMap(([kind, stem]) => {
    const [first, last] = [media.number(`${stem}First`), media.number(`${stem}Last`)];
    return first === undefined || last === undefined ? [] : [[kind, { first, last }] as const];
  });
  const lastVolatile = media.flag("HasVolFlags") ? media.number("LastVolFlag") : undefined;
  if (lastVolatile !== undefined && media.text("VFFirst"))
    losses.add(media.placeOf("VFFirst"), "The range of dynamic volatile flags has no counterpart");
  if (media.text("BuildOptions"))
    losses.add(media.placeOf("BuildOptions"), "The additional switches for PG5's assembler are left out");
  return {
    lastTimer: unless(DEFAULT_LAST_TIMER, media.number("LastTimer")),
    timeBaseMs: unless(DEFAULT_TIME_BASE_MS, media.number("TimerTimebase")),
    volatileFlags: lastVolatile === undefined ? undefined : lastVolatile + 1,
    dynamicRanges: unless({}, Object.fromEntries(ranges)),
    callSequentialBlocks: unless(true, media.flag("AutoCallSBs")),
  };
}

export function readOnlineSettings(file: Sections, losses: Losses): OnlineSettings | undefined {
  const [online, channel] = [file.get("GoOnline"), file.get("Channel")];
  const name = online.text("Channel");
  const host = online.text("DeviceName");
  if (name === undefined) return undefined;
  if (!/^socket/i.test(name) || !host || !/^[\w.-]+$/.test(host)) {
    losses.add(
      online.at,
      `The online settings for the channel "${name}" are left out: give the device's URL when you connect`,
    );
    return undefined;
  }
  const station = online.flag("AutoStation") ? undefined : online.number("Station");
  const url = `udp://${host}:${channel.number("TcpPort") ?? DEFAULT_UDP_PORT}${station === undefined ? "" : `?station=${station}`}`;
  // The key is spelled so in PG5's files.
  return { url, timeoutMs: unless(0, channel.number("Timout")), retries: online.number("Retry") };
}

/** The CPU of a `.5hw`: by its name, or else by its number. */
export function readCpu(file: Sections, types: HardwareTypes): string | undefined {
  const pcd = file.get("Pcd");
  const id = pcd.text("SystemID")?.toUpperCase();
  const number = pcd.number("PcdType");
  const cpus = types.catalog.filter((entry) => entry.kind === "cpu");
  const numbered = number === undefined ? [] : cpus.filter(({ pg5Type }) => pg5Type === number);
  const named = (numbered.length > 0 ? numbered : cpus).filter(({ type }) => type.endsWith(`.${id}`));
  return (named.length === 1 ? named[0] : numbered.at(-1))?.type;
}

/** What a `.5hw` repeats of the configuration, for a device without a `.saiadev`. */
export function readRepeatedConfiguration(file: Sections, types: HardwareTypes, losses: Losses): Configuration {
  const [pcd, sbus] = [file.get("Pcd"), file.get("SbusPgu")];
  // PG5 writes 00000000 for none.
  if (/[^0]/.test(pcd.text("Password") ?? "")) losses.add(pcd.at, PASSWORD_LOST);
  const cpu = readCpu(file, types);
  const channels = [...readSerialChannels(file), ...readProfiChannels(file), ...readEtherChannel(file)];
  if (file.get("IPModule2").flag("IPModuleUsed"))
    losses.add(file.get("IPModule2").at, "The second Ethernet interface is left out");
  return {
    cpu,
    station: sbus.flag("SbusUsed") === false ? undefined : sbus.number("Station"),
    memory: unless(
      {},
      { programKb: unless(findCpu(cpu ?? "", types)?.memory.programKb, pcd.number("CodeTextMemSize")) },
    ),
    channels: unless<Channel[]>([], channels),
  };
}

function readGateway(settings: Settings, used: string): Gateway | undefined {
  return settings.flag(used)
    ? gatewayOf(settings.number("FromStn"), settings.number("ToStn"), settings.number("Timeout"))
    : undefined;
}

/** A number that is no row of the table becomes NaN, which the schema refuses and so reports. */
function rateOf(rates: readonly number[], fallback: number, settings: Settings): number | undefined {
  const index = settings.number("BaudRate");
  return index === undefined ? undefined : unless(fallback, rates[index] ?? Number.NaN);
}

function readSerialChannels(file: Sections): SerialChannel[] {
  const [pgu, modem, master] = [file.get("SbusPgu"), file.get("SbusModem"), file.get("SbusGateway")];
  const line = (settings: Settings, portKey: string): Omit<SerialChannel, "kind"> => ({
    channel: Number.parseInt(settings.text(portKey) ?? "", 10),
    baud: rateOf(BAUD_RATES, CHANNEL_DEFAULTS.baud, settings),
    mode: unless(CHANNEL_DEFAULTS.mode, SERIAL_MODES[settings.number("Mode") ?? -1]),
    timeoutMs: unless(0, settings.number("Timeout")),
    tsDelayMs: unless(0, settings.number("TsDelay")),
    tnDelayMs: unless(0, settings.number("TnDelay")),
  });
  const gateway = readGateway(master, "GatewayUsed");
  const channels: SerialChannel[] = [];
  if (pgu.flag("SerialUsed")) channels.push({ kind: "serial", ...line(pgu, "PguPorts") });
  if (pgu.flag("ModemUsed")) channels.push({ kind: "modem", ...line(modem, "ModemPorts"), modem: readModem(pgu) });
  if (gateway) channels.push({ kind: "serial", ...line(master, "MasterPort"), timeoutMs: undefined, gateway });
  return channels;
}

function readProfiChannels(file: Sections): ProfiChannel[] {
  const enabled = file.numbered("ProfiSbus").filter((settings) => settings.flag("Enabled"));
  return enabled.map((settings, index) => ({
    kind: "profi",
    channel: settings.number("SlotNumber") ?? Number.NaN,
    address: settings.number("FDLAdds") ?? 0,
    baud: rateOf(PROFI_BAUD_RATES, CHANNEL_DEFAULTS.profiBaud, settings),
    slave: unless(true, settings.flag("Slave")),
    pgu: unless(true, settings.flag("PguPort")),
    gateway: index === 0 ? readGateway(file.get("ProfiSbusGway"), "ProfiSbusGwayUsed") : undefined,
  }));
}

function readEtherChannel(file: Sections): EtherChannel[] {
  const ip = file.get("IPModule");
  if (!ip.flag("IPModuleUsed")) return [];
  return [
    {
      kind: "ether",
      ipAddress: ip.text("IPAddress") ?? "0.0.0.0",
      ipNode: ip.number("IPNode") ?? 0,
      subnetMask: unless<string>(CHANNEL_DEFAULTS.subnetMask, ip.text("IPSubnetMask")),
      router: unless("0.0.0.0", ip.text("IPGateway")),
      dhcp: unless(false, ip.flag("IPDHCP")),
      clientGroups: groupsOf(ip.number("IPClientFlags")),
      serverGroups: groupsOf(ip.number("IPServerFlags")),
      pgu: unless(true, ip.flag("IPPguPort")),
      gateway: readGateway(file.get("TcpipGway"), "TcpipGwayUsed"),
    },
  ];
}
