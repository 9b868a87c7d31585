import { I, O } from "@pcd-sdk/core";
import { expect } from "vitest";
import type { Behaviour, Behaviours, Bench } from "../bench.ts";

const INPUTS = { constants: { base: I(16) } };
const OUTPUTS = { constants: { base: O(48) } };

function deviceWith(base: number, direction: string, ranges: object[]) {
  const analogue = ranges.map((range, channel) => ({ direction, channel, ...range }));
  const module = {
    slot: base / 16,
    base,
    type: "PCD3.W340",
    kind: "analogue",
    inputs: [],
    outputs: [],
    mappings: [],
    analogue,
  };
  return { device: { name: "Hall", cpu: "PCD3.M5540", modules: [module] } };
}

const VOLTS = { range: "0..10V", unit: "V", span: [0, 10], raw: [0, 4095] };
const LIVE_ZERO = { range: "4..20mA", unit: "mA", span: [4, 20], raw: [0, 255] };
const PT1000 = { range: "Pt1000", unit: "°C", span: [-50, 400] };

function apply(bench: Bench, ...signals: number[]) {
  for (const [channel, signal] of signals.entries()) bench.plc.analogue.setInput(16, channel, signal);
  return bench;
}

function signals({ plc }: Bench, count: number) {
  return Array.from({ length: count }, (_, channel) => plc.analogue.output(48, channel));
}

function readsRaw(fullScale: number): Behaviour {
  return (open) => {
    const bench = apply(open({ ...INPUTS, stretch: 4 }), -1, 10 / 3, 10, 12).rows([
      [],
      [0, fullScale / 3, fullScale, fullScale],
    ]);
    expect(bench.powerCycle()[2]).toBe(fullScale);
  };
}

export const ANALOGUE: Behaviours = {
  analogueW2: {
    "gives 10 bits": readsRaw(1023),
    "is marked as simulation only": (open) => {
      expect(open(INPUTS).compiled).toMatchObject({
        simulationOnly: true,
        diagnostics: [{ code: "fupla/simulation-only", origin: { page: 1, box: 1 } }],
      });
    },
  },
  analogueW3: {
    "gives 12 bits": readsRaw(4095),
    "reports a channel that the module lacks": (open) => {
      expect(apply(open({ ...INPUTS, stretch: 2, link: deviceWith(16, "input", [VOLTS]) }), 10).fault()).toEqual([
        4095, 0,
      ]);
    },
    "reports a base address inside a slot": (open) => void open({ constants: { base: I(17) } }).fault(),
    "makes up no converter value for a sensor": (open) => {
      expect(apply(open({ ...INPUTS, link: deviceWith(16, "input", [PT1000]) }), 20).fault()).toEqual([0]);
    },
  },
  analogueW34: {
    "converts units and flags a signal out of range": (open) => {
      const link = deviceWith(16, "input", [VOLTS, PT1000, VOLTS]);
      const bench = open({ ...INPUTS, stretch: 3, adjust: { unit1: 22, unit2: 0 }, link });
      apply(bench, 2.5, -12.3, 10).rows([[], [2500, -123, 4095, 0]]);
      apply(bench, 2.5, 900, 0).rows([[], [2500, 4000, 0, 0b010]]);
    },
  },
  analogueW4: {
    "spans the configured range with 8 bits": (open) => {
      const bench = open({ ...OUTPUTS, stretch: 3, link: deviceWith(48, "output", [LIVE_ZERO, LIVE_ZERO, LIVE_ZERO]) });
      expect(signals(bench.rows([[256, 51, -1], []]), 3)).toEqual([4, 7.2, 20]);
    },
    "sends number, value and strobe of each channel on the bus": (open) => {
      const { plc } = open({ ...OUTPUTS, stretch: 2 }).rows([[1, 300], []]);
      const patterns: string[] = [];
      const end = plc.cycles + 1;
      while (plc.cycles < end) {
        plc.writeRange("O 48", new Array(9).fill(false));
        plc.debugger.step();
        if (plc.readRange("O 48", 9).includes(true)) patterns.push(plc.readRange("O 48", 9).map(Number).join(""));
      }
      expect(patterns).toEqual(["000000010", "000000001", "001000000", "001011000", "000000001"]);
    },
  },
  analogueW6: {
    "spans 0 to 10 V with 12 bits, and drops at a power cycle": (open) => {
      const bench = open({ ...OUTPUTS, stretch: 2 }).rows([[819, 4095], []]);
      expect(signals(bench, 2)).toEqual([2, 10]);
      const saved = bench.plc.saveState();
      bench.plc.powerCycle();
      expect(signals(bench, 2)).toEqual([0, 0]);
      bench.plc.restoreState(saved);
      expect(signals(bench, 2)).toEqual([2, 10]);
    },
    "gives the host only channels that exist": (open) => {
      const { analogue } = open(OUTPUTS).plc;
      for (const wrong of [
        () => analogue.output(48, 8),
        () => analogue.input(3, 0),
        () => analogue.setInput(16, 0, Number.NaN),
      ]) {
        expect(wrong).toThrow(expect.objectContaining({ code: "core/invalid-argument" }));
      }
    },
  },
  analogueW605: {
    "applies the user's scaling, also in reverse": (open) => {
      const bench = open({ ...OUTPUTS, stretch: 2, adjust: { zero0: -20_000, full0: 20_000, zero1: 100, full1: 0 } });
      expect(signals(bench.rows([[0, 25], []]), 2)).toEqual([5, 7.5]);
    },
  },
  analogueW800: {
    "shows a manual override": (open) => {
      const bench = open({ ...OUTPUTS, adjust: { full3: 1000 } });
      bench.plc.analogue.override(48, 1, 3);
      expect(
        signals(
          bench.rows([
            [1023, 1023, 0, 250],
            [0, 1, 0, 0],
          ]),
          4,
        ),
      ).toEqual([10, 3, 0, 2.5]);
      bench.plc.analogue.override(48, 1);
      expect(
        signals(
          bench.rows([
            [0, 1023, 0, 0],
            [0, 0, 0, 0],
          ]),
          2,
        ),
      ).toEqual([0, 10]);
    },
  },
};
