import type { BuiltDevice } from "@pcd-sdk/build";
import {
  checkOptions,
  createSymbolLookup,
  type Encoding,
  type PcdSymbol,
  type Reference,
  resolveReference,
} from "@pcd-sdk/core";
import type { Program } from "@pcd-sdk/isa";
import type { Client } from "@pcd-sdk/sbus";
import type { RealTimeRunner, VirtualPcd } from "@pcd-sdk/vm";
import { requireArgument } from "../arguments.ts";
import { type ListenOptions, type LivePage, servePage } from "./server.ts";
import { Session, type Subject } from "./session.ts";
import { StationTarget } from "./station-target.ts";
import { createVirtualTarget } from "./virtual-target.ts";

/** The options of every live page. */
export interface PageOptionsBase extends ListenOptions {
  /** A device of `buildProject`, for its pages, charts and symbols. Build it with `keepWires` to see every wire. */
  readonly build?: BuiltDevice;
  /** The code page that the build was given. */
  readonly encoding?: Encoding;
  /** Values that the watch table lists first. */
  readonly watch?: readonly Reference[];
}

/** Options of {@link openLivePage}. */
export interface LivePageOptions extends PageOptionsBase {
  /** What keeps the PCD running, so that the page can change its speed. */
  readonly runner?: RealTimeRunner;
  /** The page can change nothing. Default false. */
  readonly readOnly?: boolean;
}

/** Options of {@link openStationPage}. */
export interface StationPageOptions extends PageOptionsBase {
  /** What the station holds, for its symbols, where there is no `build`. */
  readonly program?: Program;
  /** Names from a map or symbol file. They are not checked against the station. */
  readonly symbols?: readonly PcdSymbol[];
  /** The page can change nothing. Default true. */
  readonly readOnly?: boolean;
}

const PAGE_OPTIONS = {
  host: "string",
  port: "number",
  build: "object",
  encoding: "string or number",
  watch: "object",
  readOnly: "boolean",
} as const;

function checkPageOptions({ build, watch = [] }: PageOptionsBase): void {
  const isDevice = build === undefined || (build.ok && Array.isArray(build.sources));
  requireArgument(isDevice, "The option build takes a device of buildProject that has built");
  requireArgument(Array.isArray(watch), "The option watch takes a list");
}

function describeSubject(subject: Omit<Subject, "tags">, watch: readonly Reference[] = []): Subject {
  const lookup = createSymbolLookup([...(subject.program?.symbols ?? []), ...(subject.symbols ?? [])]);
  return { ...subject, tags: watch.map((reference) => resolveReference(reference, lookup)) };
}

/** Serves the live page of a virtual PCD until it is closed. It does not run the PCD: `runInRealTime` or `serve` does. */
export async function openLivePage(plc: VirtualPcd, options: LivePageOptions = {}): Promise<LivePage> {
  requireArgument(typeof plc?.scan === "function", "openLivePage takes a VirtualPcd");
  checkOptions(options, { ...PAGE_OPTIONS, runner: "object" });
  checkPageOptions(options);
  const { build, encoding, runner, watch, readOnly = false } = options;
  const program = build?.program ?? plc.program;
  const subject = describeSubject({ program, build, encoding, readOnly }, watch);
  return servePage(new Session(createVirtualTarget(plc, program, runner), subject), options);
}

/** Serves the live page of the station behind an S-Bus client. The station is polled only while a browser looks. */
export async function openStationPage(client: Client, options: StationPageOptions = {}): Promise<LivePage> {
  requireArgument(typeof client?.readMany === "function", "openStationPage takes what connect returns");
  checkOptions(options, { ...PAGE_OPTIONS, program: "object", symbols: "object" });
  checkPageOptions(options);
  const { build, encoding, symbols = [], watch, readOnly = true } = options;
  requireArgument(Array.isArray(symbols), "The option symbols takes a list");
  const program = build?.program ?? options.program;
  requireArgument(program === undefined || Array.isArray(program.symbols), "The option program takes a program");
  const subject = describeSubject({ program, build, encoding, symbols, readOnly }, watch);
  return servePage(new Session(new StationTarget(client, program), subject), options);
}
