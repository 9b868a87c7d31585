import { invalidArgument, type OptionKinds, requireInteger } from "@pcd-sdk/core";
import { MAX_BITS, MAX_WORDS } from "../protocol/telegram.ts";
import type { Transport } from "../transport/transport.ts";
import { checkSignal } from "./abort.ts";
import type { BindingOptions } from "./binding.ts";

/** What can differ between the stations on one socket or line. */
export interface StationClientOptions extends BindingOptions {
  /** The wait for each attempt. Default: that of `connect`, where it is 250 on UDP, and by baud rate on a serial line. */
  readonly timeoutMs?: number;
  /** Attempts after the first. Default: those of `connect`, where they are 2. */
  readonly retries?: number;
  /** How often subscriptions read the status of the CPU; 0 for never. Default: every ten polls, within 1 to 5 s. */
  readonly statusMs?: number;
  /** The most registers, timers, counters or DB elements in one telegram. Default 32. */
  readonly maxWords?: number;
  /** The same for writes. Default `maxWords`. */
  readonly maxWriteWords?: number;
  /** The most bits in one telegram. Default 128. */
  readonly maxBits?: number;
  /** The most unwanted elements that are read to save a telegram. Default: any number. */
  readonly maxGap?: number;
  /** Packs scattered reads into multi-media telegrams. On a real PCD this needs `experimental`. */
  readonly multiMedia?: boolean;
  /** Sends commands whose layout is unconfirmed to a real PCD too. */
  readonly experimental?: boolean;
  /** Refuses, without sending it, every command that changes something. */
  readonly readOnly?: boolean;
}

/** Bytes on the wire: a datagram, a frame, or a piece as a serial port delivered it. */
export interface TraceEvent {
  readonly direction: "sent" | "received";
  readonly bytes: Uint8Array;
  /** As `Date.now()` gives it. */
  readonly time: number;
}

/** The options of {@link connect}. */
export interface ClientOptions extends StationClientOptions {
  /** For a URL that has none. With neither, the station is asked for its number. */
  readonly station?: number;
  /** The most reads outstanding at once, up to 64. Only UDP has more than 1, which is the default. */
  readonly window?: number;
  /** The most requests that may wait. Default 10,000. */
  readonly maxQueue?: number;
  /** The first pause in polling a silent station. It doubles up to `maxBackOffMs`. Default 1000. */
  readonly backOffMs?: number;
  /** Default 30,000, or `backOffMs` if that is more. */
  readonly maxBackOffMs?: number;
  /** Connects even while the port or host is absent. Calls then fail until it is there. Needs the station number. */
  readonly lazy?: boolean;
  readonly onTrace?: (event: TraceEvent) => void;
  /** Aborts connecting, and has no effect after that. */
  readonly signal?: AbortSignal;
}

/** The options of every call. */
export interface CallOptions {
  readonly signal?: AbortSignal;
  /** A `poll` waits behind all calls, and fails at once while the station is backed off. Default `call`. */
  readonly priority?: "call" | "poll";
}

/** What has happened on a socket or line since it was opened. */
export interface Counters {
  requests: number;
  retries: number;
  answers: number;
  naks: number;
  /** Requests that no attempt got an answer for. */
  timeouts: number;
  /** Damaged, late, repeated or ill-fitting answers. */
  discarded: number;
  /** Telegrams that the client has sent for itself, which no other counter has: probes, second readings, status reads. */
  checks: number;
}

export type Limits = Required<
  Pick<ClientOptions, "timeoutMs" | "retries" | "window" | "maxQueue" | "backOffMs" | "maxBackOffMs">
>;

type Inherited = "timeoutMs" | "retries" | "statusMs";

export type StationSettings = Required<Omit<StationClientOptions, keyof BindingOptions | Inherited>> &
  Pick<StationClientOptions, Inherited>;

export const STATION_CLIENT_OPTION_TYPES: OptionKinds<StationClientOptions> = {
  symbols: "object",
  program: "object",
  timeoutMs: "number",
  retries: "number",
  statusMs: "number",
  maxWords: "number",
  maxWriteWords: "number",
  maxBits: "number",
  maxGap: "number",
  multiMedia: "boolean",
  experimental: "boolean",
  readOnly: "boolean",
};

export const CLIENT_OPTION_TYPES: OptionKinds<ClientOptions> = {
  ...STATION_CLIENT_OPTION_TYPES,
  station: "number",
  window: "number",
  maxQueue: "number",
  backOffMs: "number",
  maxBackOffMs: "number",
  lazy: "boolean",
  onTrace: "function",
  signal: "object",
};

const HOUR_MS = 3_600_000;

/** Checks the limits at once, and completes them when the transport is open. */
export function channelLimits(options: ClientOptions): (transport: Transport) => Limits {
  const { timeoutMs, retries = 2, window = 1, maxQueue = 10_000, backOffMs = 1000 } = options;
  requireInteger("window", window, 1, 64);
  requireInteger("maxQueue", maxQueue, 1, 1_000_000);
  requireInteger("backOffMs", backOffMs, 0, HOUR_MS);
  const maxBackOffMs = requireInteger("maxBackOffMs", options.maxBackOffMs ?? Math.max(30_000, backOffMs), 0, HOUR_MS);
  return (transport) => ({
    timeoutMs: timeoutMs ?? transport.defaultTimeoutMs,
    window: Math.min(window, transport.maxWindow),
    retries,
    maxQueue,
    backOffMs,
    maxBackOffMs,
  });
}

export function stationSettings(options: StationClientOptions): StationSettings {
  const maxWords = requireInteger("maxWords", options.maxWords ?? MAX_WORDS, 1, MAX_WORDS);
  return {
    timeoutMs: optional("timeoutMs", options.timeoutMs, 1, HOUR_MS),
    retries: optional("retries", options.retries, 0, 1000),
    statusMs: optional("statusMs", options.statusMs, 0, HOUR_MS),
    maxWords,
    maxWriteWords: requireInteger("maxWriteWords", options.maxWriteWords ?? maxWords, 1, MAX_WORDS),
    maxBits: requireInteger("maxBits", options.maxBits ?? MAX_BITS, 1, MAX_BITS),
    maxGap: requireInteger("maxGap", options.maxGap ?? MAX_BITS, 0, 16_384),
    multiMedia: options.multiMedia ?? false,
    experimental: options.experimental ?? false,
    readOnly: options.readOnly ?? false,
  };
}

export function checkCallOptions({ signal, priority }: CallOptions): void {
  checkSignal(signal);
  if (priority !== undefined && priority !== "call" && priority !== "poll") {
    throw invalidArgument("The option priority must be call or poll");
  }
}

function optional(name: string, value: number | undefined, min: number, max: number): number | undefined {
  return value === undefined ? undefined : requireInteger(name, value, min, max);
}
