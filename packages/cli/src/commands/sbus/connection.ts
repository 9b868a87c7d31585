import { isPcdError, PcdError } from "@pcd-sdk/core";
import { toHex } from "@pcd-sdk/core/internal";
import type { Client, ClientOptions, Meter } from "@pcd-sdk/sbus";
import { type Command, Option } from "commander";
import { duration, repeatable, wholeNumber } from "../../command.ts";
import type { CliContext } from "../../context.ts";
import { findPin, loadSymbols } from "../../load-symbols.ts";

/** The values of the options that {@link addConnectionOptions} and {@link addSymbolOptions} add. */
export interface ConnectionOptions {
  readonly station?: number;
  readonly timeout?: number;
  readonly retries?: number;
  readonly window?: number;
  readonly maxWords?: number;
  readonly experimental?: boolean;
  readonly trace?: boolean;
  readonly symbols?: readonly string[];
  readonly encoding?: string;
  readonly programId?: string;
  readonly programCrc?: string;
  readonly pin?: boolean;
  readonly meter?: string;
}

const URL_HELP = `
The URL is one of:
  udp://127.0.0.1?station=10                            Ether-S-Bus, on port 5050 unless one is given
  serial:///dev/ttyUSB0?baud=9600&mode=data&station=10  also serial://COM3; mode=secure or break; rts=high
  tcp://127.0.0.1:4001?station=10                       a serial server
  usb://1234:abcd, profi:///dev/ttyUSB0?station=10      experimental`;

/** Parses a time as `duration` does, and takes a bare number as milliseconds. */
export function timeout(text: string): number {
  return duration(/^\d+$/.test(text) ? `${text}ms` : text);
}

/** The options of every command that talks to a PCD. */
export function addConnectionOptions(command: Command): Command {
  return command
    .option("--station <number>", "the S-Bus station, where the URL has none (default: ask it)", wholeNumber(0, 255))
    .option("--timeout <time>", "the wait for each attempt, such as 500ms", timeout)
    .option("--retries <count>", "attempts after the first (default: 2)", wholeNumber(0, 1000))
    .option("--window <count>", "reads outstanding at once on UDP (default: 1)", wholeNumber(1, 64))
    .option("--max-words <count>", "the most registers in one telegram (default: 32)", wholeNumber(1, 32))
    .option("--experimental", "also send commands that are unconfirmed on real PCDs")
    .option("--trace", "print all bytes sent (>) and received (<), as pcd decode reads them")
    .addHelpText("after", URL_HELP);
}

/** The options of a command that takes symbol names. */
export function addSymbolOptions(command: Command): Command {
  const meter = new Option("--meter <name>", "the names and limits of an energy meter, ALE3 or ALD1");
  return command
    .option("--symbols <file>", "a .map, symbol file, .pcdimg or .pcd with the names; several are merged", repeatable)
    .option("--program-id <id>", "fail unless the PCD holds the program with this ID")
    .option("--program-crc <crc>", "fail unless the PCD holds the program with this CRC")
    .option("--pin", "fail unless the PCD holds the program given as --symbols (default for PG5's .pcd)")
    .option("--no-pin", "use the names of a .pcd whatever program the PCD holds")
    .addOption(meter.conflicts(["symbols", "programId", "programCrc", "project", "web"]));
}

/** Connects, runs `work` and closes. It does nothing more after reporting a symbol file that has errors. */
export async function withClient(
  url: string,
  options: ConnectionOptions,
  context: CliContext,
  work: (client: Client) => Promise<void>,
  overrides: ClientOptions = {},
): Promise<void> {
  const symbols = options.symbols && (await loadSymbols(options.symbols, options.encoding, context));
  if (options.symbols && !symbols) return;
  const { connect, getMeter } = await import("@pcd-sdk/sbus");
  const meter = options.meter === undefined ? undefined : getMeter(options.meter);
  const { station, retries, window, experimental, programId: id, programCrc: crc } = options;
  const client = await connect(url, {
    ...{ station, retries, window, experimental, symbols },
    ...meter?.clientOptions,
    maxWords: options.maxWords ?? meter?.clientOptions.maxWords,
    timeoutMs: options.timeout,
    program:
      id === undefined && crc === undefined ? await findPin(options.symbols ?? [], options.pin, context) : { id, crc },
    onTrace: options.trace
      ? ({ direction, bytes }) => context.output.note(`${direction === "sent" ? ">" : "<"} ${toHex(bytes)}`)
      : undefined,
    signal: context.signal,
    ...overrides,
  });
  try {
    if (meter) await requireMeter(client, meter, context);
    await work(client);
  } catch (error) {
    if (!isPcdError(error, "core/unknown-symbol") || !error.message.endsWith("no symbols are loaded")) throw error;
    const advice = "Write an address as one word, such as R100, or load the names with --symbols FILE";
    throw new PcdError(error.code, `${error.message}. ${advice}`, { cause: error });
  } finally {
    await client.close();
  }
}

/** The same register means another thing on another meter, or on a PCD. */
async function requireMeter(client: Client, expected: Meter, { signal }: CliContext): Promise<void> {
  const { identifyMeter } = await import("@pcd-sdk/sbus");
  const { type, meter } = await identifyMeter(client, { signal });
  if (meter === expected) return;
  throw new PcdError("cli/invalid-argument", `Station ${client.station} is an ${type}: give --meter ${meter.name}`);
}
