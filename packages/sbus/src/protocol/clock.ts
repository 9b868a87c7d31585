import { invalidArgument } from "@pcd-sdk/core";
import { parseClock, readCalendar } from "@pcd-sdk/core/internal";
import type { PcdClock } from "./messages.ts";

function isValidTime(time: unknown): time is string {
  if (typeof time !== "string" || !/^20\d\d-\d\d-\d\dT\d\d:\d\d:\d\d$/.test(time)) return false;
  const date = new Date(`${time}Z`);
  return !Number.isNaN(date.getTime()) && date.toISOString().startsWith(time);
}

function requireTime(time: unknown): string {
  if (isValidTime(time)) return time;
  throw invalidArgument(`${String(time)} is not a time from 2000 to 2099 in the form 2024-02-14T09:35:10`);
}

/** The clock for a time such as `2024-02-14T09:35:10`, or for a Date in the host's time zone, with its ISO week. */
export function createClock(time: string | Date): PcdClock {
  const local = time instanceof Date ? new Date(time.getTime() - time.getTimezoneOffset() * 60_000) : undefined;
  const text = requireTime(local?.toJSON()?.slice(0, 19) ?? time);
  const { week, weekday } = readCalendar(parseClock("The time", text));
  return { time: text, week, weekday };
}

export function toBcd(value: number): number {
  return Math.floor(value / 10) * 16 + (value % 10);
}

/** Six BCD bytes from year to second. */
export function encodeTime(time: string): number[] {
  const fields = requireTime(time).slice(2).split(/\D/);
  return fields.map((digits) => toBcd(Number(digits)));
}

export function decodeTime(bytes: Uint8Array): string | undefined {
  const [year, month, day, hour, minute, second] = Array.from(bytes, (byte) => byte.toString(16).padStart(2, "0"));
  const time = `20${year}-${month}-${day}T${hour}:${minute}:${second}`;
  return isValidTime(time) ? time : undefined;
}
