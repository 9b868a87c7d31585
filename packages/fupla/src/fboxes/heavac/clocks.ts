import { defineFBox } from "../define.ts";
import type { FBoxAdjust, FBoxCode } from "../definition.ts";
import {
  compare,
  copyBit,
  isWithin,
  loadTimer,
  risingEdge,
  setBit,
  type Tools,
  unknownOption,
  when,
} from "../snippets.ts";
import { writeClock } from "../write-clock.ts";
import {
  type Client,
  clockSymbol,
  eachSecond,
  HMI,
  onReset,
  readLibraryClock,
  SERVICES,
  UNCOMPARED,
} from "./services.ts";

const FAMILY = { family: "heavclk", evidence: "compared", version: 5, face: "Clock", width: 7 } as const;
const CHANNEL = { ...FAMILY, width: 8, inputs: { enable: "En_B" }, outputs: { channel: "Ch_B" } } as const;
const NO_WEEKDAY = 8;
const ALWAYS = 8;
const NEVER = 9;
const EQUAL_ENDS = "Low if the two are equal.";

const timeOfDay = (index: number, edge: string): FBoxAdjust => ({
  name: "Rs",
  index,
  default: 1200,
  min: 0,
  max: 2359,
  format: "%1H",
  summary: `The ${edge} time, as hhmm`,
});
const dayOfWeek = (index: number, edge: string): FBoxAdjust => ({
  name: "Rs",
  index,
  default: NO_WEEKDAY,
  min: 1,
  max: NO_WEEKDAY,
  format: "%s",
  summary: `The ${edge} day, from 1 for Monday; 8 is no day of its own`,
});
const dayOfYear = (index: number, edge: string): FBoxAdjust => ({
  name: "Rs",
  index,
  default: 0,
  min: 0,
  max: 1231,
  format: "%1D",
  summary: `The ${edge} date, as mmdd; 0 is never`,
});

/** Leaves the ACCU high from `on` until just before `off`, also where that passes the end of the period. */
function isBetween(box: Tools, now: string, on: string, off: string): FBoxCode {
  const [afterOn, afterOff] = [box.flag(), box.flag()];
  return [
    [compare(now, ">=", on), `OUT ${afterOn}`],
    [compare(now, ">=", off), `OUT ${afterOff}`],
    [compare(on, ">", off), `XOR ${afterOn}`, `XOR ${afterOff}`],
  ];
}

/** Reads the clock, with the time as hhmm. */
function readMinute(box: Client): ReturnType<typeof readLibraryClock> {
  const [clock, time] = [readLibraryClock(box), box.register()];
  return { ...clock, time, code: [clock.code, `DIV ${clock.time}, K 100, ${time}, ${box.register()}`] };
}

type Moment = readonly [day: string, time: string];

/** As {@link isBetween}, for moments that are a day and a time. */
function isBetweenMoments(box: Tools, ...moments: readonly [now: Moment, on: Moment, off: Moment]): FBoxCode {
  const keys = [box.register(), box.register(), box.register()] as const;
  const joined = moments.map(([day, time], n) => [
    `MUL ${day}, K 10000, ${keys[n]}`,
    `ADD ${keys[n]}, ${time}, ${keys[n]}`,
  ]);
  return [joined, isBetween(box, ...keys)];
}

function isEither(box: Tools, a: string, b: string, value: number): FBoxCode {
  const first = box.flag();
  return [compare(a, "=", `K ${value}`), `OUT ${first}`, compare(b, "=", `K ${value}`), `ORH ${first}`];
}

interface Channel extends Client {
  readonly inputs: { readonly enable: string };
  readonly outputs: { readonly channel: string };
  readonly statics: { readonly Fs: string };
}

/** `isOn` is asked once a second, and `Fs` keeps its answer. The enable input acts at once. */
function switchChannel(box: Channel, isOn: FBoxCode): FBoxCode {
  const { Fs } = box.statics;
  return [
    [onReset(box), eachSecond(box, [isOn, `OUT ${Fs}`])],
    [`STH ${Fs}`, `ANH ${box.inputs.enable}`, `OUT ${box.outputs.channel}`],
  ];
}

export const HEAVAC_CLOCKS = {
  dailyClock: defineFBox({
    ...CHANNEL,
    macro: "_HEACLKD2",
    evidence: "inferred",
    title: "Daily clock",
    face: "Clk_D",
    behaviour: `While enabled, high from the on time until the off time, also across midnight. ${EQUAL_ENDS}`,
    statics: { Rs: "2R", Fs: "F" },
    adjust: { hmi: HMI, on: { ...timeOfDay(0, "on"), assumed: true }, off: { ...timeOfDay(1, "off"), assumed: true } },
    generate(box) {
      const { code, time } = readMinute(box);
      return switchChannel(box, [code, isBetween(box, time, box.online.on, box.online.off)]);
    },
  }),
  dailyPulse: defineFBox({
    ...CHANNEL,
    macro: "_HEACLKI2",
    title: "Daily pulse",
    face: "Clk_I",
    cyclic: true,
    behaviour:
      "While enabled, gives a pulse when the minute of the on time begins, and after a restart within that minute.",
    statics: { Fs: "2F", Rs: "2R", Ts: "T" },
    adjust: {
      hmi: HMI,
      on: timeOfDay(0, "on"),
      length: { name: "Rs", index: 1, default: 10, min: 0, max: 1000, format: "%1p", summary: "The length, in 0.1 s" },
    },
    generate(box) {
      const { code, time } = readMinute(box);
      const { Fs, Ts } = box.statics;
      const begins = [code, compare(time, "=", box.online.on), `DYN ${Fs}+1`];
      box.onStart(setBit(`${Fs}+1`, false));
      return [
        [onReset(box), eachSecond(box, when(box, begins, loadTimer(box, Ts, box.online.length)))],
        [copyBit(Ts, Fs), `ANH ${box.inputs.enable}`, `OUT ${box.outputs.channel}`],
      ];
    },
  }),
  weeklyClock: defineFBox({
    ...CHANNEL,
    macro: "_HEACLKW2",
    title: "Weekly clock",
    face: "Clk_W",
    behaviour: `While enabled, high from the on day and time until the off day and time, also across Sunday. ${EQUAL_ENDS} On a page from PG5, off day 8 keeps it low, and else on day 8 keeps it high, as do equal ends at 23:59. On a page made in code, either makes it a daily clock.`,
    statics: { Rs: "4R", Fs: "F" },
    adjust: {
      hmi: HMI,
      onDay: dayOfWeek(0, "on"),
      on: timeOfDay(1, "on"),
      offDay: dayOfWeek(2, "off"),
      off: timeOfDay(3, "off"),
    },
    generate(box) {
      const { code, time, weekday } = readMinute(box);
      const { onDay, on, offDay, off } = box.online;
      const weekly = isBetweenMoments(box, [weekday, time], [onDay, on], [offDay, off]);
      // Only PG5 writes the row that shows the state.
      const isFromPg5 = box.hasRow("Fs", 0);
      const withoutDay = isFromPg5 ? compare(offDay, "<>", `K ${NO_WEEKDAY}`) : isBetween(box, time, on, off);
      const isAllWeek = when(
        box,
        compare(onDay, "=", offDay),
        when(box, compare(on, "=", off), compare(on, "=", "K 2359")),
      );
      const withDays = isFromPg5 ? when(box, [isAllWeek, "ACC C"], weekly, "ACC H") : weekly;
      return switchChannel(box, [code, when(box, isEither(box, onDay, offDay, NO_WEEKDAY), withoutDay, withDays)]);
    },
  }),
  monthlyClock: defineFBox({
    ...CHANNEL,
    macro: "_HEACLKM2",
    title: "Monthly clock",
    face: "Clk_M",
    behaviour: `While enabled, high from the on time until the off time on the first such weekday of each month. With the off time first, it is high except between the two on that day. ${EQUAL_ENDS}`,
    statics: { Rs: "3R", Fs: "F" },
    adjust: {
      hmi: HMI,
      day: {
        name: "Rs",
        index: 0,
        default: NEVER,
        min: 1,
        max: NEVER,
        format: "%s",
        summary: "The weekday, from 1 for Monday; 8 is always on and 9 always off",
      },
      on: timeOfDay(1, "on"),
      off: timeOfDay(2, "off"),
    },
    generate(box) {
      const { code, time, date, weekday } = readMinute(box);
      const { day, on, off } = box.online;
      const dayOfMonth = box.register();
      const isTheDay = when(box, compare(weekday, "=", day), [
        `DIV ${date}, K 100, ${box.register()}, ${dayOfMonth}`,
        compare(dayOfMonth, "<=", "K 7"),
      ]);
      const monthly = [code, when(box, isTheDay, isBetween(box, time, on, off), compare(on, ">", off))];
      return switchChannel(box, when(box, isWithin(box, day, "K 1", "K 7"), monthly, compare(day, "=", `K ${ALWAYS}`)));
    },
  }),
  yearlyClock: defineFBox({
    ...CHANNEL,
    macro: "_HEACLKY2",
    evidence: "interface",
    title: "Yearly clock",
    face: "Clk_Y",
    behaviour: `While enabled, high from the on date and time until the off date and time, also across New Year. ${EQUAL_ENDS} ${UNCOMPARED}`,
    statics: { Rs: "4R", Fs: "2F" },
    adjust: {
      hmi: HMI,
      onDate: dayOfYear(0, "on"),
      on: timeOfDay(1, "on"),
      offDate: dayOfYear(2, "off"),
      off: timeOfDay(3, "off"),
      option: unknownOption("op", 0, 0, 1),
    },
    generate(box) {
      const { code, time, date } = readMinute(box);
      const { onDate, on, offDate, off } = box.online;
      const [year, day] = [box.register(), box.register()];
      const yearly = [
        code,
        `DIV ${date}, K 10000, ${year}, ${day}`,
        isBetweenMoments(box, [day, time], [onDate, on], [offDate, off]),
      ];
      return switchChannel(box, when(box, [isEither(box, onDate, offDate, 0), "ACC C"], yearly));
    },
  }),
  heavacReadClock: defineFBox({
    ...FAMILY,
    macro: "_HEARCLK",
    title: "Read clock",
    behaviour:
      "The clock as hhmmss, yymmdd and the weekday from 1 for Monday. With the initialisation box, `summer` tells the season and `error` that the clock has stood for 2 s.",
    outputs: { time: "HMS_I", date: "YMD_I", weekday: "D_I", summer: "SW_B", error: "Err_B" },
    generate({ outputs, ...box }) {
      const { code, time, date, weekday } = readLibraryClock(box);
      return [
        [code, `COPY ${time}, ${outputs.time}`, `COPY ${date}, ${outputs.date}`, `COPY ${weekday}, ${outputs.weekday}`],
        [box.finds(SERVICES) ? `STH ${clockSymbol("Season")}` : "ACC L", `OUT ${outputs.summer}`],
        [box.finds(SERVICES) ? `STL ${clockSymbol("ClkTest")}` : "ACC L", `OUT ${outputs.error}`],
      ];
    },
  }),
  heavacWriteClock: defineFBox({
    ...FAMILY,
    macro: "_HEAWCLK2",
    title: "Write clock",
    cyclic: true,
    behaviour:
      "Sets the time to hhmm when `writeTime` rises, and date and weekday when `writeDate` rises. One that does not exist sets the Error flag. " +
      "With the initialisation box, the other half is written as that box last read it, so set the two in different seconds. " +
      "A named box also takes `Time`, `Date` and `DayOW` among its system symbols, when `TimeCmd` or `DateCmd` is set.",
    inputs: { time: "HM_I", writeTime: "EnT_EB", date: "YMD_I", weekday: "D_I", writeDate: "EnD_EB" },
    statics: { Edges: "2F", Fs: "4F", Rs: "3R" },
    // PG5 does not load the rows of `Rs`: they are for use online.
    ignoredAdjust: ["hmi", "Rs"],
    generate({ inputs, statics: { Edges, Fs, Rs }, ...box }) {
      const [timeButton, dateButton, date, weekday] = [`${Fs}+2`, `${Fs}+3`, `${Rs}+1`, `${Rs}+2`];
      if (box.name) {
        box.publish(`A.HVC.${box.name}.Time`, Rs, 3);
        const others = { Date: date, DayOW: weekday, TimeCmd: timeButton, DateCmd: dateButton };
        for (const [name, operand] of Object.entries(others)) box.publish(`A.HVC.${box.name}.${name}`, operand);
      }
      const [now, time] = [readLibraryClock(box), box.register()];
      const isAsked = (edge: FBoxCode, take: FBoxCode, button: string): FBoxCode =>
        when(box, edge, take, [`STH ${button}`, `RES ${button}`]);
      const takeDate = [`COPY ${inputs.date}, ${date}`, `COPY ${inputs.weekday}, ${weekday}`];
      box.onStart([setBit(timeButton, false), `OUT ${dateButton}`]);
      return [
        when(box, isAsked(risingEdge(inputs.writeTime, Edges), `COPY ${inputs.time}, ${Rs}`, timeButton), [
          [now.code, `MUL ${Rs}, K 100, ${time}`, writeClock(box, { ...now, time })],
        ]),
        when(box, isAsked(risingEdge(inputs.writeDate, `${Edges}+1`), takeDate, dateButton), [
          [now.code, writeClock(box, { ...now, date, weekday })],
        ]),
      ];
    },
  }),
};
