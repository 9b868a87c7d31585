import { type CalendarTime, type ClockReading, readCalendar, toClockMs } from "@pcd-sdk/core/internal";
import { setError } from "../machine/exceptions.ts";
import type { Machine } from "../machine/machine.ts";
import { ERROR } from "../machine/memory.ts";

/** The clock as the program reads it. The reading holds until the next second. */
export function readClock(machine: Machine): ClockReading {
  const { clockMs } = machine;
  const nextSecondMs = (Math.floor(clockMs / 1000) + 1) * 1000 - machine.state.clockOriginMs;
  machine.repeatableUntilUs = Math.min(machine.repeatableUntilUs, nextSecondMs * 1000);
  return readCalendar(clockMs);
}

/** Sets the clock, or the Error flag if there is no such time. */
export function writeClock(machine: Machine, time: CalendarTime): void {
  const clockMs = toClockMs(time);
  if (clockMs === undefined) {
    setError(machine, "The clock cannot be set to a date or time that does not exist");
    return;
  }
  const intoCycleMs = Math.floor(machine.nowUs / 1000) - Math.floor(machine.state.run.cycleStartUs / 1000);
  machine.clockMs = clockMs + (machine.hidesLayout ? intoCycleMs : 0);
  machine.set(ERROR, 0);
  machine.noteEffect();
}

/** Three two-digit fields as one decimal number, such as hhmmss. */
export function joinDigits(high: number, middle: number, low: number): number {
  return high * 10_000 + middle * 100 + low;
}

export function splitDigits(value: number): [high: number, middle: number, low: number] {
  return [Math.floor(value / 10_000), Math.floor(value / 100) % 100, value % 100];
}
