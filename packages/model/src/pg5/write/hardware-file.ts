import { DEFAULT_LAST_TIMER, DEFAULT_TIME_BASE_MS } from "@pcd-sdk/core/internal";
import type { Cpu } from "@pcd-sdk/device-catalog";
import { BAUD_RATES } from "@pcd-sdk/isa";
import { CHANNEL_DEFAULTS, type Channel, PROFI_BAUD_RATES, type SerialChannel } from "../../types/channel.ts";
import type { BuildSettings, Device, OnlineSettings } from "../../types/device.ts";
import { DEFAULT_UDP_PORT, groupsToBits, RANGE_KEYS, SERIAL_MODES } from "../tables.ts";
import { type Groups, type Values, writeIni } from "./text.ts";

/** The `.5hw`: build options, online settings, and a summary of the configuration. */
export function writeHardwareFile(device: Device, cpu: Cpu): string {
  const { memory = {}, channels = [] } = device;
  return writeIni({
    General: { Version: 2 },
    Pcd: {
      PcdType: cpu.pg5Type,
      SystemID: cpu.type.split(".")[1],
      NumberOfCpus: 1,
      CodeTextMemSize: memory.programKb ?? cpu.memory.programKb,
      ExtenMemSize: memory.extensionKb ?? 0,
    },
    MediaAssignment: buildValues(device.build ?? {}, cpu),
    ...serialSections(device),
    ...networkSections(channels),
    ...(device.online && onlineSections(device.online)),
  });
}

function buildValues(
  {
    lastTimer = DEFAULT_LAST_TIMER,
    timeBaseMs = DEFAULT_TIME_BASE_MS,
    volatileFlags = 0,
    callSequentialBlocks = true,
    dynamicRanges = {},
  }: BuildSettings,
  { limits }: Cpu,
): Values {
  const ranges = RANGE_KEYS.flatMap(([kind, stem]) => [
    [`${stem}First`, dynamicRanges[kind]?.first],
    [`${stem}Last`, dynamicRanges[kind]?.last],
  ]);
  return {
    BuildAllRequired: true,
    ...Object.fromEntries(ranges),
    LastTimer: lastTimer,
    TimerTimebase: timeBaseMs,
    HasVolFlags: volatileFlags > 0,
    LastVolFlag: Math.max(0, volatileFlags - 1),
    AutoCallSBs: callSequentialBlocks,
    ExtendedCOBPBFB: limits.cobs > 16,
    RF64K: limits.flags > 8192,
  };
}

function lineValues(channel: SerialChannel | undefined): Values {
  const {
    baud = CHANNEL_DEFAULTS.baud,
    mode = CHANNEL_DEFAULTS.mode,
    tsDelayMs = 0,
    tnDelayMs = 0,
    timeoutMs = 0,
  } = channel ?? {};
  return {
    BaudRate: BAUD_RATES.indexOf(baud),
    Mode: SERIAL_MODES.indexOf(mode),
    TsDelay: tsDelayMs,
    TnDelay: tnDelayMs,
    Timeout: timeoutMs,
  };
}

function gatewayValues(used: string, channel: Channel | undefined): Values {
  const {
    firstStation = CHANNEL_DEFAULTS.firstStation,
    lastStation = CHANNEL_DEFAULTS.lastStation,
    timeoutMs = 0,
  } = channel?.gateway ?? {};
  return { [used]: channel?.gateway !== undefined, FromStn: firstStation, ToStn: lastStation, Timeout: timeoutMs };
}

function serialSections({ station, channels = [] }: Device): Groups {
  const lines = channels.filter(
    (channel): channel is SerialChannel => channel.kind === "serial" || channel.kind === "modem",
  );
  const master = lines.find(({ gateway }) => gateway);
  const slave = lines.find(({ kind, gateway }) => kind === "serial" && !gateway);
  const dialled = lines.find(({ kind }) => kind === "modem");
  const ports = (channel: SerialChannel | undefined): string => `${channel?.channel ?? -1},-1,-1,-1,-1,-1,-1`;
  const { name = "", init = "", reset = "" } = dialled?.modem ?? {};
  const modem = { ModemUsed: dialled !== undefined, ModemName: name, ModemInit: init, ModemReset: reset };
  return {
    SbusPgu: {
      SbusUsed: station !== undefined,
      Station: station ?? 0,
      SerialUsed: slave !== undefined,
      PguPorts: ports(slave),
      ...lineValues(slave),
      ...modem,
    },
    SbusModem: { ModemPorts: ports(dialled), ...lineValues(dialled) },
    SbusGateway: { MasterPort: master?.channel ?? 0, ...lineValues(master), ...gatewayValues("GatewayUsed", master) },
  };
}

function networkSections(channels: readonly Channel[]): Groups {
  const ether = channels.find((channel) => channel.kind === "ether");
  const profi = channels.find((channel) => channel.kind === "profi");
  return {
    ProfiSbusGway: gatewayValues("ProfiSbusGwayUsed", profi),
    TcpipGway: gatewayValues("TcpipGwayUsed", ether),
    IPModule: ether && {
      IPModuleUsed: true,
      IPPguPort: ether.pgu ?? true,
      IPDHCP: ether.dhcp ?? false,
      IPNode: ether.ipNode,
      IPAddress: ether.ipAddress,
      IPSubnetMask: ether.subnetMask ?? CHANNEL_DEFAULTS.subnetMask,
      IPGateway: ether.router ?? "0.0.0.0",
      IPClientFlags: groupsToBits(ether.clientGroups ?? CHANNEL_DEFAULTS.groups),
      IPServerFlags: groupsToBits(ether.serverGroups ?? CHANNEL_DEFAULTS.groups),
    },
    ProfiSbus1: profi && {
      Enabled: true,
      PguPort: profi.pgu ?? true,
      Slave: profi.slave ?? true,
      SlotNumber: profi.channel,
      FDLAdds: profi.address,
      BaudRate: PROFI_BAUD_RATES.indexOf(profi.baud ?? CHANNEL_DEFAULTS.profiBaud),
    },
  };
}

/** Undefined for a URL that is not Ether-S-Bus, the one kind whose form in a `.5hw` is known. */
export function onlineSections({ url, timeoutMs = 0, retries }: OnlineSettings): Groups | undefined {
  const [, host, port = DEFAULT_UDP_PORT, station] =
    /^udp:\/\/([\w.-]+)(?::(\d+))?\/?(?:\?station=(\d+))?$/i.exec(url) ?? [];
  if (host === undefined) return undefined;
  return {
    GoOnline: {
      Version: 1,
      Channel: "SOCKET",
      Cpu: 0,
      Station: station ?? 0,
      AutoStation: station === undefined,
      Retry: retries,
      DeviceName: host,
    },
    Channel: { Type: 6, Version: 1, TcpPort: port, Timout: timeoutMs, Channel: "SOCKET" },
  };
}
