import type { FBoxAdjust, FBoxCode, FBoxContext, FBoxShared } from "../definition.ts";
import { compare, readClock, readElapsed, readMilliseconds, setBit, type Tools, when } from "../snippets.ts";

// What the initialisation box does for the other HEAVAC boxes, and how each does without it.

/** The part of a generator's context that every HEAVAC box has. */
export type Client = Tools & Pick<FBoxContext, "finds" | "memory" | "onStart" | "restoreAdjust">;

/** What the initialisation box tells the others. A pulse is high for one cycle. */
export const SIGNALS = {
  /** A pulse: go back to the values of the page. */
  reset: "__heavacReset",
  /** High with `reset`, and in the first cycle after a download. */
  loading: "__heavacLoading",
  /** High from each start until the first sample. */
  starting: "__heavacStarting",
  /** A pulse for each sample. */
  sample: "__heavacSample",
  /** The time between two samples, in 0.1 s. */
  interval: "__heavacInterval",
  /** A pulse for each second. */
  second: "__heavacSecond",
  /** Counts those pulses. */
  seconds: "__heavacSeconds",
} as const;

/** A field of the clock, under PG5's name. */
export const clockSymbol = (field: string): string => `S.HVC.Clock.${field}`;

const CLOCK_FLAGS = ["Season", "ClkTest", "ClkTest1", "SecTick", "PHDay", "PHDay1", "AllPHDay"];
// Programs may index these two arrays, so each field has its place in PG5's.
const CLOCK_ARRAYS = [
  ["HHMMSS", "YYYYMMDD", "DayOW"],
  "YYMMDD MMDD HHMM - Year YYYYear Month Day Hour Minute Second Week WWD DHHMM MMDDHHMM SecODay".split(" "),
  ["DayInYear"],
  ["MinODay"],
];

function declareArray([first = "", ...others]: readonly string[]): (readonly [string, string])[] {
  const array = clockSymbol(first);
  const elements = others.map((field, n) => [field, `${array}+${n + 1}`] as const).filter(([field]) => field !== "-");
  const head = [array, others.length > 0 ? `R [${others.length + 1}]` : "R"] as const;
  return [head, ...elements.map(([field, place]) => [clockSymbol(field), place] as const)];
}

/** Where summer time stands. It is shared so that two initialisation boxes do not both move the clock. */
export const SUMMER_TIME = { part: "__heavacPartOfYear", repeats: "__heavacHourRepeats" } as const;

export const SERVICES: FBoxShared = {
  name: "heavac",
  symbols: Object.fromEntries([
    ...[SIGNALS.reset, SIGNALS.loading, SIGNALS.starting, SIGNALS.sample, SIGNALS.second].map((flag) => [
      flag,
      "F := 0",
    ]),
    ...[SIGNALS.interval, SIGNALS.seconds, SUMMER_TIME.part, SUMMER_TIME.repeats].map((name) => [name, "R := 0"]),
    ...CLOCK_FLAGS.map((field) => [clockSymbol(field), "F := 0"]),
    ...CLOCK_ARRAYS.flatMap(declareArray),
  ]),
};

/** The row that makes objects for PG5's HMI editor. */
export const HMI: FBoxAdjust = { name: "hmi", default: 0, min: 0, max: 1, format: "%s", summary: "No effect" };

/** A parameter in the static variable `Rs`, by default in tenths. */
export function parameter(
  index: number,
  value: number,
  [min, max]: readonly [number, number],
  summary: string,
  format = "%1p",
): FBoxAdjust {
  return { name: "Rs", index, default: value, min, max, format, summary };
}

/** A choice of which we can only guess what it means. */
export function guessedOption(
  name: string,
  value: number,
  [min, max]: readonly [number, number],
  summary: string,
): FBoxAdjust {
  return { name, default: value, min, max, format: "%s", assumed: true, summary };
}

/** What a box that no binary at hand holds says of itself. */
export const UNCOMPARED = "It was not compared with PG5's build.";

/** The range of most temperatures and signals. */
export const MILLION = [-1_000_000, 1_000_000] as const;

/** At a reset, loads the page's values again and runs `more`. */
export function onReset(box: Client, more: FBoxCode = false): FBoxCode {
  return box.finds(SERVICES) && when(box, `STH ${SIGNALS.reset}`, [box.restoreAdjust(), more]);
}

/** As {@link onReset}. `work` pauses during a reset, and in the first cycle after a download. */
export function unlessLoading(box: Client, work: FBoxCode, more: FBoxCode = false): FBoxCode {
  return box.finds(SERVICES) ? when(box, `STH ${SIGNALS.loading}`, onReset(box, more), work) : work;
}

/** Runs `then` once for each press of a button of the adjust window. */
export function onButton(
  box: Tools & Pick<FBoxContext, "onStart">,
  button: string,
  then: FBoxCode,
  otherwise?: FBoxCode,
): FBoxCode {
  box.onStart(setBit(button, false));
  return when(box, `STH ${button}`, [`RES ${button}`, then], otherwise);
}

/** The operands of {@link SIGNALS} that pace a box. They hold after `code`. */
export interface Pace {
  readonly code: FBoxCode;
  readonly starting: string;
  readonly sample: string;
  readonly interval: string;
  readonly second: string;
}

/** Without an initialisation box, a box is starting in its first call and then samples once a second. */
export function pace(box: Client): Pace {
  if (box.finds(SERVICES)) return { code: false, ...SIGNALS };
  const [last, runs] = [box.memory("R"), box.memory("F")];
  const [now, elapsed, starting, second] = [box.register(), box.register(), box.flag(), box.flag()];
  box.onStart(setBit(runs, false));
  const code = [
    when(box, [`STL ${runs}`, `OUT ${starting}`], [`SET ${runs}`, readMilliseconds(last)]),
    readElapsed(box, last, now, elapsed),
    when(
      box,
      [compare(elapsed, ">=", "K 1000"), `OUT ${second}`],
      [`DIV ${elapsed}, K 1000, ${last}, ${elapsed}`, `SUB ${now}, ${elapsed}, ${last}`],
    ),
  ];
  return { code, starting, sample: second, interval: "K 10", second };
}

/** Runs `code` if a second has passed since it last ran, or in every call without an initialisation box. */
export function eachSecond(box: Client, code: FBoxCode): FBoxCode {
  if (!box.finds(SERVICES)) return code;
  const seen = box.memory("R");
  return when(box, compare(seen, "<>", SIGNALS.seconds), [`COPY ${SIGNALS.seconds}, ${seen}`, code]);
}

/** The clock as the initialisation box last read it, or else as it is. The registers must not be written. */
export function readLibraryClock(box: Client): ReturnType<typeof readClock> {
  if (!box.finds(SERVICES)) return readClock(box);
  return { code: false, time: clockSymbol("HHMMSS"), date: clockSymbol("YYMMDD"), weekday: clockSymbol("DayOW") };
}
