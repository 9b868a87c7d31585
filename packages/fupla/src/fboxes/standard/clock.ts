import { defineFBox } from "../define.ts";
import type { FBoxCode } from "../definition.ts";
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

const REAL = { family: "sfuptime", evidence: "compared", cyclic: true } as const;

export const CLOCKS = {
  stopwatch: defineFBox({
    ...REAL,
    macro: "_CHRONO2",
    title: "Stopwatch",
    face: "Chrono",
    width: 7,
    behaviour:
      "In each cycle in which `enable` is high, adds the ticks since the cycle before, up to 2147483647. It is 0 while `clear` is high. The sum survives a power cycle.",
    inputs: { enable: "En_B", clear: "Clr_B" },
    outputs: { elapsed: "t_I" },
    statics: { Tim: "T", Frz: "R", Time: "R", Last: "R", Runs: "F" },
    generate({ inputs, outputs, statics: { Tim, Frz, Time, Last, Runs }, ...box }) {
      const [now, ticks] = [box.register(), box.register()];
      // The timer holds the ticks that are left until the sum is full. Loading it while it counts could lose one.
      const findRoom = `SUB ${box.number(INT_MAX)}, ${Time}, ${Frz}`;
      const hold = [`COPY ${Frz}, ${Tim}`, `COPY ${Frz}, ${Last}`];
      const addTicks = [
        [`COPY ${Tim}, ${now}`, `SUB ${Last}, ${now}, ${ticks}`, `COPY ${now}, ${Last}`],
        [findRoom, bound(box, ticks, ">", Frz), `ADD ${Time}, ${ticks}, ${Time}`],
      ];
      box.onStart([findRoom, hold]);
      return [
        when(box, `STH ${inputs.clear}`, `LD ${Time}, 0`),
        when(
          box,
          [`STH ${inputs.enable}`, `ANL ${inputs.clear}`, `OUT ${Runs}`],
          [addTicks, findRoom],
          [findRoom, hold],
        ),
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
      "`mean` is the time that the last 10 cycles took together, in ms: the mean cycle time in 0.1 ms. `maximum` is its highest value since the start, and `alarm` is set when it reaches the level. Rising edges, or the buttons `Fs`, reset the two.",
    inputs: { resetMaximum: "RM_EB", resetAlarm: "RA_EB" },
    outputs: { mean: "CyT_I", maximum: "Max_I", alarm: "Ala_B" },
    statics: { Fs: "2F", LED: "F", Since: "R", Cycles: "R", Mean: "R", Peak: "R", Alarm: "F", Edges: "2F" },
    adjust: {
      cycles: {
        name: "nb",
        default: 10,
        min: 1,
        max: 1000,
        assumed: true,
        summary: "The cycles that are timed together",
      },
      level: { name: "lev", default: 100, min: 1, max: 100_000, assumed: true, summary: "The alarm level, in ms" },
    },
    generate({ inputs, outputs, adjust, statics: { Fs, LED, Since, Cycles, Mean, Peak, Alarm, Edges }, ...box }) {
      const now = box.register();
      box.onStart([
        [`LD ${Cycles}, 0`, `LD ${Mean}, 0`, `LD ${Peak}, 0`],
        [setBit(Alarm, false), [Fs, `${Fs}+1`, Edges, `${Edges}+1`].map((flag) => `OUT ${flag}`)],
      ]);
      const measure = [
        readElapsed(box, Since, now, Mean),
        [`COPY ${now}, ${Since}`, `LD ${Cycles}, 0`],
        bound(box, Peak, "<", Mean),
        [compare(Mean, ">=", box.number(adjust.level)), `SET ${Alarm}`],
      ];
      const isReset = (input: string, n: number): FBoxCode => [
        [risingEdge(input, `${Edges}+${n}`), `SET ${Fs}+${n}`],
        [`STH ${Fs}+${n}`, `RES ${Fs}+${n}`],
      ];
      return [
        when(box, isReset(inputs.resetMaximum, 0), `LD ${Peak}, 0`),
        [isReset(inputs.resetAlarm, 1), `RES ${Alarm}`],
        when(box, compare(Cycles, "=", "K 0"), readMilliseconds(Since)),
        when(box, compare(Cycles, ">=", `K ${adjust.cycles}`), measure),
        `INC ${Cycles}`,
        [`COPY ${Mean}, ${outputs.mean}`, `COPY ${Peak}, ${outputs.maximum}`],
        [copyBit(Alarm, LED), `OUT ${outputs.alarm}`],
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
