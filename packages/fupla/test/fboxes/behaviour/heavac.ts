import { expect } from "vitest";
import { type Behaviour, type Behaviours, MAX, MIN, recorded, table } from "../bench.ts";

/** The channel at each time, and that it is low at the first of them when not enabled. */
function switches(adjust: Record<string, number>, expected: Record<string, number>): Behaviour {
  return (open) => {
    const bench = open({ adjust });
    const at = (time: string, enable: number) => {
      bench.plc.clock = time;
      return bench.step(enable)[0];
    };
    expect(Object.fromEntries(Object.keys(expected).map((time) => [time, at(time, 1)]))).toEqual(expected);
    expect(Object.keys(expected).filter((time) => at(time, 0))).toEqual([]);
  };
}

export const HEAVAC: Behaviours = {
  heavacInit: {
    "shows a download for two samples, but not a power cycle": (open) => {
      const bench = open({ pcd: { cycleMs: 100 } }).rows([[], [1, 0]]);
      expect([bench.wait(3000), bench.step(), bench.powerCycle()]).toEqual([
        [1, 0],
        [0, 0],
        [0, 0],
      ]);
      bench.plc.load(bench.plc.program);
      bench.plc.run();
      bench.rows([[], [1, 0]]);
    },
    "reports cycles as long as the sampling time": table(
      { pcd: { cycleMs: 1000 } },
      [[], [1, 0]],
      [[], [1, 0]],
      [[], [1, 0]],
      [[], [1, 1]],
      [[], [0, 1]],
    ),
  },
  alarmWithTime: {
    "blinks until it is acknowledged": recorded(
      {},
      [
        [0, 0],
        [0, 0],
      ],
      [
        [1, 0],
        [1, 1],
      ],
      [
        [1, 0],
        [1, 0],
      ],
      [
        [1, 0],
        [1, 1],
      ],
      [
        [0, 0],
        [1, 0],
      ],
      [
        [0, 1],
        [0, 0],
      ],
      [
        [1, 1],
        [1, 0],
      ],
      [
        [1, 0],
        [1, 1],
      ],
      [
        [1, 1],
        [0, 1],
      ],
      [
        [1, 0],
        [0, 1],
      ],
      [
        [0, 0],
        [0, 0],
      ],
    ),
    "blinks without the initialisation box, and takes a restart as acknowledgement": (open) => {
      const bench = open().rows([
        [1, 0],
        [1, 1],
      ]);
      expect([bench.wait(1000), bench.wait(1000), bench.powerCycle()]).toEqual([
        [1, 0],
        [1, 1],
        [0, 1],
      ]);
    },
  },
  fourThresholds: {
    "switches at each threshold": recorded(
      {},
      [[900], [1, 1, 0, 0]],
      [[899], [0, 1, 0, 0]],
      [[799], [0, 0, 0, 0]],
      [[200], [0, 0, 1, 0]],
      [[100], [0, 0, 1, 1]],
    ),
  },
  humidAir: {
    "gives PG5's numbers": recorded(
      {},
      [
        [200, 500, 10130],
        [382, 72, 93],
      ],
      [
        [-100, 800, 9500],
        [-66, 14, -127],
      ],
      [
        [350, 1200, 10130],
        [1290, 366, 350],
      ],
      [
        [220, 0, 10130],
        [220, 0, -562],
      ],
    ),
    "does not divide by 0 without a pressure": table({}, [
      [60, 0, 0],
      [60, 0, -640],
    ]),
  },
  enthalpy: {
    "gives PG5's numbers": recorded(
      {},
      [[200, 500], [393]],
      [[-100, 800], [-63]],
      [[350, 1200], [1278]],
      [[220, 0], [220]],
    ),
  },
  dailyPulse: {
    "pulses at its time, and again after a restart in that minute": (open) => {
      const bench = open({ heavacInit: true, adjust: { length: 20 }, pcd: { startTime: "2024-02-14T11:59:57" } });
      bench.rows([[1], [0]]);
      expect([3050, 100, 1900, 100].map((ms) => bench.wait(ms)[0])).toEqual([0, 1, 1, 0]);
      expect([bench.powerCycle(), bench.wait(1200), bench.step(0)]).toEqual([[0], [1], [0]]);
    },
  },
  monthlyClock: {
    "switches on the first such weekday": switches(
      { day: 2, on: 600, off: 1800 },
      {
        "2024-02-06T05:59:00": 0,
        "2024-02-06T06:00:00": 1,
        "2024-02-06T18:00:00": 0,
        "2024-02-07T12:00:00": 0,
        "2024-02-13T12:00:00": 0,
      },
    ),
    "is high on all other days with the off time first": switches(
      { day: 2, on: 1800, off: 600 },
      { "2024-02-06T12:00:00": 0, "2024-02-06T18:00:00": 1, "2024-02-13T12:00:00": 1 },
    ),
    "is always on with day 8": switches({ day: 8 }, { "2024-02-13T03:00:00": 1 }),
  },
  manualBinary: {
    "is overridden through its system symbols": (open) => {
      const bench = open().rows([[1], [1]], [[0], [0]]);
      bench.plc.write("A.HVC.Box.Manual", true);
      bench.rows([[1], [0]]).plc.write("A.HVC.Box.Value", true);
      expect(bench.rows([[0], [1]]).powerCycle()).toEqual([1]);
    },
  },
  manualInteger: {
    "is overridden through its system symbols": (open) => {
      const bench = open({ adjust: { value: 280 } }).rows([[5], [5]]);
      bench.plc.write("A.HVC.Box.Manual", true);
      bench.rows([[5], [280]]).plc.write("A.HVC.Box.Value", -1);
      expect(bench.powerCycle()).toEqual([-1]);
    },
    "can follow its input": (open) => {
      const bench = open({ adjust: { follow: 1 } }).rows([[5], [5]]);
      bench.plc.write("A.HVC.Box.Manual", true);
      bench.rows([[6], [5]]);
    },
  },
  switch: { switches: table({}, [[0, 5, 6], [5]], [[1, 5, 6], [6]]) },
  switchToPreset: { "falls back to the preset": table({ adjust: { off: 150 } }, [[0, 6], [150]], [[1, 6], [6]]) },
  editBinary: { "gives its values": table({ stretch: 3, adjust: { value1: 1 } }, [[], [0, 1, 0]]) },
  editInteger: { "gives its values": table({ stretch: 4, adjust: { value0: 30, value3: -2 } }, [[], [30, 0, 0, -2]]) },
  adjustableLimit: {
    "holds the input within": table({ adjust: { min: -100 } }, [[MIN], [-100]], [[5], [5]], [[MAX], [1000]]),
    "tests crossed limits from below": table({ adjust: { min: 10, max: 5 } }, [[7], [10]], [[10], [5]]),
  },

  dailyClock: {
    "switches on the minute": switches(
      { on: 600, off: 1900 },
      { "2024-02-14T05:59:59": 0, "2024-02-14T06:00:00": 1, "2024-02-14T18:59:59": 1, "2024-02-14T19:00:00": 0 },
    ),
    "spans midnight": switches(
      { on: 1900, off: 600 },
      { "2024-02-14T18:59:59": 0, "2024-02-14T23:59:59": 1, "2024-02-15T00:00:00": 1, "2024-02-15T06:00:00": 0 },
    ),
    "stays off with equal times": switches({}, { "2024-02-14T12:00:00": 0, "2024-02-14T11:00:00": 0 }),
  },
  weeklyClock: {
    "spans a weekend": switches(
      { onDay: 5, on: 1800, offDay: 1, off: 600 },
      {
        "2024-02-15T20:00:00": 0,
        "2024-02-16T17:59:00": 0,
        "2024-02-16T18:00:00": 1,
        "2024-02-18T12:00:00": 1,
        "2024-02-19T05:59:00": 1,
        "2024-02-19T06:00:00": 0,
      },
    ),
    "takes day 8 as every day": switches(
      { on: 900, off: 901 },
      { "2024-02-14T09:00:30": 1, "2024-02-17T09:00:30": 1, "2024-02-17T09:01:00": 0 },
    ),
  },
  yearlyClock: {
    "spans New Year": switches(
      { onDate: 1224, on: 1200, offDate: 102, off: 600 },
      {
        "2024-12-24T11:59:00": 0,
        "2024-12-24T12:00:00": 1,
        "2025-01-01T00:00:00": 1,
        "2025-01-02T06:00:00": 0,
        "2025-07-01T13:00:00": 0,
      },
    ),
    "stays off without a date": switches({ offDate: 1231 }, { "2024-06-01T12:00:00": 0 }),
  },
  heavacReadClock: {
    "reads time, date and weekday": table({ pcd: { startTime: "2024-02-18T09:35:10" } }, [
      [],
      [93510, 240218, 7, 0, 0],
    ]),
  },
  heavacWriteClock: {
    "sets time and date apart": (open) => {
      const bench = open({ pcd: { startTime: "2024-02-14T09:35:10" } });
      expect(bench.rows([[1845, 1, 250704, 5, 0], []]).plc.clock).toBe("2024-02-14T18:45:00");
      expect(bench.rows([[700, 1, 250704, 5, 1], []], [[700, 0, 0, 0, 0], []]).plc.clock).toBe("2025-07-04T18:45:00");
      bench.fault(2460, 1, 0, 0, 0);
    },
    "takes commands at its system symbols": (open) => {
      const bench = open({ heavacInit: true, pcd: { startTime: "2024-02-14T09:35:10" } }).rows([[0, 0, 0, 0, 0], []]);
      bench.plc.writeRange("A.HVC.Box.Time", [1111, 240202, 5]);
      for (const command of ["TimeCmd", "DateCmd"]) {
        bench.plc.write(`A.HVC.Box.${command}`, true);
        bench.plc.scan();
      }
      expect([bench.plc.clock, bench.plc.read("A.HVC.Box.DateCmd")]).toEqual(["2024-02-02T11:11:00", false]);
    },
  },
};
