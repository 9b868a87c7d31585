import type { WatchRow } from "./types.ts";

/** The first line of a log that {@link formatWatchCsv} continues. */
export const WATCH_CSV_HEADER = "time,name,address,value,quality\r\n";

/** One line of a CSV log, with the time in UTC. The value is empty unless the row is good. */
export function formatWatchCsv({ time, name, address = "", text, quality }: WatchRow): string {
  // A spreadsheet would run such a name as a formula.
  const safeName = /^[=+\-@\t\r]/.test(name) ? `'${name}` : name;
  const cells = [new Date(time).toISOString(), safeName, address, quality === "good" ? text : "", quality];
  return `${cells.map(quote).join(",")}\r\n`;
}

function quote(cell: string): string {
  return /[",;\r\n]/.test(cell) ? `"${cell.replaceAll('"', '""')}"` : cell;
}
