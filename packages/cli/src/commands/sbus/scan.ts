import { PcdError } from "@pcd-sdk/core";
import { InvalidArgumentError } from "commander";
import { addCommand, type CommandDefinition, wholeNumber } from "../../command.ts";
import type { CliContext } from "../../context.ts";
import { formatTable } from "../../table.ts";
import { timeout } from "./connection.ts";

interface Options {
  readonly port?: number;
  readonly stations?: readonly number[];
  readonly baud?: readonly number[];
  readonly timeout?: number;
  readonly retries?: number;
}

const HELP = `
The address is one of:
  127.255.255.255         an IPv4 broadcast address or host, which is asked for Ether-S-Bus stations
  serial:///dev/ttyUSB0   a serial line, on which each station number is tried at each baud rate; also serial://COM3
  tcp://127.0.0.1:4001    a serial server, or udp:// for a gateway, behind which each station number is tried`;
const SERIAL_PORT = /^(?:[\\/]|COM\d+:?$)/i;

export const scanCommand: CommandDefinition = (pcd, context) => {
  addCommand(pcd, "scan <address>", "find the stations on a network or a serial line")
    .option("--port <port>", "the UDP port of an IPv4 address (default: 5050)", wholeNumber(1, 65535))
    .option("--stations <list>", "the numbers to try on a line, such as 1-20,50 (default: 0-254)", addStations)
    .option("--baud <list>", "the rates to try, such as 9600,38400 (default: the URL's, or 4800 to 115200)", addBauds)
    .option("--timeout <time>", "the wait for answers (default: 1s; on a serial line 100ms for each number)", timeout)
    .option("--retries <count>", "attempts after the first for each number (default: 0)", wholeNumber(0, 1000))
    .addHelpText("after", HELP)
    .action((address: string, options: Options) => {
      const url = SERIAL_PORT.test(address) ? `serial://${address}` : address;
      return url.includes("://") ? scanUrl(url, options, context) : scanNetwork(address, options, context);
    });
};

async function scanNetwork(address: string, options: Options, { output, signal }: CliContext): Promise<void> {
  if ((options.stations ?? options.baud ?? options.retries) !== undefined) {
    throw new PcdError("cli/invalid-argument", "--stations, --baud and --retries need a URL, such as serial://COM3");
  }
  const { discover } = await import("@pcd-sdk/sbus");
  const stations = await discover(address, { port: options.port, timeoutMs: options.timeout, signal });
  const table = formatTable([["Station", "URL"], ...stations.map(({ station, url }) => [station, url])]);
  const none = "No station answered. Check the address and --port, and that no firewall blocks UDP";
  output.result({ stations }, stations.length > 0 ? table : none);
}

async function scanUrl(url: string, options: Options, { output, signal }: CliContext): Promise<void> {
  if (options.port !== undefined) throw new PcdError("cli/invalid-argument", "With a URL, the port belongs in the URL");
  const { scanLine } = await import("@pcd-sdk/sbus");
  const stations = await scanLine(url, {
    stations: options.stations,
    bauds: options.baud,
    timeoutMs: options.timeout,
    retries: options.retries,
    onProgress: output.progress,
    onFound: (found) => output.note(`Found ${found.url}`),
    signal,
  });
  const rows = stations.map(({ station, baud, type, url }) => [station, baud, type, url]);
  const none = "No station answered. Check the cable and its polarity, the baud rate and the mode, or raise --timeout";
  output.result({ stations }, rows.length > 0 ? formatTable([["Station", "Baud", "Type", "URL"], ...rows]) : none);
}

function addStations(text: string, earlier: readonly number[] = []): number[] {
  const ranges = text.split(",").map((range) => {
    const [first = 0, last = first, ...more] = range
      .trim()
      .split(/-|\.\./)
      .map(wholeNumber(0, 254));
    if (last < first || more.length > 0)
      throw new InvalidArgumentError("Give a range as 1-20, the lower number first.");
    return Array.from({ length: last - first + 1 }, (_, i) => first + i);
  });
  return earlier.concat(...ranges);
}

function addBauds(text: string, earlier: readonly number[] = []): number[] {
  return earlier.concat(text.split(/, */).map(wholeNumber(110, 12_000_000)));
}
