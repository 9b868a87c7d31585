import {
  CHANNEL_DEFAULTS,
  type Channel,
  channelNumber,
  type EtherChannel,
  type ProfiChannel,
  type SerialChannel,
} from "../../types/channel.ts";
import { groupsToBits } from "../tables.ts";
import type { Groups } from "./text.ts";

/** The names that PG5 gives a PCD3's serial ports, by channel. */
const SERIAL_PORTS: Readonly<Record<number, string>> = { 0: "rs232", 2: "rs485/snet", 3: "rs422/rs485" };

/** The name and the properties of the port in a `.saiadev` that carries a channel. */
export function portOf(channel: Channel): { name: string; properties: Groups } {
  if (channel.kind === "ether") return { name: "ethernet", properties: etherProperties(channel) };
  const name = SERIAL_PORTS[channel.channel] ?? `port${channel.channel}`;
  return { name, properties: channel.kind === "profi" ? profiProperties(channel) : serialProperties(channel) };
}

function gatewayProperties(channel: Channel, bus: string): Groups {
  const {
    firstStation = CHANNEL_DEFAULTS.firstStation,
    lastStation = CHANNEL_DEFAULTS.lastStation,
    timeoutMs = 0,
  } = channel.gateway ?? {};
  return {
    [`gateway${bus}`]: {
      [bus === "serialsbus" ? "portgateway" : "channelgateway"]: channelNumber(channel),
      [`enabledgateway${bus}`]: channel.gateway !== undefined,
      [`firststn${bus}`]: firstStation,
      [`laststn${bus}`]: lastStation,
      [`timeout${bus}`]: bus === "serialsbus" && timeoutMs === 0 ? undefined : timeoutMs,
    },
  };
}

function serialProperties(channel: SerialChannel): Groups {
  const { kind, channel: port, pgu = true, gateway, modem = {}, timeoutMs = 0, tsDelayMs = 0, tnDelayMs = 0 } = channel;
  const { mode = CHANNEL_DEFAULTS.mode, baud = CHANNEL_DEFAULTS.baud } = channel;
  return {
    serialsbus: { port, enabledserialsbus: kind === "serial" && !gateway, pguserialsbus: pgu },
    modem:
      kind === "modem"
        ? {
            portmodem: port,
            enabledmodem: true,
            pgumodem: pgu,
            modemname: modem.name,
            modeminit: modem.init,
            modemreset: modem.reset,
          }
        : undefined,
    ...gatewayProperties(channel, "serialsbus"),
    timingserialsbus: {
      mode,
      baudrateserialsbus: baud,
      timeoutserialsbus: timeoutMs,
      tsdelay: tsDelayMs,
      tndelay: tnDelayMs,
    },
  };
}

function profiProperties(profi: ProfiChannel): Groups {
  const {
    channel,
    address,
    pgu = true,
    slave = true,
    baud = CHANNEL_DEFAULTS.profiBaud,
    profile = CHANNEL_DEFAULTS.profile,
  } = profi;
  return {
    profisbus: {
      channel,
      enabledprofisbus: true,
      pguprofisbus: pgu,
      slaveprofisbus: slave,
      address,
      baudrateprofisbus: baud,
      busprofile: profile,
    },
    ...gatewayProperties(profi, "profisbus"),
  };
}

function etherProperties(ether: EtherChannel): Groups {
  const {
    ipAddress,
    ipNode,
    subnetMask = CHANNEL_DEFAULTS.subnetMask,
    router = "0.0.0.0",
    dhcp = false,
    pgu = true,
    slave = true,
  } = ether;
  const channel = channelNumber(ether);
  const networkgroups = [ether.clientGroups, ether.serverGroups]
    .map((groups) => groupsToBits(groups ?? CHANNEL_DEFAULTS.groups))
    .join(";");
  return {
    tcpip: {
      channel,
      enabledtcpip: true,
      ipaddress: ipAddress,
      subnetmask: subnetMask,
      defaultrouter: router,
      enableddhcp: dhcp,
    },
    ethersbus: {
      ethersbuschannel: channel,
      ethersbusenabled: true,
      ipnode: ipNode,
      pgutcpip: pgu,
      slavetcpip: slave,
      networkgroups,
    },
    ...gatewayProperties(ether, "tcpip"),
  };
}
