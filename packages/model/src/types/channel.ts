/** Makes a channel the master to which telegrams for other stations are passed on. */
export interface Gateway {
  /** Default 0. */
  readonly firstStation?: number;
  /** Default 253. */
  readonly lastStation?: number;
  readonly timeoutMs?: number;
}

/** What every channel has. */
export interface ChannelBase {
  /** The full protocol, with run, stop and download. Default true. */
  readonly pgu?: boolean;
  /** Names the cable or network, where a project has several of one kind. */
  readonly network?: string;
  readonly gateway?: Gateway;
}

/** The modem on a channel. */
export interface Modem {
  readonly name?: string;
  readonly init?: string;
  readonly reset?: string;
}

/** S-Bus on a serial line or a modem. With a `gateway` the channel is a master, otherwise a slave. */
export interface SerialChannel extends ChannelBase {
  readonly kind: "serial" | "modem";
  readonly channel: number;
  /** Default 9600. */
  readonly baud?: number;
  /** Default `data`. */
  readonly mode?: "data" | "parity" | "break";
  readonly timeoutMs?: number;
  /** The training sequence delay. */
  readonly tsDelayMs?: number;
  /** The turnaround delay. */
  readonly tnDelayMs?: number;
  readonly modem?: Modem;
}

/** S-Bus on Profibus FDL. */
export interface ProfiChannel extends ChannelBase {
  readonly kind: "profi";
  readonly channel: number;
  /** The FDL address. */
  readonly address: number;
  /** Default 187500. */
  readonly baud?: number;
  /** The bus timing. Default `s-net`. */
  readonly profile?: "s-net" | "dp";
  /** Whether it answers other masters. Default true. */
  readonly slave?: boolean;
}

/** S-Bus on Ethernet. */
export interface EtherChannel extends ChannelBase {
  readonly kind: "ether";
  /** Default 9. */
  readonly channel?: number;
  readonly ipAddress: string;
  /** The number by which programs of other stations reach this one. */
  readonly ipNode: number;
  /** Default 255.255.255.0. */
  readonly subnetMask?: string;
  readonly router?: string;
  readonly dhcp?: boolean;
  /** Whether it answers other masters. Default true. */
  readonly slave?: boolean;
  /** The network groups whose servers enter this device's IP node table. Default group 0. */
  readonly clientGroups?: readonly number[];
  /** The network groups that it serves. Default group 0. */
  readonly serverGroups?: readonly number[];
}

/** A communication channel that the configuration opens. */
export type Channel = SerialChannel | ProfiChannel | EtherChannel;

/** A station outside the project, for the IP node table. */
export interface IpNode {
  readonly node: number;
  readonly ipAddress: string;
  readonly station?: number;
}

export const CHANNEL_DEFAULTS = {
  etherChannel: 9,
  subnetMask: "255.255.255.0",
  groups: [0] as readonly number[],
  baud: 9600,
  mode: "data",
  profiBaud: 187_500,
  profile: "s-net",
  firstStation: 0,
  lastStation: 253,
} as const;

export const PROFI_BAUD_RATES: readonly number[] = [
  9600, 19_200, 31_250, 45_450, 93_750, 187_500, 500_000, 1_500_000, 3_000_000, 6_000_000, 12_000_000,
];

export function channelNumber(channel: Channel): number {
  return channel.channel ?? CHANNEL_DEFAULTS.etherChannel;
}
