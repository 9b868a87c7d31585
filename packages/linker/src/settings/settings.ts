import {
  type AddressRange,
  checkOptions,
  type DynamicKind,
  invalidArgument,
  requireInteger,
  type SymbolType,
} from "@pcd-sdk/core";
import {
  addressCountsOf,
  DEFAULT_LAST_TIMER,
  DEFAULT_TIME_BASE_MS,
  FIRST_RAM_ITEM,
  typeOfKind,
} from "@pcd-sdk/core/internal";
import { type Cpu, findCpu } from "@pcd-sdk/device-catalog";
import { TIME_BASE_UNIT_MS } from "@pcd-sdk/isa";
import type { LinkOptions } from "./options.ts";

/** The options, checked and complete. */
export interface Settings {
  readonly cpu: Cpu | undefined;
  /** How many addresses of each type the CPU has. */
  readonly sizes: Readonly<Record<SymbolType, number>>;
  readonly lastTimer: number;
  readonly timeBaseMs: number;
  /** After DEFTR, timers count milliseconds whatever the time base. */
  readonly timersCountMs: boolean;
  readonly volatileFlags: number;
  /** Only the ranges that the user has given. */
  readonly givenRanges: Readonly<Partial<Record<DynamicKind, AddressRange>>>;
}

/** As in PG5's maps. */
const DEFAULT_RANGES: Readonly<Record<DynamicKind, AddressRange>> = {
  R: { first: 2000, last: 8191 },
  F: { first: 2000, last: 8191 },
  T: { first: 10, last: 1599 },
  C: { first: 1000, last: 1599 },
  TEXT: { first: 3000, last: 3499 },
  DB: { first: 3500, last: 3999 },
  "RAM TEXT": { first: 5000, last: 6599 },
  "RAM DB": { first: 6600, last: 8191 },
};
export const DYNAMIC_KINDS = Object.keys(DEFAULT_RANGES) as readonly DynamicKind[];

/** Throws `core/invalid-argument` for an option that is malformed or that the CPU cannot meet. */
export function readSettings(options: LinkOptions): Settings {
  checkOptions(options, [
    "name",
    "device",
    "lastTimer",
    "timeBaseMs",
    "volatileFlags",
    "dynamicRanges",
    "callSequentialBlocks",
    "previousSymbols",
    "programInfo",
    "verbatim",
  ]);
  const {
    device,
    lastTimer = DEFAULT_LAST_TIMER,
    timeBaseMs = DEFAULT_TIME_BASE_MS,
    volatileFlags = 0,
    dynamicRanges = {},
    previousSymbols = [],
  } = options;
  const cpu = device && findCpu(String(device.cpu));
  if (device && !cpu) throw invalidArgument(`${device.cpu} is not a CPU of the catalogue`);
  if (!Array.isArray(previousSymbols)) throw invalidArgument("previousSymbols must be an array of symbols");
  const sizes = addressCountsOf(cpu?.limits);
  if (requireInteger("timeBaseMs", timeBaseMs, TIME_BASE_UNIT_MS, 10_000) % TIME_BASE_UNIT_MS !== 0) {
    throw invalidArgument(`timeBaseMs must be a multiple of ${TIME_BASE_UNIT_MS}, not ${timeBaseMs}`);
  }
  for (const [kind, range] of Object.entries(dynamicRanges)) {
    if (!isDynamicKind(kind)) throw invalidArgument(`${kind} has no dynamic range: use ${DYNAMIC_KINDS.join(", ")}`);
    if (range === undefined) continue;
    checkOptions(range, ["first", "last"]);
    const first = requireInteger(`The first dynamic ${kind}`, range?.first, 0, 0xffff);
    requireInteger(`The last dynamic ${kind}`, range.last, first - 1, 0xffff);
  }
  return {
    cpu,
    sizes,
    lastTimer: requireInteger("lastTimer", lastTimer, -1, sizes.T - 1),
    timeBaseMs,
    timersCountMs: false,
    volatileFlags: requireInteger("volatileFlags", volatileFlags, 0, sizes.F),
    givenRanges: dynamicRanges,
  };
}

export function isDynamicKind(kind: string): kind is DynamicKind {
  return Object.hasOwn(DEFAULT_RANGES, kind);
}

export function kindOf(type: SymbolType, ram = false): DynamicKind | SymbolType {
  return ram && (type === "TEXT" || type === "DB") ? `RAM ${type}` : type;
}

/** The part of a kind's range that exists on the CPU and on its side of the timer partition. It may be empty. */
export function dynamicRange(settings: Settings, kind: DynamicKind | SymbolType): AddressRange {
  const end = settings.sizes[typeOfKind(kind)] - 1;
  // The firmware gives the low DBX numbers a meaning.
  if (!isDynamicKind(kind)) return { first: kind === "DBX" ? 100 : 0, last: end };
  const { first, last } = settings.givenRanges[kind] ?? defaultRange(kind, end);
  return {
    first: kind === "C" ? Math.max(first, settings.lastTimer + 1) : first,
    last: Math.min(last, kind === "T" ? settings.lastTimer : end),
  };
}

/** On a CPU that ends below PG5's default ranges, RAM texts and DBs share all that there is. */
function defaultRange(kind: DynamicKind, end: number): AddressRange {
  const isCramped = kind.startsWith("RAM") && end < DEFAULT_RANGES["RAM DB"].first;
  return isCramped ? { first: FIRST_RAM_ITEM, last: end } : DEFAULT_RANGES[kind];
}
