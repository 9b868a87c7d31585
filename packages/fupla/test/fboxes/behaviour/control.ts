import { expect } from "vitest";
import { type Behaviours, MAX, MIN, table } from "../bench.ts";

const SLOW = { pcd: { cycleMs: 100 } };

function expectNear(value: number, expected: number, tolerance: number) {
  expect(Math.abs(value - expected), `${value} is not near ${expected}`).toBeLessThanOrEqual(tolerance);
}

export const CONTROL: Behaviours = {
  filter: {
    "covers 63 % of a step in one time constant, and arrives": (open) => {
      const bench = open({ adjust: { timeConstant: 20 } }).rows([[200], [200]]);
      bench.step(1200);
      expectNear(bench.wait(1990)[0], 200 + 1000 * (1 - Math.exp(-1)), 2);
      expect(bench.wait(20_000)).toEqual([1200]);
    },
    "moves a large value with a long time constant": (open) => {
      const bench = open({ adjust: { timeConstant: 216_000 }, ...SLOW }).rows([[1e8], [1e8]]);
      bench.step(1e8 + 1000);
      expectNear(bench.wait(216_000)[0], 1e8 + 1000 * (1 - Math.exp(-0.01)), 1);
    },
    "survives the widest swing, and restarts at the input": (open) => {
      const bench = open({ adjust: { timeConstant: 10 }, pcd: { cycleMs: 5000 } }).rows([[MIN], [-1e9]]);
      expectNear(bench.step(MAX)[0], -1e9 + (2e9 * 5) / 6, 1000);
      expect([bench.powerCycle(), bench.plc.history]).toEqual([[1e9], []]);
    },
  },
  ramp: {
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
  piController: {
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
