import { C, T } from "@pcd-sdk/core";
import { expect } from "vitest";
import { type Behaviours, MAX } from "../bench.ts";

export const GRAFTEC: Behaviours = {
  loadTimer: {
    "loads on each run": (open) => {
      const bench = open({ constants: { timer: T(3) } });
      expect([7, -1].map((time) => bench.rows([[time], []]).plc.read("T 3"))).toEqual([7, 0]);
    },
  },
  timerElapsed: {
    "waits for 0": (open) => {
      const bench = open({ constants: { timer: T(3) } });
      bench.plc.write("T 3", 2);
      expect([bench.wait(150), bench.wait(100)]).toEqual([[0], [1]]);
    },
  },
  loadCounter: {
    "loads on each run": (open) => {
      const bench = open({ constants: { counter: C(40) } });
      expect([MAX, -1].map((value) => bench.rows([[value], []]).plc.read("C 40"))).toEqual([MAX, 0]);
    },
  },
  incrementCounter: {
    "stops at the largest count": (open) => {
      const bench = open({ constants: { counter: C(40) } });
      bench.plc.write("C 40", MAX - 2);
      expect([1, 2, 3].map(() => bench.rows([[], []]).plc.read("C 40"))).toEqual([MAX - 1, MAX, MAX]);
    },
  },
  decrementCounter: {
    "stops at 0": (open) => {
      const bench = open({ constants: { counter: C(40) } });
      bench.plc.write("C 40", 2);
      expect([1, 2, 3].map(() => bench.rows([[], []]).plc.read("C 40"))).toEqual([1, 0, 0]);
    },
  },
  counterIsZero: {
    "is high at 0 only": (open) => {
      const bench = open({ constants: { counter: C(40) } }).rows([[], [1]]);
      bench.plc.write("C 40", 1);
      bench.rows([[], [0]]);
    },
  },
};
