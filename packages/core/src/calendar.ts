import { PcdError } from "./error.ts";

// The PCD's clock has no time zone, so its milliseconds are kept as if they were UTC.

/** What the clock shows. */
export interface CalendarTime {
  readonly year: number;
  readonly month: number;
  readonly day: number;
  readonly hour: number;
  readonly minute: number;
  readonly second: number;
}

/** A time with its ISO week and its weekday, Monday being 1. */
export interface ClockReading extends CalendarTime {
  readonly week: number;
  readonly weekday: number;
}

/** Two-digit years lie in this century. */
export const CENTURY = 2000;
const DAY_MS = 86_400_000;
const THURSDAY = 4;
const ISO_TIME = /^(\d{4})-(\d\d)-(\d\d)(?:[T ](\d\d):(\d\d)(?::(\d\d)(\.\d+)?)?)?$/;

export function readCalendar(clockMs: number): ClockReading {
  const date = new Date(clockMs);
  const weekday = date.getUTCDay() || 7;
  // A week belongs to the year of its Thursday.
  const thursday = new Date(clockMs + (THURSDAY - weekday) * DAY_MS);
  return {
    year: date.getUTCFullYear(),
    month: date.getUTCMonth() + 1,
    day: date.getUTCDate(),
    hour: date.getUTCHours(),
    minute: date.getUTCMinutes(),
    second: date.getUTCSeconds(),
    week: Math.floor((thursday.getTime() - Date.UTC(thursday.getUTCFullYear(), 0)) / (7 * DAY_MS)) + 1,
    weekday,
  };
}

/** The clock's milliseconds at that time, or undefined if there is no such time. */
export function toClockMs({ year, month, day, hour, minute, second }: CalendarTime): number | undefined {
  const clockMs = Date.UTC(year, month - 1, day, hour, minute, second);
  const shown = readCalendar(clockMs);
  const dateExists = shown.year === year && shown.month === month && shown.day === day;
  return dateExists && shown.hour === hour && shown.minute === minute && shown.second === second ? clockMs : undefined;
}

export function parseClock(name: string, text: string): number {
  const fields = typeof text === "string" ? ISO_TIME.exec(text) : null;
  const field = (position: number): number => Number(fields?.[position] ?? 0);
  const time = { year: field(1), month: field(2), day: field(3), hour: field(4), minute: field(5), second: field(6) };
  const clockMs = toClockMs(time);
  if (clockMs !== undefined) return clockMs + Math.floor(field(7) * 1000);
  const expected = "a date and time without a zone, such as 2024-02-14T09:35:10";
  throw new PcdError("core/invalid-argument", `${name} must be ${expected}, not ${String(text)}`);
}

export function formatClock(clockMs: number): string {
  return new Date(clockMs).toISOString().slice(0, -".000Z".length);
}
