import { expect } from "vitest";
import { type Behaviours, type Bench, MAX, table } from "../bench.ts";

/** The first output in the middle of each of the next ticks. */
function levels(bench: Bench, ticks: number) {
  return Array.from({ length: ticks }, (_, n) => bench.wait(n === 0 ? 40 : 100)[0]).join("");
}

const WEDNESDAY = { pcd: { startTime: "2024-02-14T09:35:10" } };

export const TIME: Behaviours = {
  onDelay: {
    "rises late and falls at once": (open) => {
      const bench = open().rows([
        [1, 10],
        [0, 10],
      ]);
      expect([bench.wait(440), bench.wait(500), bench.wait(100)]).toEqual([
        [0, 6],
        [0, 1],
        [1, 0],
      ]);
      bench.rows([
        [0, 10],
        [0, 0],
      ]);
    },
  },
  offDelay: {
    "holds for 1 s after the input with a time of 10": (open) => {
      const bench = open();
      bench.step(1, 10);
      bench.step(0, 10);
      expect(levels(bench, 12)).toBe("111111111100");
    },
  },
  pulse: {
    "is high for 0.5 s with a time of 5": (open) => {
      const bench = open();
      bench.step(1, 5);
      expect(levels(bench, 7)).toBe("1111100");
    },
  },
  exclusivePulse: {
    "outlasts its input": (open) => {
      const bench = open();
      bench.step(1, 5);
      bench.step(0, 5);
      expect(levels(bench, 7)).toBe("1111100");
    },
  },
  onOffDelay: {
    "delays each way by its own time": (open) => {
      const bench = open().rows([
        [1, 2, 4],
        [0, 1],
      ]);
      expect(levels(bench, 6)).toBe("000011");
      bench.wait(50);
      expect(
        levels(
          bench.rows([
            [0, 2, 4],
            [1, 1],
          ]),
          4,
        ),
      ).toBe("1100");
    },
    "swallows a short pulse, and starts low": (open) => {
      const bench = open().rows(
        [
          [1, 2, 4],
          [0, 1],
        ],
        [
          [0, 2, 4],
          [0, 0],
        ],
        [
          [1, 2, 4],
          [0, 1],
        ],
      );
      expect([bench.wait(1000), bench.powerCycle()]).toEqual([
        [1, 0],
        [0, 1],
      ]);
    },
  },
  storedOnDelay: {
    "remembers a pulse until the reset or a power cycle": (open) => {
      const bench = open().rows(
        [
          [1, 0, 3],
          [0, 3],
        ],
        [
          [0, 0, 3],
          [0, 3],
        ],
      );
      expect(bench.wait(400)).toEqual([1, 0]);
      bench.rows(
        [
          [1, 0, 3],
          [1, 0],
        ],
        [
          [0, 1, 3],
          [0, 0],
        ],
        [
          [1, 0, 0],
          [1, 0],
        ],
        [
          [0, 0, 0],
          [1, 0],
        ],
      );
      expect(bench.powerCycle()).toEqual([0, 0]);
    },
  },
  startDelay: {
    "counts seconds on any time base, after each start": (open) => {
      const bench = open({ adjust: { delay: 15 }, link: { timeBaseMs: 10 } });
      expect([bench.wait(1450), bench.wait(100), bench.powerCycle()]).toEqual([[0], [1], [0]]);
    },
    "can be 0": table({ adjust: { delay: 0 } }, [[], [1]]),
  },
  stopwatch: {
    "adds up the enabled time, also across a power cycle": (open) => {
      const bench = open().rows([[1, 0], [0]]);
      expect(bench.wait(1040)).toEqual([10]);
      bench.step(0, 0);
      expect(bench.wait(1000)).toEqual([10]);
      bench.step(1, 0);
      expect([bench.powerCycle(), bench.wait(540)]).toEqual([[10], [15]]);
      bench.rows([[1, 1], [0]]);
    },
    "stops at the largest integer": (open) => {
      const bench = open().rows([[1, 0], [0]]);
      bench.plc.write("__box1_Time", MAX - 2);
      expect([bench.wait(1000), bench.plc.errorLed]).toEqual([[MAX], false]);
    },
  },
  cycleTime: {
    "raises the alarm from the level on": (open) => {
      expect(open().wait(300)).toEqual([100, 100, 1]);
      expect(open({ pcd: { cycleMs: 9 } }).wait(300)).toEqual([90, 90, 0]);
    },
    "is reset by its buttons": (open) => {
      const bench = open();
      bench.wait(120);
      bench.plc.writeRange("__box1_Fs", [true, true]);
      expect([bench.step(0, 0), bench.plc.readRange("__box1_Fs")]).toEqual([
        [100, 0, 0],
        [false, false],
      ]);
    },
  },
  readClock: {
    "reads time, weekday and date": table(WEDNESDAY, [[], [93510, 3, 240214]]),
    "reads the last week of a year": table({ pcd: { startTime: "2026-12-31T23:59:59" } }, [[], [235959, 4, 261231]]),
  },
  writeClock: {
    "sets the clock once, and refuses a date that does not exist": (open) => {
      const bench = open(WEDNESDAY).rows([[1, 120000, 5, 250704], []]);
      bench.wait(2000);
      expect(bench.plc.clock).toBe("2025-07-04T12:00:02");
      bench.step(0, 0, 1, 250231);
      bench.fault(1, 0, 1, 250231);
    },
  },
  blink: {
    "starts high, and is low when disabled": (open) => {
      const bench = open().rows([[1, 2], [1]]);
      expect(levels(bench, 7)).toBe("1100110");
      bench.rows([[0, 2], [0]], [[1, 2], [1]]);
    },
  },
  blinkUneven: {
    "is high for T1 and low for T0": (open) => expect(levels(open().rows([[1, 3, 1], [1]]), 9)).toBe("100010001"),
  },
  sample: {
    "gives one cycle in each period": (open) => {
      const bench = open().rows([[0, 2], [0]]);
      const pulses = Array.from({ length: 50 }, () => bench.step(1, 2)[0]).flatMap((high, n) => (high ? [n + 1] : []));
      expect(pulses).toEqual([1, 20, 40]);
    },
  },
};
