import { defineFBox } from "../define.ts";
import {
  bound,
  compare,
  copyBit,
  INT_MAX,
  readClock,
  readElapsed,
  readMilliseconds,
  risingEdge,
  setBit,
  when,
} from "../snippets.ts";
import { writeClock } from "../write-clock.ts";

const REAL = { family: "sfuptime", evidence: "interface", cyclic: true } as const;

export const CLOCKS = {
  stopwatch: defineFBox({
    ...REAL,
    macro: "_CHRONO2",
    title: "Stopwatch",
    face: "Chrono",
    width: 7,
    behaviour:
      "Adds up the ticks during which `enable` is high, up to 2147483647, and is 0 while `clear` is high. The sum survives a power cycle.",
    inputs: { enable: "En_B", clear: "Clr_B" },
    outputs: { elapsed: "t_I" },
    statics: { Tim: "T", Time: "R", Last: "R", Runs: "F" },
    generate({ inputs, outputs, statics: { Tim, Time, Last, Runs }, ...box }) {
      const [now, ticks, room] = [box.register(), box.register(), box.register()];
      box.onStart(setBit(Runs, false));
      const addTicks = [
        `SUB ${Last}, ${now}, ${ticks}`,
        `SUB ${box.number(INT_MAX)}, ${ticks}, ${room}`,
        bound(box, Time, ">", room),
        `ADD ${Time}, ${ticks}, ${Time}`,
      ];
      // The timer only serves as a source of ticks, so it is wound up long before it runs out.
      const windUp = [`LD ${now}, ${INT_MAX}`, `COPY ${now}, ${Tim}`];
      return [
        `COPY ${Tim}, ${now}`,
        when(box, `STH ${Runs}`, addTicks),
        when(box, compare(now, "<", box.number(2 ** 30)), windUp),
        `COPY ${now}, ${Last}`,
        copyBit(inputs.enable, Runs),
        when(box, `STH ${inputs.clear}`, `LD ${Time}, 0`),
        `COPY ${Time}, ${outputs.elapsed}`,
      ];
    },
  }),
  cycleTime: defineFBox({
    ...REAL,
    macro: "_TIMECYC",
    title: "Cycle time",
    face: "CycleTime",
    width: 11,
    behaviour:
      "Measures the mean cycle time in ms and keeps its maximum. `alarm` is set when a mean exceeds the level. Rising edges reset the two.",
    inputs: { resetMaximum: "RM_EB", resetAlarm: "RA_EB" },
    outputs: { mean: "CyT_I", maximum: "Max_I", alarm: "Ala_B" },
    statics: { Since: "R", Cycles: "R", Mean: "R", Peak: "R", Alarm: "F", Edges: "2F" },
    adjust: {
      cycles: { name: "nb", default: 10, min: 1, max: 1000, assumed: true, summary: "The cycles in one mean" },
      level: { name: "lev", default: 100, min: 1, max: 100_000, assumed: true, summary: "The alarm level, in ms" },
    },
    generate({ inputs, outputs, adjust, statics: { Since, Cycles, Mean, Peak, Alarm, Edges }, ...box }) {
      const [now, elapsed, rest] = [box.register(), box.register(), box.register()];
      box.onStart([readMilliseconds(Since), `LD ${Cycles}, 0`, `LD ${Mean}, 0`, `LD ${Peak}, 0`, setBit(Alarm, false)]);
      const measure = [
        readElapsed(box, Since, now, elapsed),
        [`COPY ${now}, ${Since}`, `LD ${Cycles}, 0`],
        `DIV ${elapsed}, K ${adjust.cycles}, ${Mean}, ${rest}`,
        bound(box, Peak, "<", Mean),
        [compare(Mean, ">", box.number(adjust.level)), `SET ${Alarm}`],
      ];
      return [
        when(box, risingEdge(inputs.resetMaximum, Edges), `LD ${Peak}, 0`),
        [risingEdge(inputs.resetAlarm, `${Edges}+1`), `RES ${Alarm}`],
        when(box, compare(Cycles, ">=", `K ${adjust.cycles}`), measure),
        `INC ${Cycles}`,
        [`COPY ${Mean}, ${outputs.mean}`, `COPY ${Peak}, ${outputs.maximum}`, copyBit(Alarm, outputs.alarm)],
      ];
    },
  }),
  readClock: defineFBox({
    family: "sfuptime",
    macro: "_SDK_RTIME",
    title: "Read time",
    face: "Time",
    width: 7,
    behaviour: "The clock as hhmmss, the weekday from 1 for Monday, and the date as yymmdd.",
    outputs: { time: "HMS_I", weekday: "Day_I", date: "YMD_I" },
    generate({ outputs, ...box }) {
      const { code, time, date, weekday } = readClock(box);
      return [
        code,
        `COPY ${time}, ${outputs.time}`,
        `COPY ${weekday}, ${outputs.weekday}`,
        `COPY ${date}, ${outputs.date}`,
      ];
    },
  }),
  writeClock: defineFBox({
    family: "sfuptime",
    cyclic: true,
    macro: "_SDK_WTIME",
    title: "Write time",
    face: "Set time",
    width: 9,
    behaviour: "Sets the clock when `write` rises. A time or date that does not exist sets the Error flag.",
    inputs: { write: "Wr_EB", time: "HMS_I", weekday: "Day_I", date: "YMD_I" },
    statics: { Edg: "F" },
    generate: ({ inputs, statics, ...box }) =>
      when(box, risingEdge(inputs.write, statics.Edg), writeClock(box, inputs)),
  }),
};
