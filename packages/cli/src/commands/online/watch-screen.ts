import { createInterface } from "node:readline";
import { isPcdError } from "@pcd-sdk/core";
import type { WatchRow, WatchTable } from "@pcd-sdk/online";
import { type CliContext, untilStopped } from "../../context.ts";
import type { Stream } from "../../output.ts";
import { formatTable } from "../../table.ts";
import { parseChange } from "./watch-session.ts";

const ANSI = {
  openScreen: "\x1b[?1049h\x1b[?7l",
  closeScreen: "\x1b[?7h\x1b[?1049l",
  home: "\x1b[H",
  clearLine: "\x1b[K",
  clearBelow: "\x1b[J",
};
const LINES_AROUND_ROWS = 5;

function formatValue({ text, unit, quality }: WatchRow): string {
  return unit && quality === "good" ? `${text} ${unit}` : text;
}

function formatRemark({ problem, status }: WatchRow): string | undefined {
  return problem ?? (status && `The PCD is not in Run: ${status}`);
}

function formatRows(rows: readonly WatchRow[]): string {
  const cells = rows.map((row) => [
    row.index,
    row.name,
    row.address,
    formatValue(row),
    formatRemark(row) ?? row.comment,
  ]);
  return formatTable([["#", "Name", "Address", "Value", "Remark"], ...cells]);
}

/** Prints the table after one poll, and fails if a value could not be read. */
export async function showOnce(watch: WatchTable, context: CliContext): Promise<void> {
  await Promise.race([new Promise((resolve) => watch.onPoll(resolve)), untilStopped(context)]);
  const { rows } = watch;
  context.output.failed ||= rows.some(({ quality }) => quality !== "good");
  context.output.result({ rows: rows.map(toJson) }, formatRows(rows));
}

/** A table on a terminal, and otherwise a line for each change, until Ctrl-C. */
export async function showLive(watch: WatchTable, context: CliContext): Promise<void> {
  const { output } = context;
  if (output.stdout.isTTY && !output.json) return showTable(watch, context);
  const print = (row: WatchRow): void =>
    output.result(
      toJson(row),
      formatTable([[new Date(row.time).toISOString(), row.name, formatValue(row), formatRemark(row)]]),
    );
  for (const row of watch.rows) if (row.quality !== "pending") print(row);
  watch.onChange(print);
  await untilStopped(context);
}

/** JSON has no NaN or infinity, and would print null. */
function toJson(row: WatchRow): object {
  return typeof row.value === "number" && !Number.isFinite(row.value) ? { ...row, value: String(row.value) } : row;
}

async function showTable(watch: WatchTable, context: CliContext): Promise<void> {
  const stdout: Stream & { readonly rows?: number } = context.output.stdout;
  // With no output of its own, readline only edits the line, and `draw` shows it.
  const keyboard = process.stdin.isTTY ? createInterface({ input: process.stdin, terminal: true }) : undefined;
  let remark = keyboard ? "Type NAME=VALUE or ROW=VALUE to change a value. Ctrl-C ends." : "Ctrl-C ends.";
  let isDue = false;
  let isOpen = true;
  const draw = (): void => {
    isDue = false;
    if (isOpen) stdout.write(renderScreen(watch.rows, stdout.rows || 24, remark, keyboard && `> ${keyboard.line}`));
  };
  const redraw = (): void => {
    if (!isDue) setImmediate(draw);
    isDue = true;
  };
  keyboard?.on("line", async (line) => {
    if (line.trim() !== "") remark = await tryAssign(watch, line);
    redraw();
  });
  if (keyboard) process.stdin.on("keypress", redraw);
  watch.onChange(redraw);
  watch.onPoll(redraw);
  stdout.write(ANSI.openScreen);
  redraw();
  await Promise.race([
    untilStopped(context),
    new Promise((resolve) => keyboard?.once("close", () => resolve(undefined))),
  ]);
  isOpen = false;
  if (keyboard) process.stdin.off("keypress", redraw);
  keyboard?.close();
  stdout.write(ANSI.closeScreen);
}

async function tryAssign(watch: WatchTable, line: string): Promise<string> {
  try {
    await watch.set(...parseChange(line));
    return `Wrote ${line}`;
  } catch (error) {
    if (!isPcdError(error)) throw error;
    return error.message;
  }
}

function renderScreen(rows: readonly WatchRow[], height: number, remark: string, prompt = ""): string {
  const shown = rows.slice(0, Math.max(1, height - LINES_AROUND_ROWS));
  const more = rows.length > shown.length ? `... and ${rows.length - shown.length} more` : "";
  const lines = [...formatRows(shown).split("\n"), more, remark, prompt];
  return `${ANSI.home}${lines.join(`${ANSI.clearLine}\r\n`)}${ANSI.clearBelow}`;
}
