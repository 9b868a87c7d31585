import { invalidArgument, requireBytes, requireInteger, requireOneOf } from "@pcd-sdk/core";
import { decodeLatin1, encodeLatin1 } from "@pcd-sdk/core/internal";
import { concat, formatHex, layout, NO_BYTES } from "../bytes.ts";
import { decodeTime, encodeTime, toBcd } from "../clock.ts";
import type { Firmware, PcdClock, StationStatus } from "../messages.ts";
import {
  COUNTED_ANSWER,
  type CommandTable,
  type Form,
  unsigned,
  withWriteCount,
  writeCountLength,
} from "./definition.ts";

const STATUS_LETTERS = "RCSHDX";
const STATUSES: readonly StationStatus[] = ["run", "conditional-run", "stop", "halt", "disconnected", "transitional"];

const STATUS: Form<StationStatus> = {
  length: () => 1,
  encode: (status) => concat([STATUS_LETTERS.charCodeAt(STATUSES.indexOf(requireOneOf("A status", status, STATUSES)))]),
  decode(bytes) {
    const status = STATUSES[STATUS_LETTERS.indexOf(decodeLatin1(bytes))];
    if (status === undefined) throw invalidArgument(`${formatHex(bytes)} is not a CPU status`);
    return status;
  },
};

const CLOCK: Form<PcdClock> = {
  length: () => 8,
  encode: (clock) =>
    concat(
      [toBcd(requireInteger("The week", clock?.week, 0, 53)), requireInteger("The weekday", clock.weekday, 0, 7)],
      encodeTime(clock.time),
    ),
  decode(bytes) {
    const [week = 0, weekday = 0] = bytes;
    const time = decodeTime(bytes.subarray(2));
    if (time === undefined || (week & 15) > 9) throw invalidArgument(`${formatHex(bytes)} is not a valid time`);
    return { time, week: Number(week.toString(16)), weekday };
  },
};

const FIRMWARE: Form<Firmware> = {
  length: () => 9,
  encode: ({ type, version, cpu }) => concat(encodeLatin1(type.padEnd(5) + version.padEnd(3)), [cpu]),
  decode(bytes) {
    const text = decodeLatin1(bytes);
    return { type: text.slice(0, 5), version: text.slice(5, 8), cpu: text.charCodeAt(8) };
  },
};

/** A run of codes, one for each CPU from `firstCpu` to 6 and then one for each of `others`. */
function perCpu<const Other, const Implied>(
  firstCode: number,
  firstCpu: number,
  others: readonly Other[],
  implied?: Implied,
): Record<number, Implied & { cpu: number | Other }> {
  const cpus = [...[0, 1, 2, 3, 4, 5, 6].slice(firstCpu), ...others];
  return Object.fromEntries(cpus.map((cpu, i) => [firstCode + i, { ...(implied as Implied), cpu }]));
}

const INFO_NUMBER = layout({ number: 1 });
const OPERATION = layout({ operation: 1 });

type Control = "run" | "stop" | "restart" | "clear" | "triggerXob" | "writeClock" | "extension";
type Name = Control | `read${"Clock" | "Status" | "StationNumber" | "Firmware" | "SystemInfo"}`;

export const SYSTEM_COMMANDS: CommandTable<Name> = {
  readClock: { codes: { 4: {} }, effect: "read", answer: CLOCK },
  writeClock: {
    codes: { 12: {} },
    effect: "write",
    parameters: {
      length: () => 8,
      encode: ({ clock }: { clock: PcdClock }) => CLOCK.encode(clock, undefined),
      decode: (bytes) => ({ clock: CLOCK.decode(bytes, undefined) }),
    },
  },
  readStatus: { codes: perCpu(0x14, 0, ["own"], {}), effect: "read", answer: STATUS },
  readStationNumber: { codes: { 29: {} }, effect: "read", answer: unsigned(1) },
  readFirmware: { codes: { 32: {} }, effect: "read", answer: FIRMWARE },
  readSystemInfo: {
    codes: { 171: {} },
    effect: "read",
    fullProtocol: true,
    parameters: {
      length: writeCountLength,
      encode: (request: { number: number; argument?: Uint8Array }) =>
        withWriteCount(INFO_NUMBER.write(request), requireBytes("argument", request.argument ?? NO_BYTES)),
      decode: (bytes) => ({
        ...INFO_NUMBER.read(bytes.subarray(1)),
        ...(bytes.length > 2 && { argument: Uint8Array.from(bytes.subarray(2)) }),
      }),
    },
    answer: COUNTED_ANSWER,
  },
  run: { codes: perCpu(0x28, 0, ["own", "all"], {}), effect: "write", fullProtocol: true },
  stop: { codes: perCpu(0x3c, 0, ["own", "all"], {}), effect: "write", fullProtocol: true },
  restart: {
    codes: {
      ...perCpu(0x32, 1, ["own", "all"], { mode: "cold" }),
      ...perCpu(0x64, 1, ["own", "all"], { mode: "warm" }),
    },
    effect: "trigger",
    fullProtocol: true,
  },
  clear: {
    codes: {
      90: { media: "all" },
      91: { media: "F" },
      92: { media: "O" },
      93: { media: "R" },
      94: { media: "T" },
    },
    effect: "write",
    fullProtocol: true,
  },
  triggerXob: {
    codes: { 130: { xob: 17 }, 131: { xob: 18 }, 132: { xob: 19 } },
    effect: "trigger",
    experimental: true,
  },
  extension: {
    codes: { 240: {} },
    // The worst that an extension may be; a caller that has its definition knows better.
    effect: "trigger",
    parameters: {
      length: writeCountLength,
      encode: (request: { operation: number; payload: Uint8Array }) =>
        withWriteCount(OPERATION.write(request), requireBytes("payload", request.payload)),
      decode: (bytes) => ({ ...OPERATION.read(bytes.subarray(1)), payload: Uint8Array.from(bytes.subarray(2)) }),
    },
    answer: COUNTED_ANSWER,
  },
};
