import { defineFBox } from "../define.ts";
import type { FBoxAdjust, FBoxCode } from "../definition.ts";
import { compare, readClock, risingEdge, setBit, type Tools, unknownOption, when } from "../snippets.ts";
import { writeClock } from "../write-clock.ts";

const FAMILY = { family: "heavclk", evidence: "interface", version: 5, face: "Clock", width: 7 } as const;
const CHANNEL = { ...FAMILY, width: 8, inputs: { enable: "En_B" }, outputs: { channel: "Ch_B" } } as const;
const HMI = unknownOption("hmi", 0, 0, 1);
const EVERY_DAY = 8;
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
  default: EVERY_DAY,
  min: 1,
  max: EVERY_DAY,
  format: "%s",
  assumed: true,
  summary: `The ${edge} day, from 1 for Monday; 8 is every day`,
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
function readMinute(box: Tools): ReturnType<typeof readClock> {
  const clock = readClock(box);
  return { ...clock, code: [clock.code, `DIV ${clock.time}, K 100, ${clock.time}, ${box.register()}`] };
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

function outputIfEnabled(
  box: Tools & { inputs: { enable: string }; outputs: { channel: string } },
  isOn: FBoxCode,
): FBoxCode {
  return [when(box, `STH ${box.inputs.enable}`, isOn), `OUT ${box.outputs.channel}`];
}

export const HEAVAC_CLOCKS = {
  dailyClock: defineFBox({
    ...CHANNEL,
    macro: "_HEACLKD2",
    evidence: "inferred",
    title: "Daily clock",
    face: "Clk_D",
    behaviour: `While enabled, high from the on time until the off time, also across midnight. ${EQUAL_ENDS}`,
    statics: { Rs: "2R" },
    adjust: { hmi: HMI, on: { ...timeOfDay(0, "on"), assumed: true }, off: { ...timeOfDay(1, "off"), assumed: true } },
    generate(box) {
      const { code, time } = readMinute(box);
      return outputIfEnabled(box, [code, isBetween(box, time, box.online.on, box.online.off)]);
    },
  }),
  dailyPulse: defineFBox({
    ...CHANNEL,
    macro: "_HEACLKI2",
    title: "Daily pulse",
    face: "Clk_I",
    cyclic: true,
    behaviour: "While enabled, gives one pulse a day at the on time.",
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
      return [when(box, begins, `COPY ${box.online.length}, ${Ts}`), outputIfEnabled(box, `STH ${Ts}`)];
    },
  }),
  weeklyClock: defineFBox({
    ...CHANNEL,
    macro: "_HEACLKW2",
    title: "Weekly clock",
    face: "Clk_W",
    behaviour: `While enabled, high from the on day and time until the off day and time, also across Sunday. ${EQUAL_ENDS} If either day is 8, it works as a daily clock.`,
    statics: { Rs: "4R" },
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
      return outputIfEnabled(box, [
        code,
        when(box, isEither(box, onDay, offDay, EVERY_DAY), isBetween(box, time, on, off), weekly),
      ]);
    },
  }),
  yearlyClock: defineFBox({
    ...CHANNEL,
    macro: "_HEACLKY2",
    title: "Yearly clock",
    face: "Clk_Y",
    behaviour: `While enabled, high from the on date and time until the off date and time, also across New Year. ${EQUAL_ENDS}`,
    statics: { Rs: "4R" },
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
      return outputIfEnabled(box, when(box, [isEither(box, onDate, offDate, 0), "ACC C"], yearly));
    },
  }),
  heavacReadClock: defineFBox({
    ...FAMILY,
    macro: "_HEARCLK",
    title: "Read clock",
    behaviour:
      "The clock as hhmmss, yymmdd and the weekday from 1 for Monday. The clock knows no summer time, so `summer` is low, as is `error`.",
    outputs: { time: "HMS_I", date: "YMD_I", weekday: "D_I", summer: "SW_B", error: "Err_B" },
    generate({ outputs, ...box }) {
      const { code, time, date, weekday } = readClock(box);
      return [
        [code, `COPY ${time}, ${outputs.time}`, `COPY ${date}, ${outputs.date}`, `COPY ${weekday}, ${outputs.weekday}`],
        [setBit(outputs.summer, false), `OUT ${outputs.error}`],
      ];
    },
  }),
  heavacWriteClock: defineFBox({
    ...FAMILY,
    macro: "_HEAWCLK2",
    title: "Write clock",
    cyclic: true,
    behaviour:
      "Sets the time to hhmm when `writeTime` rises, and date and weekday when `writeDate` rises. One that does not exist sets the Error flag.",
    inputs: { time: "HM_I", writeTime: "EnT_EB", date: "YMD_I", weekday: "D_I", writeDate: "EnD_EB" },
    statics: { Edges: "2F" },
    generate({ inputs: { time, writeTime, date, weekday, writeDate }, statics: { Edges }, ...box }) {
      const seconds = box.register();
      return [
        when(box, risingEdge(writeTime, Edges), [`MUL ${time}, K 100, ${seconds}`, writeClock(box, { time: seconds })]),
        when(box, risingEdge(writeDate, `${Edges}+1`), writeClock(box, { date, weekday })),
      ];
    },
  }),
};
