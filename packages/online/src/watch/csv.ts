import { escapeCsv } from "@pcd-sdk/core";
import { parseLiteral } from "@pcd-sdk/core/internal";
import type { WatchRow } from "./types.ts";

/** The first line of a log that {@link formatWatchCsv} continues. */
export const WATCH_CSV_HEADER = "time,name,address,value,quality\r\n";

/** One line of a CSV log, with the time in UTC. The value is empty unless the row is good. */
export function formatWatchCsv({ time, name, address = "", text, quality }: WatchRow): string {
  // A negative number is no formula.
  const value = parseLiteral(text) ? text : escapeCsv(text);
  const cells = [new Date(time).toISOString(), escapeCsv(name), address, quality === "good" ? value : "", quality];
  return `${cells.join(",")}\r\n`;
}
