import { decodeFfp, decodeIeee, encodeFfp, encodeIeee, FFP_MAX } from "@pcd-sdk/core";
import { CENTURY, type ClockReading } from "@pcd-sdk/core/internal";
import { WATCHDOG_US } from "../../machine/events.ts";
import { raiseEvent, setError } from "../../machine/exceptions.ts";
import { FlashStatus, restoreItem, saveItem } from "../../machine/flash.ts";
import { cpuOf, FIRMWARE_VERSION, MAX_STATION } from "../../machine/identity.ts";
import type { Machine } from "../../machine/machine.ts";
import { CONSTANT_BASE, ERROR } from "../../machine/memory.ts";
import { MAX_QUEUED_XOBS, NEVER } from "../../machine/state.ts";
import { joinDigits, readClock, splitDigits, writeClock } from "../clock-access.ts";
import type { Handlers } from "../operations.ts";

/** What one code of SYSRD and SYSWR stands for. */
interface SystemValue {
  read?(machine: Machine): number;
  /** `cell` is the operand that holds `value`. */
  write?(machine: Machine, value: number, cell: number): void;
  /** The highest value that may be written, the lowest being 0. */
  readonly max?: number;
}

const COUNTER_MASK = 0x7fff_ffff;
const MINUTE_MS = 60_000;
const EEPROM_CODES = Array.from({ length: 50 }, (_, register) => 2000 + register);
/** The card and the memory on board, which are one here. */
const FLASH_CODES = [3000, 3100];
const CLOCK_FIELDS = ["second", "minute", "hour", "day", "month", "year", "weekday", "week"] as const;

const SYSTEM_VALUES = new Map<number, SystemValue>([
  [1000, { write: triggerSoftwareWatchdog, max: 2 }],
  ...EEPROM_CODES.map((code, register) => [code, eepromRegister(register)] as const),
  ...FLASH_CODES.map((code) => [code, { read: readFlashStatus, write: copyItem(saveItem) }] as const),
  ...FLASH_CODES.map((code) => [code + 1, { write: copyItem(restoreItem) }] as const),
  [4000, { write: limitXobQueue, max: MAX_QUEUED_XOBS }],
  ...[5, 13].map((xob) => [4000 + xob, xobSwitch(xob)] as const),
  ...[14, 15, 25, 26, 27, 28, 29].map((xob) => [4000 + xob, xobPeriod(xob)] as const),
  ...[17, 18, 19].map((xob) => [4000 + xob, xobTrigger(xob)] as const),
  [5000, { read: ({ program }) => ascii(`D${cpuOf(program).family}`) }],
  [5010, { read: ({ program }) => cpuOf(program).family }],
  [5100, { read: ({ program }) => ascii(`M${cpuOf(program).model}`) }],
  [5110, { read: ({ program }) => Number(cpuOf(program).model[0]) }],
  [5200, { read: () => ascii(FIRMWARE_VERSION) }],
  [5210, { read: () => Number(FIRMWARE_VERSION) }],
  [6000, { read: ({ state }) => state.station, write: setStation, max: MAX_STATION }],
  [7000, { read: readMilliseconds, write: convertFloat(decodeFfp, encodeIeee) }],
  [7001, { write: convertFloat(decodeIeee, encodeFfp) }],
  ...CLOCK_FIELDS.map((field, position) => [7050 + position, clockField(field)] as const),
  [7058, { read: readMillisecondOfMinute }],
  [7060, clockDigits("hour", "minute", "second")],
  [7070, clockDigits("year", "month", "day")],
  [7090, { read: readEpochSeconds }],
]);

export const SYSTEM_VALUE_HANDLERS = {
  SYSRD(machine, [codeCell, result]) {
    const code = machine.get(codeCell);
    const value = SYSTEM_VALUES.get(code)?.read?.(machine);
    if (value === undefined) return setError(machine, `SYSRD ${code} is not a system value of the virtual PCD`);
    machine.set(result, value);
    machine.set(ERROR, 0);
  },
  SYSWR(machine, [codeCell, source]) {
    const code = machine.get(codeCell);
    const value = machine.get(source);
    const { write, max } = SYSTEM_VALUES.get(code) ?? {};
    if (!write) return setError(machine, `SYSWR ${code} is not a system value of the virtual PCD`);
    if (max !== undefined && (value < 0 || value > max)) return setError(machine, `SYSWR ${code} takes 0 to ${max}`);
    machine.set(ERROR, 0);
    machine.noteEffect();
    // The next event may have changed.
    machine.endSlice();
    write(machine, value, source);
  },
  SYSCMP(machine, [start, duration]) {
    const remaining = (machine.get(start) + machine.get(duration) - readMilliseconds(machine)) & COUNTER_MASK;
    machine.setAccu(remaining > 0 && remaining <= COUNTER_MASK / 2);
  },
} satisfies Handlers;

function readMilliseconds(machine: Machine): number {
  machine.noteEffect();
  return Math.floor(machine.nowUs / 1000) & COUNTER_MASK;
}

function readMillisecondOfMinute(machine: Machine): number {
  machine.noteEffect();
  return ((machine.clockMs % MINUTE_MS) + MINUTE_MS) % MINUTE_MS;
}

function readEpochSeconds(machine: Machine): number {
  readClock(machine);
  return Math.floor(machine.clockMs / 1000);
}

function triggerSoftwareWatchdog(machine: Machine, mode: number): void {
  const { run, system } = machine.state;
  if (run.watchdogTripped) return;
  system.softwareWatchdogDueUs = mode === 0 ? NEVER : machine.nowUs + WATCHDOG_US;
  system.softwareWatchdogCallsXob = mode === 2;
}

function eepromRegister(register: number): SystemValue {
  return {
    read: ({ state }) => state.eeprom[register] ?? 0,
    write({ state }, value) {
      state.eeprom[register] = value;
    },
  };
}

/** A low ACCU says that the flash is not busy, which virtual flash never is. */
function readFlashStatus(machine: Machine): number {
  machine.setAccu(false);
  return machine.state.flash.status;
}

function copyItem(copy: (machine: Machine, number: number) => number): SystemValue["write"] {
  return (machine, number) => {
    const status = copy(machine, number);
    machine.state.flash.status = status;
    machine.setAccu(false);
    if (status === FlashStatus.NoSuchItem)
      setError(machine, `There is no text or DB ${number} to copy to or from flash`);
    if (status === FlashStatus.LengthChanged) setError(machine, `Text or DB ${number} has another length in flash`);
  };
}

function limitXobQueue({ state }: Machine, limit: number): void {
  state.system.xobQueueLimit = limit || MAX_QUEUED_XOBS;
}

function setStation({ state }: Machine, station: number): void {
  state.station = station;
}

function xobSwitch(xob: number): SystemValue {
  return {
    write({ state: { system } }, enabled) {
      system.disabledXobs = system.disabledXobs.filter((disabled) => disabled !== xob);
      if (!enabled) system.disabledXobs.push(xob);
    },
  };
}

/** Writing the period that already holds changes nothing, so a program may do so on every cycle. */
function xobPeriod(xob: number): SystemValue {
  return {
    max: COUNTER_MASK,
    write({ state: { system }, nowUs }, periodMs) {
      const periodUs = periodMs * 1000;
      if (system.periodicXobs.some((periodic) => periodic.xob === xob && periodic.periodUs === periodUs)) return;
      system.periodicXobs = system.periodicXobs.filter((periodic) => periodic.xob !== xob);
      if (periodUs > 0) system.periodicXobs.push({ xob, periodUs, dueUs: nowUs + periodUs });
    },
  };
}

function xobTrigger(xob: number): SystemValue {
  return { write: (machine) => raiseEvent(machine, xob) };
}

function convertFloat(decode: (word: number) => number, encode: (value: number) => number): SystemValue["write"] {
  return (machine, word, cell) => {
    if (cell >= CONSTANT_BASE) setError(machine, "A float can only be converted in a register");
    else if (Math.abs(decode(word)) <= FFP_MAX) machine.set(cell, encode(decode(word)));
    else setError(machine, "The value is too large for an FFP float");
  };
}

type ClockField = keyof ClockReading;

function shown(clock: ClockReading, field: ClockField): number {
  return field === "year" ? clock.year % 100 : clock[field];
}

function changeClock(machine: Machine, changes: Partial<ClockReading>): void {
  const clock = readClock(machine);
  const { year } = changes;
  if (year === undefined) writeClock(machine, { ...clock, ...changes });
  else if (year >= 0 && year <= 99) writeClock(machine, { ...clock, ...changes, year: CENTURY + year });
  else if (year >= CENTURY && year <= CENTURY + 99) writeClock(machine, { ...clock, ...changes });
  else setError(machine, `The clock cannot be set to the year ${year}`);
}

function clockField(field: ClockField): SystemValue {
  return {
    read: (machine) => shown(readClock(machine), field),
    write: (machine, value) => changeClock(machine, { [field]: value }),
  };
}

function clockDigits(high: ClockField, middle: ClockField, low: ClockField): SystemValue {
  return {
    read(machine) {
      const clock = readClock(machine);
      return joinDigits(shown(clock, high), clock[middle], clock[low]);
    },
    write(machine, value) {
      const digits = splitDigits(value);
      changeClock(machine, { [high]: digits[0], [middle]: digits[1], [low]: digits[2] });
    },
  };
}

/** Up to four characters, filled with spaces on the left. */
function ascii(text: string): number {
  return [...text.padStart(4)].reduce((word, character) => (word << 8) | character.charCodeAt(0), 0);
}
