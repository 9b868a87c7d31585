import type { FBoxCode } from "../definition.ts";
import { compare, type Tools, when } from "../snippets.ts";
import { writeClock } from "../write-clock.ts";
import { clockSymbol, SUMMER_TIME } from "./services.ts";

// Keeps the symbols S.HVC.Clock.*, and moves the clock for European summer time.

const TIME = clockSymbol("HHMMSS");
const DATE = clockSymbol("YYMMDD");
const WEEKDAY = clockSymbol("DayOW");
const YEAR = clockSymbol("Year");
const MONTH = clockSymbol("Month");
const DAY = clockSymbol("Day");
const HOUR = clockSymbol("Hour");
const HHMM = clockSymbol("HHMM");
const MMDD = clockSymbol("MMDD");
const MOMENT = clockSymbol("MMDDHHMM");

/** The parts of a year. */
const Part = { BeforeSummer: 0, Summer: 1, AfterSummer: 2 } as const;

/** The field `target` = `high` x `factor` + `low`. */
function join(target: string, high: string, factor: number, low: string): FBoxCode {
  const field = clockSymbol(target);
  return [`MUL ${high}, K ${factor}, ${field}`, `ADD ${field}, ${low}, ${field}`];
}

/** The days before month m are (275 m) / 9 - 30, less 2 after February, or 1 in a leap year. */
function countDays(box: Tools): FBoxCode {
  const [days, rest, other] = [clockSymbol("DayInYear"), box.register(), box.register()];
  return [
    [`MUL ${MONTH}, K 275, ${days}`, `DIV ${days}, K 9, ${days}, ${rest}`],
    [`ADD ${days}, ${DAY}, ${days}`, `SUB ${days}, K 30, ${days}`],
    when(box, compare(MONTH, ">", "K 2"), [
      [`DEC ${days}`, `DIV ${YEAR}, K 4, ${other}, ${rest}`],
      when(box, compare(rest, "<>", "K 0"), `DEC ${days}`),
    ]),
  ];
}

/** Fills all fields from the two registers that RTIME has written. */
export function splitClock(box: Tools, clock: string): FBoxCode {
  const [wwd, minute, second] = [clockSymbol("WWD"), clockSymbol("Minute"), clockSymbol("Second")];
  return [
    [`COPY ${clock}, ${TIME}`, `DIV ${TIME}, K 100, ${HHMM}, ${second}`, `DIV ${HHMM}, K 100, ${HOUR}, ${minute}`],
    [
      `DIV ${clock}+1, ${box.number(1_000_000)}, ${wwd}, ${DATE}`,
      `DIV ${wwd}, K 10, ${clockSymbol("Week")}, ${WEEKDAY}`,
    ],
    [`DIV ${DATE}, K 10000, ${YEAR}, ${MMDD}`, `DIV ${MMDD}, K 100, ${MONTH}, ${DAY}`],
    [`ADD ${YEAR}, K 2000, ${clockSymbol("YYYYear")}`, join("YYYYMMDD", clockSymbol("YYYYear"), 10_000, MMDD)],
    [join("DHHMM", WEEKDAY, 10_000, HHMM), join("MMDDHHMM", MMDD, 10_000, HHMM)],
    [join("MinODay", HOUR, 60, minute), join("SecODay", clockSymbol("MinODay"), 60, second)],
    countDays(box),
  ];
}

/** Summer lasts from 2:00 on the last Sunday of March until 3:00 on that of October. */
function findPartOfYear(box: Tools, part: string): FBoxCode {
  const [sunday, change] = [box.register(), box.register()];
  const passes = (month: number, hour: number): FBoxCode => [
    [`LD ${change}, ${month * 1_000_000 + 25 * 10_000 + hour * 100}`, `ADD ${change}, ${sunday}, ${change}`],
    when(box, compare(MOMENT, ">=", change), `INC ${part}`),
  ];
  return [
    // The days from the 25th to the last Sunday of this month.
    [`SUB ${DAY}, ${WEEKDAY}, ${sunday}`, `ADD ${sunday}, K 10, ${sunday}`, `DIV ${sunday}, K 7, ${change}, ${sunday}`],
    [`MUL ${sunday}, K 10000, ${sunday}`, `LD ${part}, ${Part.BeforeSummer}`, passes(3, 2), passes(10, 3)],
  ];
}

/** Takes the season as it is, without moving the clock. */
export function adoptSeason(box: Tools): FBoxCode {
  return [findPartOfYear(box, SUMMER_TIME.part), `LD ${SUMMER_TIME.repeats}, 0`];
}

/** Sets the season, and moves the clock if `automatic` is high and the year has gone on to its next part. */
export function followSeason(box: Tools, automatic: string): FBoxCode {
  const { part, repeats } = SUMMER_TIME;
  const [now, time] = [box.register(), box.register()];
  const move = (mnemonic: string): FBoxCode => [`${mnemonic} ${TIME}, K 10000, ${time}`, writeClock(box, { time })];
  const back = when(box, compare(repeats, "=", "K 0"), [`LD ${repeats}, 1`, move("SUB")]);
  const goOn = [
    `INC ${part}`,
    when(box, `STH ${automatic}`, when(box, compare(part, "=", `K ${Part.Summer}`), move("ADD"), back)),
  ];
  return [
    when(box, compare(HOUR, ">=", "K 4"), `LD ${repeats}, 0`),
    findPartOfYear(box, now),
    // The hour that comes twice looks like summer the second time too.
    [`ADD ${now}, ${repeats}, ${time}`, compare(time, "=", `K ${Part.Summer}`), `OUT ${clockSymbol("Season")}`],
    when(box, compare(now, ">", part), goOn, `COPY ${now}, ${part}`),
  ];
}
