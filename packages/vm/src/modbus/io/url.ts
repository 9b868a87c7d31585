import { parseUrl, type RtsLevel } from "@pcd-sdk/sbus";
import { checkQuery, parseQuery, refuse } from "@pcd-sdk/sbus/internal";
import type { ModbusPartner } from "../partner.ts";
import type { Framing } from "../protocol/frames.ts";

export interface SocketUrl {
  readonly kind: "tcp" | "udp";
  readonly host: string;
  readonly port: number;
}

export interface SerialUrl {
  readonly kind: "serial";
  readonly path: string;
  readonly baud: number;
  readonly dataBits: 7 | 8;
  readonly parity: "none" | "even" | "odd";
  readonly stopBits: 1 | 2;
  readonly rts: RtsLevel | undefined;
}

/** A Modbus URL, taken apart. */
export type ModbusUrl = (SocketUrl | SerialUrl) & {
  /** As it was written. */
  readonly text: string;
  readonly framing: Framing;
  /** The requests that a client channel sends there. */
  readonly partner: ModbusPartner;
};

type Query = Partial<Omit<SerialUrl, "kind" | "path"> & ModbusPartner & { mode: Framing }>;

const URL_PARTS = /^(?:modbus\+)?(tcp|udp|serial):\/\/([^?]*?)(:\d+)?\/?(\?.*)?$/i;
const DEFAULT_PORT = ":502";
/** Those of the serial line specification. */
const DEFAULT_LINE = { baud: 19_200, dataBits: 8, parity: "even", stopBits: 1, rts: undefined } as const;
const CHOICES = { mode: ["rtu", "ascii"], parity: ["none", "even", "odd"], stopBits: [1, 2], rts: ["high", "low"] };
const SERIAL_PARAMETERS = ["baud", "dataBits", "parity", "stopBits", "rts"];
const PARTNER_PARAMETERS = ["unit", "ipAddress"];

/** Where an endpoint may be S-Bus too, one for Modbus says so in its scheme. */
export function isModbusUrl(endpoint: unknown): boolean {
  return /^\s*modbus/i.test(String(endpoint));
}

/** Hosts and ports are written as for S-Bus. Throws `sbus/invalid-url`. */
export function parseModbusUrl(url: string, role: "server" | "client"): ModbusUrl {
  const text = url.trim();
  const [, scheme, target, port, search] = URL_PARTS.exec(text) ?? [];
  if (scheme === undefined) refuse(`"${text}" must start with modbus+tcp://, modbus+udp:// or modbus+serial://`);
  const isSerial = scheme.toLowerCase() === "serial";
  const place = parseUrl(`${scheme}://${target}${port ?? (isSerial || target === "" ? "" : DEFAULT_PORT)}`);
  const known = ["mode", ...(isSerial ? SERIAL_PARAMETERS : []), ...(role === "client" ? PARTNER_PARAMETERS : [])];
  const query = parseQuery(search);
  const dataBits = "mode" in query && query.mode === "ascii" ? [7, 8] : [8];
  const rules = {
    known,
    choices: { ...CHOICES, dataBits },
    ranges: { unit: [0, 255], baud: [110, 12_000_000] },
  } as const;
  const { mode, unit, ipAddress, ...line }: Query = checkQuery("this Modbus URL", query, rules);
  const partner = { unit, ipAddress: ipAddress?.toString() };
  const common = { text, framing: mode ?? (isSerial ? "rtu" : "mbap"), partner } as const;
  if ("host" in place) return { ...common, kind: place.kind, host: place.host, port: place.port };
  return { ...common, kind: "serial", path: "path" in place ? place.path : "", ...DEFAULT_LINE, ...line };
}

/** The URL as it was written, with the host and the port that are listened on. */
export function withPort({ text, host }: ModbusUrl & SocketUrl, port: number): string {
  return text.replace(/(?<=:\/\/)[^?]*/, `${host.includes(":") ? `[${host}]` : host}:${port}`);
}
