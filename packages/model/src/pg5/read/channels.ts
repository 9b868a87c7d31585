import {
  CHANNEL_DEFAULTS,
  type Channel,
  type EtherChannel,
  type Gateway,
  type ProfiChannel,
  type SerialChannel,
} from "../../types/channel.ts";
import { bitsToGroups } from "../tables.ts";
import { type Sections, type Settings, unless } from "./settings.ts";

/** The channels that one port of a `.saiadev` has switched on. */
export function readPortChannels(port: Sections): Channel[] {
  return [readSerial(port), readProfi(port), readEther(port)].filter((channel) => channel !== undefined);
}

export function gatewayOf(first: number | undefined, last: number | undefined, timeoutMs: number | undefined): Gateway {
  return {
    firstStation: unless<number>(CHANNEL_DEFAULTS.firstStation, first),
    lastStation: unless<number>(CHANNEL_DEFAULTS.lastStation, last),
    timeoutMs: unless(0, timeoutMs),
  };
}

export function groupsOf(bits: number | undefined): readonly number[] | undefined {
  return bits === undefined || Number.isNaN(bits) ? undefined : unless(CHANNEL_DEFAULTS.groups, bitsToGroups(bits));
}

function readGateway(port: Sections, bus: string): Gateway | undefined {
  const settings = port.get(`gateway${bus}`);
  if (!settings.flag(`enabledgateway${bus}`)) return undefined;
  return gatewayOf(
    settings.number(`firststn${bus}`),
    settings.number(`laststn${bus}`),
    settings.number(`timeout${bus}`),
  );
}

function readSerial(port: Sections): SerialChannel | undefined {
  const [serial, modem, timing] = [port.get("serialsbus"), port.get("modem"), port.get("timingserialsbus")];
  const gateway = readGateway(port, "serialsbus");
  const [isSlave, isModem] = [serial.flag("enabledserialsbus"), modem.flag("enabledmodem")];
  const channel =
    serial.number("port") ?? modem.number("portmodem") ?? port.get("gatewayserialsbus").number("portgateway");
  if (channel === undefined || !(isSlave || isModem || gateway)) return undefined;
  return {
    kind: isModem ? "modem" : "serial",
    channel,
    baud: unless<number>(CHANNEL_DEFAULTS.baud, timing.number("baudrateserialsbus")),
    // The schema refuses any other word later.
    mode: unless<string>(CHANNEL_DEFAULTS.mode, timing.text("mode")?.toLowerCase()) as SerialChannel["mode"],
    timeoutMs: unless(0, timing.number("timeoutserialsbus")),
    tsDelayMs: unless(0, timing.number("tsdelay")),
    tnDelayMs: unless(0, timing.number("tndelay")),
    modem: isModem ? readModem(modem) : undefined,
    pgu: unless(true, isModem ? modem.flag("pgumodem") : serial.flag("pguserialsbus")),
    gateway,
  };
}

/** The `.5hw` has the same keys. */
export function readModem(settings: Settings): SerialChannel["modem"] {
  return unless(
    {},
    { name: settings.text("modemname"), init: settings.text("modeminit"), reset: settings.text("modemreset") },
  );
}

function readProfi(port: Sections): ProfiChannel | undefined {
  const settings = port.get("profisbus");
  if (!settings.flag("enabledprofisbus")) return undefined;
  return {
    kind: "profi",
    channel: settings.number("channel") ?? Number.NaN,
    address: settings.number("address") ?? 0,
    baud: unless<number>(CHANNEL_DEFAULTS.profiBaud, settings.number("baudrateprofisbus")),
    profile: unless<string>(
      CHANNEL_DEFAULTS.profile,
      settings.text("busprofile")?.toLowerCase(),
    ) as ProfiChannel["profile"],
    slave: unless(true, settings.flag("slaveprofisbus")),
    pgu: unless(true, settings.flag("pguprofisbus")),
    gateway: readGateway(port, "profisbus"),
  };
}

function readEther(port: Sections): EtherChannel | undefined {
  const [ip, sbus] = [port.get("tcpip"), port.get("ethersbus")];
  if (!ip.flag("enabledtcpip")) return undefined;
  // Files without a category of its own keep Ether-S-Bus among the TCP/IP settings.
  const bus = port.has("ethersbus") ? sbus : ip;
  const [client, server] = bus.text("networkgroups")?.split(";").map(Number) ?? [];
  return {
    kind: "ether",
    channel: unless<number>(CHANNEL_DEFAULTS.etherChannel, ip.number("channel")),
    ipAddress: ip.text("ipaddress") ?? "0.0.0.0",
    ipNode: bus.number("ipnode") ?? 0,
    subnetMask: unless<string>(CHANNEL_DEFAULTS.subnetMask, ip.text("subnetmask")),
    router: unless("0.0.0.0", ip.text("defaultrouter")),
    dhcp: [ip.flag("enableddhcp"), port.get("dhcp").flag("dhcpenable")].includes(true) || undefined,
    slave: bus.flag("ethersbusenabled") === false ? false : unless(true, bus.flag("slavetcpip")),
    clientGroups: groupsOf(client),
    serverGroups: groupsOf(server),
    pgu: unless(true, bus.flag("pgutcpip")),
    gateway: readGateway(port, "tcpip"),
  };
}
