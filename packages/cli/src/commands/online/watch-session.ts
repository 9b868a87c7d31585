import { appendFileSync } from "node:fs";
import { PcdError, type Tag } from "@pcd-sdk/core";
import { orUndefined } from "@pcd-sdk/core/internal";
import type { Program } from "@pcd-sdk/isa";
import type { WatchEntry, WatchRow, WatchTable } from "@pcd-sdk/online";
import type { Client } from "@pcd-sdk/sbus";
import { splitAssignment } from "../../assignment.ts";
import type { CliContext } from "../../context.ts";
import { loadProgram } from "../../load-program.ts";
import { warnOfUnknownFormats } from "../../load-symbols.ts";
import { findTimeBase, uploadIfPossible } from "../../running-program.ts";
import type { TargetOptions } from "./devices.ts";
import { bindProgram, type Online, requireOwnAddresses, withStation } from "./station.ts";

export interface WatchOptions extends TargetOptions {
  readonly project?: string;
  readonly interval?: number;
  readonly set?: readonly string[];
  readonly log?: string;
  readonly once?: boolean;
  readonly readOnly?: boolean;
}

export interface WatchSession {
  readonly watch: WatchTable;
  readonly client: Client;
  /** Known with `--project`, and from a virtual PCD. */
  readonly program: Program | undefined;
}

const LINE_FEED = 0x0a;

/** Finds the symbols, opens the table, applies `--set` and keeps `--log` while `work` shows the values. */
export async function withWatch(
  url: string,
  items: readonly string[],
  options: WatchOptions,
  context: CliContext,
  work: (session: WatchSession) => Promise<void>,
): Promise<void> {
  const given = options.project === undefined ? undefined : await loadProgram([options.project], options, context);
  const entries = await readItems(items, options, context);
  if (context.output.failed) return;
  const changes = (options.set ?? []).map(parseChange);
  const open = async (station: Client, online: Online): Promise<void> => {
    if (given) await requireOwnAddresses(station, given, options, context);
    const hasNames = Boolean(options.symbols ?? options.meter);
    const program = given ?? (hasNames ? undefined : await uploadIfPossible(station, context));
    const client = program ? await bindProgram(station, program, options) : station;
    const byAddress = !program?.symbols.length && !hasNames;
    if (byAddress && entries.some((entry) => typeof entry !== "string")) {
      context.output.note(
        "No symbols are loaded, so the addresses saved in the watch file are used. A later build may have moved them",
      );
    }
    const timeBaseMs = await findTimeBase(options.set ?? [], station, { ...options, program }, context);
    const watch = online.openWatch(client, entries, { intervalMs: options.interval, byAddress, timeBaseMs });
    const tags = options.symbols ? watch.rows.flatMap((row) => findAutomaticTag(row, client) ?? []) : [];
    warnOfUnknownFormats(tags, options.symbols, "name a format, as in Level:float", context.output);
    if (options.log !== undefined) startLog(options.log, online, context);
    if (changes.length > 0) await watch.setMany(changes);
    const logging = options.log === undefined ? [] : [keepLog(watch, options.log, online)];
    await Promise.race([work({ watch, client, program }), ...logging]);
  };
  await withStation(url, options, context, open, { readOnly: options.readOnly });
}

/** The tag of a row that is shown in its symbol's format. */
function findAutomaticTag({ name, display }: WatchRow, client: Client): Tag | undefined {
  // Such a row shows its problem itself, or is named with its file.
  return orUndefined(() => (display === "auto" ? client.resolve(name) : undefined));
}

/** Reads `NAME=VALUE`, where the name may also be a row's number. */
export function parseChange(text: string): [row: number | string, value: string] {
  const [name, value] = splitAssignment(text);
  return [/^\d+$/.test(name) ? Number(name) : name, value];
}

export async function readItems(
  items: readonly string[],
  { encoding }: WatchOptions,
  { fileSystem, output }: CliContext,
): Promise<(string | WatchEntry)[]> {
  const { readWatchFile } = await import("@pcd-sdk/online");
  return items.flatMap((item): readonly (string | WatchEntry)[] => {
    if (!/\.5ww$/i.test(item)) return [item];
    const { entries, diagnostics } = readWatchFile(fileSystem.readFile(item), item, { encoding });
    output.report(diagnostics);
    return entries;
  });
}

/** Only a log is continued: a slip must not add lines to a source file, or to a log that a spreadsheet has converted. */
function startLog(file: string, { WATCH_CSV_HEADER }: Online, { fileSystem }: CliContext): void {
  const content = fileSystem.kindOf(file) ? fileSystem.readFile(file) : undefined;
  const start = content?.subarray(0, 2 * WATCH_CSV_HEADER.length);
  if (!start?.length) fileSystem.writeFile(file, WATCH_CSV_HEADER);
  else if (!new TextDecoder().decode(start).startsWith(WATCH_CSV_HEADER.trimEnd()))
    throw new PcdError("cli/invalid-argument", `${file} exists and is not a log of pcd watch. Choose another name`);
  // An editor or a power failure may have left the last line open.
  else if (content?.at(-1) !== LINE_FEED) appendToLog(file, "\r\n");
}

function appendToLog(file: string, text: string): void {
  try {
    appendFileSync(file, text);
  } catch (cause) {
    throw new PcdError("core/file-access", `${file} cannot be written`, { cause });
  }
}

/** Appends each change. Never resolves, and rejects when the file cannot be written. */
function keepLog(watch: WatchTable, file: string, { formatWatchCsv }: Online): Promise<never> {
  return new Promise((_, reject) => {
    const append = (line: string): void => {
      try {
        appendToLog(file, line);
      } catch (error) {
        reject(error);
      }
    };
    append(
      watch.rows
        .filter(({ quality }) => quality !== "pending")
        .map(formatWatchCsv)
        .join(""),
    );
    watch.onChange((row) => append(formatWatchCsv(row)));
  });
}
