import { invalidArgument } from "@pcd-sdk/core";
import type { BuildProjectOptions } from "./types.ts";

/** The last second of the year 9999. */
const LAST_SECOND = 253_402_300_799;

/** The row of the program information that SOURCE_DATE_EPOCH asks for, in UTC and in PG5's form. None without it. */
export function buildDateRow({ env }: BuildProjectOptions): Record<string, string> {
  const seconds = env?.SOURCE_DATE_EPOCH?.trim();
  if (!seconds) return {};
  if (!/^\d+$/.test(seconds) || Number(seconds) > LAST_SECOND) {
    throw invalidArgument(`SOURCE_DATE_EPOCH must be whole seconds since 1970, such as 1707903310, not "${seconds}"`);
  }
  const time = new Date(1000 * Number(seconds)).toISOString();
  return { BuildDateTime: `${time.slice(0, 10).replaceAll("-", "/")} ${time.slice(11, 19)}` };
}
