import { PcdError } from "@pcd-sdk/core";
import { ETHER_PORT } from "../framing/ether.ts";

/** How the start of a serial telegram is marked. */
export type SerialMode = "data" | "secure" | "parity" | "break";

/** The level of RTS while a port sends, for an RS-485 adapter that does not turn its driver on by itself. */
export type RtsLevel = "high" | "low";

/** The parameters of a URL. Times that end in `Bits` are bit times of the PROFIBUS line. */
export interface LinkSettings {
  readonly station?: number;
  /** Default 9600, or 187500 for Profi-S-Bus. For a TCP serial server it is the speed of the line behind it. */
  readonly baud?: number;
  /** Default `data`. A server in either data mode answers both. */
  readonly mode?: SerialMode;
  /** How long the line rests after a plain answer has failed to come. By default only that station does, for a timeout. */
  readonly guardMs?: number;
  /** The pause before sending on a half-duplex line. Default: by baud rate. */
  readonly turnaroundMs?: number;
  /** Serial ports: RTS has this level while sending, and the other one in between. Default: it is not switched. */
  readonly rts?: RtsLevel;
  /** Profi-S-Bus: our own FDL address. Default 0 for a client, and the station number for a server. */
  readonly address?: number;
  /** Profi-S-Bus: the FDL address that all requests go to, such as a gateway. Default: the station number. */
  readonly peer?: number;
  /** Profi-S-Bus: the service access point. */
  readonly sap?: number;
  /** Profi-S-Bus: the highest address at which other masters are sought. */
  readonly highestAddress?: number;
  /** Profi-S-Bus: the number of token rounds between two such probes. */
  readonly gapFactor?: number;
  readonly slotBits?: number;
  readonly minTsdrBits?: number;
  readonly maxTsdrBits?: number;
  readonly quietBits?: number;
  readonly setupBits?: number;
}

/** A connection URL, taken apart. */
export type SbusUrl = LinkSettings &
  (
    | { readonly kind: "udp" | "tcp"; readonly host: string; readonly port: number }
    | { readonly kind: "serial" | "profi"; readonly path: string }
    | { readonly kind: "usb"; readonly vendorId: number; readonly productId: number; readonly serialNumber?: string }
  );

export const RTS_LEVELS: readonly RtsLevel[] = ["high", "low"];

const CHOICES: Readonly<Record<"mode" | "rts", readonly string[]>> = {
  mode: ["data", "secure", "parity", "break"],
  rts: RTS_LEVELS,
};

/** `COM10` or `\\.\COM10`, with what a URL or a habit of DOS puts around it. */
const WINDOWS_PORT = /^\/?((?:[\\/]{2}\.[\\/])?COM\d+):?\/?$/i;

const RANGES: Readonly<Record<Exclude<keyof LinkSettings, keyof typeof CHOICES>, readonly [number, number]>> = {
  station: [0, 255],
  baud: [110, 12_000_000],
  guardMs: [0, 600_000],
  turnaroundMs: [0, 15_000],
  address: [0, 126],
  peer: [0, 126],
  sap: [0, 62],
  highestAddress: [1, 126],
  gapFactor: [1, 100],
  slotBits: [37, 10_000_000],
  minTsdrBits: [11, 65_535],
  maxTsdrBits: [11, 65_535],
  quietBits: [0, 255],
  setupBits: [0, 255],
};

const LINE = ["station", "baud", "mode", "guardMs", "turnaroundMs"];
const PARAMETERS: Readonly<Record<SbusUrl["kind"], readonly string[]>> = {
  udp: ["station"],
  tcp: LINE,
  serial: [...LINE, "rts"],
  usb: ["station", "mode", "guardMs"],
  profi: [...Object.keys(RANGES).filter((name) => !name.endsWith("Ms")), "rts"],
};

/** Throws `sbus/invalid-url` for a setting that the kind of link lacks, or that is out of range. */
export function checkSettings(kind: SbusUrl["kind"], settings: object): LinkSettings {
  return checkQuery(kind, settings, { known: PARAMETERS[kind], choices: CHOICES, ranges: RANGES });
}

/** What the query of a URL may hold. A known parameter with neither choices nor a range takes any text. */
export interface QueryRules {
  readonly known: readonly string[];
  readonly choices: Readonly<Record<string, readonly (string | number)[]>>;
  readonly ranges: Readonly<Record<string, readonly [number, number]>>;
}

export function checkQuery(subject: string, settings: object, { known, choices, ranges }: QueryRules): object {
  for (const [name, value] of Object.entries(settings)) {
    if (value === undefined) continue;
    if (!known.includes(name)) refuse(`${subject} has no parameter "${name}", only ${known.join(", ")}`);
    const [allowed, range] = [choices[name], ranges[name]];
    if (allowed && !allowed.includes(value)) refuse(`${name} must be one of ${allowed.join(", ")}, not "${value}"`);
    if (range && !(Number.isInteger(value) && value >= range[0] && value <= range[1]))
      refuse(`${name} must be ${range.join(" to ")}, not "${value}"`);
  }
  return settings;
}

/**
 * Reads `udp://host[:5050]`, `tcp://host:port`, `serial:///dev/ttyUSB0`, `serial://COM3`, `profi:///dev/ttyUSB0` or
 * `usb://vendor:product[/serial number]`, each with {@link LinkSettings} as its query. Throws `sbus/invalid-url`.
 */
export function parseUrl(url: string): SbusUrl {
  const [, scheme = "", target = "", query] = /^(\w+):\/\/([^?]*)(?:\?(.*))?$/.exec(String(url).trim()) ?? [];
  const kind = scheme.toLowerCase() as SbusUrl["kind"];
  if (!Object.hasOwn(PARAMETERS, kind)) {
    refuse(`"${url}" must start with udp://, tcp://, serial://, profi:// or usb://, as in udp://127.0.0.1?station=10`);
  }
  const settings = checkSettings(kind, parseQuery(query));
  if (kind === "udp" || kind === "tcp") return { kind, ...parseHostPort(kind, target), ...settings };
  if (kind === "usb") return { kind, ...parseUsbDevice(target), ...settings };
  if (target === "") refuse(`${kind}:// needs a port, such as ${kind}:///dev/ttyUSB0 or ${kind}://COM3`);
  return { kind, path: decode(target).replace(WINDOWS_PORT, "$1"), ...settings };
}

export function formatUrl(url: SbusUrl): string {
  const given = Object.entries(url).filter(
    ([name, value]) => PARAMETERS[url.kind].includes(name) && value !== undefined,
  );
  const query = given.map((entry) => entry.join("=")).join("&");
  return `${url.kind}://${formatTarget(url)}${query && `?${query}`}`;
}

function formatTarget(url: SbusUrl): string {
  if ("host" in url) return `${url.host.includes(":") ? `[${url.host}]` : url.host}:${url.port}`;
  if ("path" in url) return url.path.replace(/[%? ]/g, encodeURIComponent);
  const ids = [url.vendorId, url.productId].map((id) => id.toString(16).padStart(4, "0")).join(":");
  return url.serialNumber === undefined ? ids : `${ids}/${encodeURIComponent(url.serialNumber)}`;
}

export function parseQuery(query: string | undefined): object {
  const settings = new Map<string, string | number>();
  for (const [name, text] of new URLSearchParams(query)) {
    if (settings.has(name)) refuse(`${name} is given twice`);
    settings.set(name, /^\d+$/.test(text) ? Number(text) : text);
  }
  return Object.fromEntries(settings);
}

function parseHostPort(kind: "udp" | "tcp", target: string): { host: string; port: number } {
  const [, bracketed, name, digits] = /^(?:\[([\da-f:.]+(?:%\w+)?)\]|([\w.-]+))?(?::(\d+))?\/?$/i.exec(target) ?? [];
  const port = digits === undefined ? ETHER_PORT : Number(digits);
  const host = bracketed ?? name ?? (digits === undefined ? undefined : "127.0.0.1");
  if (host === undefined || port > 65535) refuse(`"${target}" is not a host with a port from 0 to 65535`);
  if (kind === "tcp" && digits === undefined) refuse("tcp:// needs the port of the serial server");
  return { host, port };
}

function parseUsbDevice(target: string): { vendorId: number; productId: number; serialNumber?: string } {
  const [, vendor, product, serial] = /^([\da-f]{4}):([\da-f]{4})(?:\/(.+)?)?$/i.exec(target) ?? [];
  if (!vendor || !product) refuse("usb:// needs the vendor and product id in hex, such as usb://1234:abcd");
  const ids = { vendorId: Number.parseInt(vendor, 16), productId: Number.parseInt(product, 16) };
  return serial === undefined ? ids : { ...ids, serialNumber: decode(serial) };
}

function decode(text: string): string {
  try {
    return decodeURIComponent(text);
  } catch {
    return refuse(`"${text}" has a broken % escape`);
  }
}

export function refuse(cause: string): never {
  throw new PcdError("sbus/invalid-url", `The connection is not valid: ${cause}`);
}
