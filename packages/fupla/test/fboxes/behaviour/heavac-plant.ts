import { I } from "@pcd-sdk/core";
import { expect } from "vitest";
import { createFupla, defineSymbol, fbox } from "../../../src/index.ts";
import { runPages } from "../../support/run-pages.ts";
import { type Behaviours, table } from "../bench.ts";

const SECONDS = { pcd: { cycleMs: 1000 } };
const SHORT_PERIOD = { period: 200, firstDelay: 50, interval: 30, highLimit: 1000, lowLimit: 1500 };
const PT1000 = { direction: "input", range: "Pt1000", unit: "°C", span: [-50, 400] } as const;

/** A master and a group of three loads, all wanted, whose outputs are the digits that `run` returns. */
function shedLoads() {
  const [power, pulse, high] = [defineSymbol("Power", "R"), defineSymbol("Pulse", "F"), defineSymbol("High", "F")];
  const loads = [0, 1, 2].map((n) => defineSymbol(`Load${n}`, "F"));
  const document = createFupla("Shedding.fup")
    .page("Master", (page) => {
      const inputs = { power, synchronise: pulse, highTariff: high, enable: high };
      page.add(fbox.loadSheddingMaster, inputs, { adjust: SHORT_PERIOD });
    })
    .page("Group", (page) => {
      const adjust = { power0: 10_000, power1: 20_000, power2: 30_000 };
      const { out } = page.add(fbox.loadSheddingGroup, { enable: high, load: [high, high, high] }, { adjust });
      for (const [n, load] of loads.entries()) page.write(load, out[n]);
    })
    .build();
  const { plc } = runPages(document, SECONDS);
  plc.write("High", true);
  plc.scan();
  /** Begins a period, and runs until its first decision. */
  return (value: number) => {
    plc.write("Power", value);
    for (const cycle of [0, 1, 2, 3, 4, 5]) {
      plc.write("Pulse", cycle === 0);
      plc.scan();
    }
    return loads.map(({ row }) => Number(plc.read(row.name))).join("");
  };
}

export const HEAVAC_PLANT: Behaviours = {
  loadSheddingMaster: {
    "asks for the excess as PG5's build does, and warns if nothing sheds": (open) => {
      const bench = open({ heavacInit: true, adjust: SHORT_PERIOD, ...SECONDS });
      for (const pulse of [0, 0, 0, 1]) bench.step(360_000, pulse, 0, 1);
      bench.step(360_000, 0, 0, 1);
      expect([4, 1, 9, 8].map((seconds) => bench.wait(1000 * seconds))).toEqual([
        [600, 1, 0, -144_000, 0, 0, 0],
        [700, 1, 0, -144_000, 1, 0, 0],
        [1600, 1, 0, -360_000, 1, 1, 0],
        [2400, 1, 0, -720_000, 1, 1, 1],
      ]);
    },
  },
  loadSheddingGroup: {
    "sheds nothing without a master": table({ stretch: 2 }, [
      [1, 1, 0],
      [0, 1, 0],
    ]),
    // The limit allows 180000 evenly. At 190000, 316 are used and 164160 is left for the rest of the period.
    "sheds from the first load, and restores from the last": () => {
      const run = shedLoads();
      expect([190_000, 165_000, 155_000, 170_000].map(run)).toEqual(["001", "001", "011", "111"]);
    },
  },
  bandController: {
    "moves across its range in one band": table(
      {},
      [[200, 210, 1], [600]],
      [[220, 210, 1], [400]],
      [[0, 210, 1], [1000]],
      [[0, 210, 0], [0]],
    ),
    "holds back small changes": table(
      { adjust: { action: 2, band: 1000 } },
      [[210, 210, 1], [500]],
      [[219, 210, 1], [500]],
      [[220, 210, 1], [510]],
    ),
    "is a guess, which one warning for all its instances says": () => {
      const inputs = { measured: 200, setpoint: 210, enable: I(0) };
      const document = createFupla("Guess.fup")
        .page("Guess", (page) => {
          page.add(fbox.bandController, inputs);
          page.add(fbox.bandController, inputs);
        })
        .build();
      expect(runPages(document).compiled.diagnostics).toMatchObject([
        { code: "fupla/fbox-guessed", severity: "warning", origin: { page: 1, boxType: "_HEAPP2" } },
      ]);
    },
  },
  twoPointController: {
    heats: table(
      {},
      [[200, 200, 1], [0]],
      [[100, 200, 1], [1]],
      [[299, 200, 1], [1]],
      [[300, 200, 1], [0]],
      [[0, 200, 0], [0]],
    ),
    cools: table({ adjust: { action: 2 } }, [[300, 200, 1], [1]], [[101, 200, 1], [1]], [[100, 200, 1], [0]]),
  },
  stageSequence: {
    "switches each stage with its hysteresis": table(
      { stretch: 2 },
      [[199], [0, 0]],
      [[400], [1, 1]],
      [[350], [1, 1]],
      [[349], [1, 0]],
      [[149], [0, 0]],
    ),
  },
  stepSequence: {
    "fills the gaps between its steps": table(
      { stretch: 3 },
      [[100], [400, 0, 0, 0]],
      [[250], [0, 1, 0, 0]],
      [[230], [0, 1, 0, 0]],
      [[229], [916, 0, 0, 0]],
      [[2000], [1000, 1, 1, 1]],
      [[-5], [0, 0, 0, 0]],
    ),
  },
  unitRotation: {
    "starts the least used and stops the oldest": table(
      { stretch: 3 },
      [
        [2, 1, 1, 1, 30, 10, 20, 0],
        [0, 0, 1, 0],
      ],
      [
        [2, 1, 1, 1, 30, 10, 20, 0],
        [0, 0, 1, 1],
      ],
      [
        [2, 1, 1, 1, 30, 10, 20, 1],
        [0, 1, 0, 1],
      ],
      [
        [1, 1, 1, 1, 30, 10, 20, 1],
        [0, 1, 0, 0],
      ],
      [
        [1, 0, 1, 1, 30, 10, 20, 0],
        [0, 0, 1, 0],
      ],
      [
        [2, 0, 1, 0, 30, 10, 20, 0],
        [1, 0, 1, 0],
      ],
    ),
  },
  temperaturesW22: {
    "adds the offsets, and falls back for a broken sensor": (open) => {
      const analogue = [0, 1, 2].map((channel) => ({ ...PT1000, channel }));
      const module = {
        slot: 1,
        base: 16,
        type: "PCD2.W220",
        kind: "analogue",
        inputs: [],
        outputs: [],
        mappings: [],
        analogue,
      };
      const bench = open({
        stretch: 3,
        constants: { base: I(16) },
        adjust: { last1: 0, last2: 7, offset2: -5, fallback2: 50 },
        link: { device: { name: "Hall", cpu: "PCD2.M5540", modules: [module] } },
      });
      for (const [channel, signal] of [21.5, 21.5, 900].entries()) bench.plc.analogue.setInput(16, channel, signal);
      bench.rows([[], [215, 210, 50, 1, 4]]);
    },
  },
};
