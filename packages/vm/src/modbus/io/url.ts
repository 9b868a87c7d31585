import { PcdError } from "@pcd-sdk/core";
import { parseUrl, type RtsLevel } from "@pcd-sdk/sbus";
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

const URL_PARTS = /^(?:modbus\+)?(tcp|udp|serial):\/\/([^?]*?)(:\d+)?\/?(\?.*)?$/i;
const DEFAULT_PORT = ":502";
/** With even parity, the default of the serial line specification. */
const DEFAULT_BAUD = 19_200;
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
  const query = new Query(search, known);
  const common = {
    text,
    framing: query.choice("mode", ["rtu", "ascii"] as const) ?? (isSerial ? "rtu" : "mbap"),
    partner: { unit: query.number("unit", 0, 255), ipAddress: query.text("ipAddress") },
  } as const;
  if ("host" in place) return { ...common, kind: place.kind, host: place.host, port: place.port };
  return {
    ...common,
    kind: "serial",
    path: "path" in place ? place.path : "",
    baud: query.number("baud", 110, 12_000_000) ?? DEFAULT_BAUD,
    dataBits: query.choice("dataBits", common.framing === "ascii" ? ([7, 8] as const) : ([8] as const)) ?? 8,
    parity: query.choice("parity", ["none", "even", "odd"] as const) ?? "even",
    stopBits: query.choice("stopBits", [1, 2] as const) ?? 1,
    rts: query.choice("rts", ["high", "low"] as const),
  };
}

/** The URL as it was written, with the host and the port that are listened on. */
export function withPort({ text, host }: ModbusUrl & SocketUrl, port: number): string {
  return text.replace(/(?<=:\/\/)[^?]*/, `${host.includes(":") ? `[${host}]` : host}:${port}`);
}

class Query {
  readonly #fields: URLSearchParams;

  constructor(search: string | undefined, known: readonly string[]) {
    this.#fields = new URLSearchParams(search);
    for (const name of this.#fields.keys()) {
      if (!known.includes(name)) refuse(`this Modbus URL has no parameter "${name}", only ${known.join(", ")}`);
      if (this.#fields.getAll(name).length > 1) refuse(`${name} is given twice`);
    }
  }

  text(name: string): string | undefined {
    return this.#fields.get(name) ?? undefined;
  }

  choice<Choice extends string | number>(name: string, choices: readonly Choice[]): Choice | undefined {
    const text = this.text(name);
    if (text === undefined) return undefined;
    const choice = choices.find((candidate) => String(candidate) === text);
    return choice ?? refuse(`${name} must be one of ${choices.join(", ")}, not "${text}"`);
  }

  number(name: string, min: number, max: number): number | undefined {
    const text = this.text(name);
    if (text === undefined) return undefined;
    const isInRange = /^\d+$/.test(text) && Number(text) >= min && Number(text) <= max;
    return isInRange ? Number(text) : refuse(`${name} must be ${min} to ${max}, not "${text}"`);
  }
}

function refuse(cause: string): never {
  throw new PcdError("sbus/invalid-url", `The connection is not valid: ${cause}`);
}
