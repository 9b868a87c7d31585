import type { ProgramChannel, ProgramDevice } from "@pcd-sdk/isa";
import { createFdlFraming, FRAMINGS, type Framing } from "@pcd-sdk/sbus";

/** How telegrams are framed: on Ethernet, on Profibus, or in one of the four serial modes. */
export type LinkProtocol = "ether" | "profi" | "data" | "secure" | "parity" | "break";

/** How a channel speaks S-Bus. */
export interface Link {
  readonly protocol: LinkProtocol;
  readonly baud: number;
  /** The channel's own Profibus address. 0 on other networks. */
  readonly address: number;
}

/** A request on its way out of a channel. */
export interface Packet {
  readonly channel: number;
  readonly link: Link;
  /** The IP node or the Profibus address of the partner. */
  readonly to: number;
  readonly bytes: Uint8Array;
}

export const MAX_CHANNEL = 255;
export const MAX_FDL_ADDRESS = 126;
export const ETHER_LINK: Link = { protocol: "ether", baud: 100_000_000, address: 0 };
export const PROFI_LINK: Link = { protocol: "profi", baud: 187_500, address: 0 };

const NETWORK_TIMEOUT_MS = 500;
/** From this baud rate up: the timeout in data mode, and that in parity and break mode. */
const SERIAL_TIMEOUTS_MS = [
  [19_200, 300, 200],
  [9600, 375, 250],
  [4800, 750, 500],
  [2400, 1500, 1000],
  [1200, 3000, 2000],
  [600, 4500, 3000],
  [300, 7500, 5000],
  [150, 15_000, 9000],
] as const;
const SLOWEST_TIMEOUT_MS = 15_000;

export function configuredChannel(device: ProgramDevice | undefined, channel: number): ProgramChannel | undefined {
  return device?.channels?.find((candidate) => candidate.channel === channel);
}

export function linkOf(channel: ProgramChannel): Link {
  if (channel.kind === "ether") return ETHER_LINK;
  if (channel.kind === "profi") return { protocol: "profi", baud: channel.baud, address: channel.address };
  return { protocol: channel.mode, baud: channel.baud, address: 0 };
}

export function framingOf({ protocol, address }: Link, to: number): Framing {
  return protocol === "profi" ? createFdlFraming({ master: address, slave: to }) : FRAMINGS[protocol];
}

export function defaultTimeoutMs({ protocol, baud }: Link): number {
  if (protocol === "ether" || protocol === "profi") return NETWORK_TIMEOUT_MS;
  const isMarked = protocol === "parity" || protocol === "break";
  return SERIAL_TIMEOUTS_MS.find(([least]) => baud >= least)?.[isMarked ? 2 : 1] ?? SLOWEST_TIMEOUT_MS;
}

/** How long the bytes take on the wire, with their start, stop and parity bits. */
export function wireTimeUs({ protocol, baud }: Link, bytes: number): number {
  const bitsPerByte = protocol === "parity" || protocol === "profi" ? 11 : 10;
  return Math.ceil((bytes * bitsPerByte * 1e6) / baud);
}
