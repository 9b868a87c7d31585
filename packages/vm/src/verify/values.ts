/* Chooses the words that an input is set to, and the times that the clock jumps to. */
import { decodeFfp, decodeIeee, encodeFfp, encodeIeee } from "@pcd-sdk/core";
import type { Statement } from "../code/code.ts";
import { clampTo } from "../modules/channels.ts";
import type { Random } from "../random.ts";
import type { Point } from "./points.ts";

const INT_MAX = 2 ** 31 - 1;
const EXTREMES: readonly [number, ...number[]] = [-INT_MAX - 1, INT_MAX, -32769, -32768, 32767, 32768, 65535, 65536];
const FLOATS = {
  ffp: { encode: encodeFfp, decode: decodeFfp, leastStep: 0x100 },
  ieee: { encode: encodeIeee, decode: decodeIeee, leastStep: 1 },
} as const;
const LEAST_FLOAT = 1e-9;
const SECOND_MS = 1000;
const HOUR_MS = 3_600_000;
const DAY_MS = 24 * HOUR_MS;

/** What a new word may be derived from. */
export interface Hints {
  readonly current: number;
  /** The constants in the code around the places that read the input. */
  readonly near: readonly number[];
  readonly constants: readonly number[];
  /** The value of some other register, such as a setpoint. */
  readonly other: number;
}

/** The numbers that an instruction loads or computes with. */
export function constantsOf({ instruction: { info, operands } }: Statement): number[] {
  if (info.opens || !["word", "integer", "float", "ieee", "block"].includes(info.group)) return [];
  return operands.flatMap(({ type, value }, at) => (type === "K" || (type === "number" && at > 0) ? value | 0 : []));
}

/** Mostly a constant of the programs or one of its neighbours, since that is where comparisons flip. */
export function chooseWord({ tag: { format }, range }: Point, hints: Hints, random: Random): number {
  const roll = random.next();
  const known = roll < 0.4 ? random.pick(hints.near) : roll < 0.55 ? random.pick(hints.constants) : undefined;
  const base = known ?? (roll < 0.7 ? hints.other : undefined);
  const offset = random.pick([-1, 0, 0, 1]);
  const signed = (size: number): number => (random.chance(0.25) ? -size : size);
  if (format === "ffp" || format === "ieee") {
    const { encode, decode, leastStep } = FLOATS[format];
    const isFloat = base !== undefined && Math.abs(decode(base)) > LEAST_FLOAT && Math.abs(decode(base)) < 1e12;
    const isWhole = base !== undefined && Math.abs(base) < 2 ** 24;
    const value = isWhole ? base : isFloat ? decode(base) : signed(random.magnitude(1, 1e6) / 100);
    const word = encode(value) | 0;
    // The neighbour is the next float. At a power of two that word would not be a normal one.
    const neighbour = (word + offset * leastStep) | 0;
    return value !== 0 && (encode(decode(neighbour)) | 0) === neighbour && decode(neighbour) * value > 0
      ? neighbour
      : word;
  }
  const fresh = (): number => {
    if (range && range[1] < INT_MAX) return random.between(...range);
    if (roll < 0.8) return hints.current + signed(random.magnitude(1, 20));
    if (roll < 0.88) return random.between(-2, 10);
    return roll < 0.98 ? signed(random.magnitude(1, 100_000)) : random.pick(EXTREMES);
  };
  const word = (base === undefined ? fresh() : base + offset) | 0;
  return range ? clampTo(word, range) : word;
}

/** The word whose value lies in the middle between those of two others. Undefined if they are neighbours. */
export function halfway({ tag: { format } }: Point, first: number, second: number): number | undefined {
  const float = format === "ffp" || format === "ieee" ? FLOATS[format] : undefined;
  const middle = float ? (float.decode(first) + float.decode(second)) / 2 : Math.floor((first + second) / 2);
  // Floats come ever closer to 0, so the search for a limit there must end somewhere.
  if (!Number.isFinite(middle) || (float && middle !== 0 && Math.abs(middle) < LEAST_FLOAT)) return undefined;
  const word = (float ? float.encode(middle) : middle) | 0;
  return word === first || word === second ? undefined : word;
}

/** Just before a moment that matters: a time or date among the constants, midnight, or a change of summer time. */
export function chooseClockMs(constants: readonly number[], random: Random): number {
  const year = random.between(2020, 2036);
  const pairs = (max: number): number[] => constants.filter((value) => value > 0 && value <= max && value % 100 < 60);
  const monthDay = random.pick(pairs(1231).filter((value) => value > 100)) ?? 101;
  const monthEnd = Date.UTC(year, random.pick([2, 9]), 31);
  const lastSunday = monthEnd - new Date(monthEnd).getUTCDay() * DAY_MS;
  const day = random.pick([
    Date.UTC(year, 0, random.between(1, 365)),
    Date.UTC(year, 0, random.between(1, 365)),
    Date.UTC(year, Math.floor(monthDay / 100) - 1, monthDay % 100),
    Date.UTC(year, random.pick([0, 2, random.between(0, 11)]), 1),
    lastSunday,
  ]);
  const [hourMinute = 0, withSeconds = 0] = [random.pick(pairs(2359)), random.pick(pairs(235_959))];
  const time = random.pick([
    0,
    (day === lastSunday ? random.between(2, 3) : random.between(0, 23)) * HOUR_MS,
    random.between(0, 86_399) * SECOND_MS,
    timeOfDay(100 * hourMinute),
    timeOfDay(withSeconds),
  ]);
  return day + time - SECOND_MS;
}

/** From the decimal digits HHMMSS. */
function timeOfDay(digits: number): number {
  return Math.floor(digits / 10_000) * HOUR_MS + (60 * (Math.floor(digits / 100) % 100) + (digits % 100)) * SECOND_MS;
}
