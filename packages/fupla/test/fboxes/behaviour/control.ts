import { expect } from "vitest";
import { type Behaviours, MAX, MIN, recorded, table } from "../bench.ts";

const SLOW = { pcd: { cycleMs: 100 } };

function expectNear(value: number, expected: number, tolerance: number) {
  expect(Math.abs(value - expected), `${value} is not near ${expected}`).toBeLessThanOrEqual(tolerance);
}

export const CONTROL: Behaviours = {
  filter: {
    "begins at the initial value": recorded(
      { adjust: { startOption: 1, initial: 100, timeConstant: 35 } },
      [[1300], [100]],
      [[1300], [100]],
      [[1300], [366]],
      [[1300], [574]],
      [[1300], [735]],
      [[-1000], [350]],
      [[-1000], [50]],
      [[-1000], [-183]],
    ),
    "begins at the input": recorded({}, [[200], [200]], [[300], [300]], [[400], [309]], [[400], [317]]),
    "covers about 63 % of a step in one time constant, and arrives": (open) => {
      const bench = open({ adjust: { timeConstant: 600 }, ...SLOW }).rows([[200], [200]]);
      bench.step(1200);
      expectNear(bench.wait(60_000)[0], 200 + 1000 * (1 - Math.exp(-1)), 5);
      expect(bench.wait(600_000)).toEqual([1200]);
    },
    "moves a large value with a long time constant": (open) => {
      const bench = open({ adjust: { timeConstant: 216_000 }, ...SLOW }).rows([[1e8], [1e8]]);
      bench.step(1e8 + 1000);
      expectNear(bench.wait(216_000)[0], 1e8 + 1000 * (1 - Math.exp(-0.01)), 1);
    },
    "survives the widest swing, and restarts at the input": (open) => {
      const bench = open({ pcd: { cycleMs: 5000 } }).rows([[MIN], [-1e9]]);
      expect(bench.step(MAX)[0]).toBeGreaterThan(-1e9);
      expect([bench.powerCycle(), bench.plc.history]).toEqual([[1e9], []]);
    },
  },
  buildingFilter: {
    "mixes walls and windows once a minute": (open) => {
      const adjust = { initial: 150, wallTime1: 2, wallTime2: 3, windowTime: 1, windowShare: 300 };
      const bench = open({ heavacInit: true, adjust, pcd: { cycleMs: 1000 } }).rows([[1000], [150]]);
      expect([1, 1, 59, 1, 600].map((seconds) => bench.wait(1000 * seconds)[0])).toEqual([150, 188, 188, 223, 480]);
    },
  },
  deadBandWithDelay: {
    "waits for the dead band or the delays": recorded(
      { adjust: { initial: 215, deadBand: 5, minDelay: 20, maxDelay: 50 } },
      [[300], [215]],
      [[300], [215]],
      [[300], [300]],
      [[400], [300]],
      [[400], [400]],
      [[405], [400]],
      [[405], [400]],
      [[405], [400]],
      [[405], [400]],
      [[405], [405]],
      [[399], [405]],
      [[399], [399]],
    ),
  },
  movingAverage: {
    "reads by the clock, and begins anew": (open) => {
      const adjust = { count: 60, initial: 500, interval: 2, offset: 1 };
      const bench = open({ heavacInit: true, adjust, pcd: { cycleMs: 1000, startTime: "2024-02-14T09:35:07" } });
      bench.wait(1000);
      bench.step(500, 0);
      bench.step(500, 0);
      bench.rows(
        [[6500, 0], [600]],
        [[6500, 0], [600]],
        [[6500, 0], [700]],
        [[6500, 0], [700]],
        [[6500, 0], [800]],
        [[6500, 0], [800]],
        [[6500, 0], [900]],
        [[6500, 1], [500]],
        [[-100, 1], [490]],
        [[-100, 1], [490]],
      );
    },
    "forgets the oldest reading": (open) => {
      const bench = open({ adjust: { count: 2, initial: 0, interval: 1 }, pcd: { cycleMs: 1000 } });
      bench.rows([[0, 0], [0]], [[10, 0], [5]], [[30, 0], [20]], [[70, 0], [50]]);
    },
  },
  ramp: {
    "carries the fractions of its steps": recorded(
      { adjust: { unit: 2, change: 100 } },
      [[5], [5]],
      [[7], [7]],
      [[12], [8]],
      [[12], [10]],
      [[12], [12]],
      [[12], [12]],
      [[0], [11]],
      [[0], [9]],
      [[0], [7]],
    ),
    "limits the rate both ways and stops at the input": (open) => {
      const bench = open({ adjust: { change: 100, time: 2 } }).rows([[0], [0]]);
      bench.step(120);
      expect([bench.wait(990), bench.wait(5000)]).toEqual([[50], [120]]);
      bench.step(-500);
      expect([bench.wait(3990), bench.powerCycle()]).toEqual([[-80], [-500]]);
    },
    "creeps by less than 1 a cycle": (open) => {
      const bench = open({ adjust: { change: 10, unit: 2 }, ...SLOW }).rows([[0], [0]]);
      bench.step(1000);
      expect(bench.wait(120_000)).toEqual([20]);
    },
  },
  pController: {
    "heats around its offset": table(
      { adjust: { gain: 250, offset: 500 } },
      [[200, 210, 1], [525]],
      [[220, 210, 1], [475]],
      [[MIN, MAX, 1], [1000]],
      [[MAX, MIN, 1], [0]],
      [[200, 210, 0], [0]],
    ),
    cools: table({ adjust: { action: 2 } }, [[220, 210, 1], [10]]),
    "can be set by hand": table({ adjust: { manual: 1, manualValue: 366 } }, [[0, 900, 1], [366]]),
  },
  pPiController: {
    "integrates only near the setpoint": recorded(
      { adjust: { disabledValue: 7, initial: 300, band: 200, integralTime: 170, integralRange: 20, deadBand: 0 } },
      [[200, 210, 0, 1], [300]],
      [[200, 210, 0, 1], [300]],
      [[200, 210, 0, 1], [302]],
      [[200, 210, 0, 1], [305]],
      [[200, 210, 99, 1], [308]],
      [[200, 221, 0, 1], [363]],
      [[200, 221, 0, 1], [363]],
      [[200, 221, 0, 1], [363]],
      [[200, 220, 0, 1], [364]],
      [[200, 220, 0, 0], [7]],
    ),
  },
  pulseModulator: {
    "spreads its high periods": (open) => {
      const bench = open({ heavacInit: true, adjust: { min: 200, max: 700 }, pcd: { cycleMs: 1000 } }).rows([
        [325],
        [0],
      ]);
      const inputs = [...Array(8).fill(325), ...Array(4).fill(575), 900, 900, 0, 0];
      expect(inputs.map((value) => bench.step(value)).join("")).toBe("1000100011101100");
    },
  },
  mixedAirSequence: {
    "turns round with the temperatures": recorded(
      { adjust: { min: 200, max: 700, deadBand: 30, fullMargin: 300 } },
      [
        [333, 200, 100],
        [366, 634, 333],
      ],
      [
        [1200, 200, 100],
        [700, 300, 333],
      ],
      [
        [0, 200, 180],
        [700, 300, 66],
      ],
      [
        [500, 200, 185],
        [200, 800, 50],
      ],
      [
        [500, 200, 220],
        [200, 800, 66],
      ],
      [
        [333, 200, 240],
        [533, 467, 133],
      ],
    ),
  },
  piController: {
    "heats in PG5's form": recorded(
      {
        adjust: {
          form: 1,
          disabledValue: 7,
          initial: 300,
          correction: 5,
          gain: 3000,
          integralTime: 170,
          min: 100,
          max: 1100,
        },
      },
      [[200, 225, 1], [300]],
      [[200, 225, 1], [300]],
      [[200, 225, 1], [300]],
      [[200, 225, 1], [300]],
      [[200, 225, 1], [311]],
      [[200, 225, 1], [311]],
      [[200, 900, 1], [1100]],
      [[200, 900, 1], [1100]],
      [[200, 300, 1], [434]],
      [[200, 300, 0], [7]],
      [[200, 300, 1], [300]],
      [[200, 300, 1], [416]],
    ),
    "cools in PG5's form": recorded(
      { adjust: { form: 1, action: 2, initial: 50, gain: 3000, integralTime: 100, samplingTime: 20 } },
      [[200, 200, 1], [50]],
      [[200, 200, 1], [50]],
      [[200, 200, 1], [50]],
      [[230, 200, 1], [160]],
      [[230, 200, 1], [160]],
      [[230, 200, 1], [180]],
      [[185, 200, 1], [25]],
      [[185, 200, 1], [25]],
    ),
    "doubles its first answer in one integral time": (open) => {
      const bench = open({ adjust: { gain: 200, integralTime: 100 }, ...SLOW }).rows([[200, 250, 1], [100]]);
      expect([bench.wait(500), bench.wait(9550)]).toEqual([[100], [200]]);
      expect([bench.powerCycle(), bench.step(200, 250, 0)]).toEqual([[100], [0]]);
    },
    "does not wind up": (open) => {
      const bench = open({ adjust: { integralTime: 10, samplingTime: 1 }, ...SLOW }).rows([[MIN, MAX, 1], [1000]]);
      bench.wait(60_000);
      bench.rows([[300, 200, 1], [890]]);
    },
    "goes on from the manual value": (open) => {
      const bench = open({ adjust: { manual: 1, manualValue: 366 } }).rows([[200, 200, 1], [366]]);
      bench.plc.write("A.HVC.Box.Manual", false);
      bench.rows([[200, 200, 1], [366]]);
    },
    "brings a room to its setpoint": (open) => {
      const bench = open({ adjust: { gain: 1000, integralTime: 600 }, pcd: { cycleMs: 1000 } });
      let room = 50;
      for (let second = 0; second < 900; second++)
        room += (50 + 0.3 * bench.step(Math.round(room), 210, 1)[0] - room) / 60;
      expectNear(room, 210, 1);
    },
    "takes an integral time of 0, written online, as none": (open) => {
      const bench = open(SLOW);
      bench.plc.write("A.HVC.Box.IntegralTime", 0);
      expect([bench.rows([[0, 50, 1], [50]]).wait(5000), bench.plc.errorLed]).toEqual([[50], false]);
    },
  },
  pidController: {
    "brakes a rising value, and ignores a step of the setpoint": table(
      { adjust: { integralTime: 1_000_000, derivativeTime: 30 }, pcd: { cycleMs: 1100 } },
      [[100, 600, 1], [500]],
      [[111, 600, 1], [459]],
      [[111, 700, 1], [589]],
    ),
  },
};
