import type { BuiltDevice } from "@pcd-sdk/build";
import { PcdError, resolveReference, type Tag, type ValueFormat } from "@pcd-sdk/core";
import type { DisplayFormat, WatchRow } from "@pcd-sdk/online";
import type { Client } from "@pcd-sdk/sbus";
import { type CliContext, untilStopped } from "../../context.ts";
import { loadProgram } from "../../load-program.ts";
import { findPin, loadSymbols } from "../../load-symbols.ts";
import { uploadIfPossible } from "../../running-program.ts";
import { buildForPages, toListenOptions, type WebOptions } from "../../web.ts";
import { type Online, requireOwnAddresses, withStation } from "./station.ts";
import { readItems, type WatchOptions } from "./watch-session.ts";

export interface WatchPageOptions extends WatchOptions, WebOptions {
  readonly allowWrite?: boolean;
}

const FORMATS: Readonly<Partial<Record<DisplayFormat, ValueFormat>>> = {
  decimal: "int32",
  unsigned: "uint32",
  float: "ffp",
  ieee: "ieee",
};

function tagOf({ name, address = "", display, problem }: WatchRow, named: Client | undefined): Tag {
  if (address === "") throw new PcdError("cli/invalid-argument", problem ?? `${name} has no address`);
  const place = resolveReference(address);
  const tag = named?.resolve(name) ?? (name === address ? place : { ...place, name });
  return tag.type === "R" && FORMATS[display] ? { ...tag, format: FORMATS[display] } : tag;
}

/** A PCD behind `pcd run --web` holds the build that has an address for each wire. */
async function buildAsInStation(
  client: Client,
  path: string,
  options: WatchOptions,
  context: CliContext,
): Promise<BuiltDevice | undefined> {
  const { readProgramInfo } = await import("@pcd-sdk/isa");
  const [withWires] = await buildForPages([path], { ...options, keepWires: true }, context);
  const id = withWires && (await client.isVirtual()) ? (await client.readProgramInfo())?.ProgramID : undefined;
  if (withWires && id === readProgramInfo(withWires.program).ProgramID) return withWires;
  const [plain] = await buildForPages([path], { ...options, keepWires: false }, context);
  return plain;
}

/** Serves the live page of a station until Ctrl-C. The items come first in its watch table. */
export async function watchInBrowser(
  url: string,
  items: readonly string[],
  options: WatchPageOptions,
  context: CliContext,
): Promise<void> {
  const { project, encoding } = options;
  const given = project === undefined ? undefined : await loadProgram([project], options, context);
  const symbols = options.symbols && (await loadSymbols(options.symbols, encoding, context));
  const entries = await readItems(items, options, context);
  if (context.output.failed) return;
  const readOnly = !options.allowWrite;
  const show = async (client: Client, online: Online): Promise<void> => {
    if (given) await requireOwnAddresses(client, given, options, context);
    const { openStationPage } = await import("@pcd-sdk/viewer");
    const build = project === undefined ? undefined : await buildAsInStation(client, project, options, context);
    const program = build?.program ?? given ?? (symbols ? undefined : await uploadIfPossible(client, context));
    const names = [...(program?.symbols ?? []), ...(symbols ?? [])];
    const named = names.length > 0 ? client.forStation(client.station, { symbols: names }) : undefined;
    if (!named && entries.some((entry) => typeof entry !== "string")) {
      context.output.note("No symbols are loaded, so the addresses saved in the watch file are used");
    }
    const table = entries.length > 0 ? online.openWatch(named ?? client, entries, { byAddress: !named }) : undefined;
    table?.close();
    const watch = table?.rows.map((row) => tagOf(row, named));
    const subject = { build, program, symbols, watch, encoding, readOnly };
    const page = await openStationPage(client, { ...toListenOptions(options), ...subject });
    const mode = readOnly ? "It is read-only" : "Writing is on";
    context.output.result({ page: page.url, readOnly }, `Live page: ${page.url}\n${mode}. Ctrl-C ends it.`);
    await untilStopped(context);
    await page.close();
  };
  const pin = options.programId === undefined ? await findPin(options.symbols ?? [], options.pin, context) : undefined;
  const programCrc = options.programCrc ?? pin?.crc;
  await withStation(url, { ...options, symbols: undefined, pin: undefined, programCrc }, context, show, { readOnly });
}
