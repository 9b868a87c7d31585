import { checkOptions, invalidArgument, type ProgressOptions, requireArray, requireInteger } from "@pcd-sdk/core";
import { checkSignal } from "../client/abort.ts";
import { BROADCAST } from "../protocol/telegram.ts";
import { type Endpoint, formatLink, type Link, resolveEndpoint } from "../transport/endpoint.ts";
import { checkSettings } from "../transport/url.ts";
import { openProber } from "./prober.ts";
import { sweep } from "./sweep.ts";

/** A station that has answered a scan. */
export interface ScannedStation {
  readonly station: number;
  /** Absent where the link has none. */
  readonly baud?: number;
  /** A meter's order number, or else the CPU type. Absent if the station tells neither. */
  readonly type?: string;
  /** Ready for `connect`. For a line of your own it is the line's name. */
  readonly url: string;
}

/** The options of {@link scanLine}. */
export interface ScanLineOptions extends ProgressOptions {
  /** Default: the station of the URL, or else 0 to 254. */
  readonly stations?: readonly number[];
  /** For a serial port. Default: the rate of the URL, or else the six from 4800 to 115200. */
  readonly bauds?: readonly number[];
  /** The wait for each number. Default 100 on a serial port, and otherwise that of a client. */
  readonly timeoutMs?: number;
  /** Attempts after the first, for each number. Default 0. */
  readonly retries?: number;
  /** Gets each station as it is found, so an abort loses none. */
  readonly onFound?: (station: ScannedStation) => void;
}

/** The most common first. */
const BAUDS = [9600, 38_400, 19_200, 115_200, 57_600, 4800];
/** A meter answers within 60 ms, and a USB adapter may hold the answer for 16 more. */
const SERIAL_TIMEOUT_MS = 100;

/**
 * Finds the stations on a serial line, or behind a serial server or gateway, by asking each number at each baud rate.
 * It only reads. No other master may use the line meanwhile.
 */
export async function scanLine(endpoint: Endpoint, options: ScanLineOptions = {}): Promise<ScannedStation[]> {
  checkOptions(options, {
    stations: "object",
    bauds: "object",
    timeoutMs: "number",
    retries: "number",
    onFound: "function",
    onProgress: "function",
    signal: "object",
  });
  checkSignal(options.signal);
  const link = resolveEndpoint(endpoint);
  const stations = stationsOf(link, options.stations);
  const bauds = baudsOf(link, options.bauds);
  const retries = requireInteger("retries", options.retries ?? 0, 0, 1000);
  const timeoutMs = options.timeoutMs ?? (link.kind === "serial" ? SERIAL_TIMEOUT_MS : undefined);
  if (timeoutMs !== undefined) requireInteger("timeoutMs", timeoutMs, 1, 3_600_000);
  const all: ScannedStation[] = [];
  const total = stations.length * bauds.length;
  let done = 0;
  for (const baud of bauds) {
    const rate = baud === undefined ? {} : { baud };
    const asking = (station: number): void => {
      const item = `station ${station}${baud === undefined ? "" : ` at ${baud} baud`}`;
      options.onProgress?.({ phase: "scan", done: done++, total, item });
    };
    const found = (station: number, type: string | undefined): void => {
      const scanned = { station, ...rate, ...(type && { type }), url: formatLink({ ...link, ...rate, station }) };
      all.push(scanned);
      options.onFound?.(scanned);
    };
    const prober = await openProber({ ...link, ...rate }, options.signal);
    try {
      await sweep(prober, { stations, timeoutMs: timeoutMs ?? prober.timeoutMs, retries, asking, found });
    } finally {
      await prober.close();
    }
  }
  options.onProgress?.({ phase: "scan", done, total });
  return all;
}

function stationsOf(link: Link, given: readonly number[] | undefined): number[] {
  if (link.kind === "profi") throw invalidArgument("A Profi-S-Bus line cannot be scanned");
  const stations = chosen("station", link.station, given) ?? Array.from({ length: BROADCAST }, (_, i) => i);
  return stations.map((station) => requireInteger("A station to scan", station, 0, BROADCAST - 1));
}

function baudsOf(link: Link, given: readonly number[] | undefined): (number | undefined)[] {
  if (link.kind !== "serial") {
    if (given) throw invalidArgument(`The baud rate of a ${link.kind} link cannot be changed from here`);
    return [link.baud];
  }
  const bauds = chosen("baud", link.baud, given) ?? BAUDS;
  for (const baud of bauds) checkSettings(link.kind, { baud: baud ?? null });
  return bauds;
}

function chosen(name: string, inUrl: number | undefined, given: readonly number[] | undefined): number[] | undefined {
  if (given === undefined) return inUrl === undefined ? undefined : [inUrl];
  if (inUrl !== undefined) throw invalidArgument(`Give either ${name} in the URL or a list of ${name}s, not both`);
  if (requireArray(`The ${name}s`, given).length === 0) throw invalidArgument(`The list of ${name}s is empty`);
  return [...new Set(given)];
}
