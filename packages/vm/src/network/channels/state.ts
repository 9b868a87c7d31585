// The communication part of a machine's state: plain JSON data, with times in microseconds.
import type { Link } from "./link.ts";

/** What every assigned channel has. */
export interface ChannelBase {
  readonly number: number;
  /** The cells of the first diagnostic flag and of the diagnostic register. */
  readonly flags: number;
  readonly register: number;
}

/** Where the answer to a read goes. */
export type Landing =
  | { readonly kind: "cells"; readonly cell: number }
  | { readonly kind: "db"; readonly db: number; readonly element: number }
  | { readonly kind: "clock" };

/** An STXM or SRXM that has not ended. */
export interface Transfer {
  readonly station: number;
  /** The IP node or Profibus address. */
  readonly to: number;
  readonly sequence: number;
  readonly body: readonly number[];
  readonly landing: Landing | null;
  attempts: number;
  dueUs: number;
}

export interface MasterChannel extends ChannelBase {
  readonly role: "master";
  readonly link: Link;
  /** The cell of the register that names the partner. */
  readonly partner: number;
  readonly timeoutUs: number;
  transfer: Transfer | null;
}

export interface SlaveChannel extends ChannelBase {
  readonly role: "slave";
  readonly link: Link;
  /** Telegrams for other stations go on to the gateway's master channel. */
  readonly forwards: boolean;
}

export type Handshake = "none" | "rts-cts" | "xon-xoff" | "echo";

export interface CharacterChannel extends ChannelBase {
  readonly role: "characters";
  readonly handshake: Handshake;
  readonly characterUs: number;
  /** The bits of a byte that the line carries. */
  readonly mask: number;
  readonly receiveSize: number;
  readonly sendSize: number;
  readonly received: number[];
  readonly sending: number[];
  /** How many of the characters in `sending` go out before the text of an STXT has ended. */
  textLeft: number;
  /** The partner has sent XOFF. */
  paused: boolean;
  /** When the character that is on the line ends. */
  receiveDueUs: number | null;
  sendDueUs: number | null;
}

/** A channel that SASI has assigned. It lasts until the next cold start. */
export type AssignedChannel = MasterChannel | SlaveChannel | CharacterChannel;

/** The connector of a channel, which outlasts restarts. */
export interface PortState {
  /** What the host has fed and the PCD has yet to receive. */
  readonly incoming: number[];
  /** What the PCD has sent and the host has yet to read. */
  readonly sent: number[];
  /** CTS, DSR and DCD. */
  readonly inputs: boolean[];
  /** RTS, DTR and the RS-422/485 switch. */
  readonly outputs: boolean[];
  sequence: number;
}

export function findChannel(channels: readonly AssignedChannel[], number: number): AssignedChannel | undefined {
  return channels.find((channel) => channel.number === number);
}

export function portOf(ports: Record<number, PortState>, channel: number): PortState {
  ports[channel] ??= {
    incoming: [],
    sent: [],
    inputs: [false, false, false],
    outputs: [false, false, false],
    sequence: 0,
  };
  return ports[channel];
}
