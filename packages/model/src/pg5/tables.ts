import type { DynamicKind } from "@pcd-sdk/core";
import type { AnalogueRange } from "@pcd-sdk/device-catalog";
import { defaultScale } from "../resolve/ranges.ts";
import type { SerialChannel } from "../types/channel.ts";

/** The stems of the keys `RFirst`, `RLast` and so on in a `.5hw`. */
export const RANGE_KEYS: readonly (readonly [DynamicKind, string])[] = [
  ["R", "R"],
  ["F", "F"],
  ["T", "T"],
  ["C", "C"],
  ["TEXT", "X"],
  ["DB", "DB"],
  ["RAM TEXT", "RAMX"],
  ["RAM DB", "RAMDB"],
];

/** By their number in a `.5hw`. */
export const SERIAL_MODES: readonly NonNullable<SerialChannel["mode"]>[] = ["break", "parity", "data"];

/** The program files from which the SDK can build, or which such files include. */
export const BUILT_FILES: RegExp = /\.(src|inc|fup|sfc|sy5|rxp|xlsx?|csv|txt)$/i;

export const DEFAULT_UDP_PORT = 5050;

/** PG5 names a signal range by its ends in mV or µA, and a sensor in small letters. */
export function pg5RangeName(range: AnalogueRange): string {
  return (range.unit === "°C" ? undefined : defaultScale(range)?.join("..")) ?? range.name.toLowerCase();
}

/** Network groups are the bits of a number. */
export function groupsToBits(groups: readonly number[]): number {
  return [...new Set(groups)].reduce((bits, group) => bits + 2 ** group, 0);
}

export function bitsToGroups(bits: number): number[] {
  return Array.from({ length: 32 }, (_, group) => group).filter((group) => (bits >>> group) & 1);
}
