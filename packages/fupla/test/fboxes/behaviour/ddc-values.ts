import { expect } from "vitest";
import { defineSymbol, type FBoxDefinition, fbox } from "../../../src/index.ts";
import { findings } from "../../compiler/edit.ts";
import { type Behaviour, type Behaviours, table } from "../bench.ts";
import { drawPlant, openPlant } from "../plant.ts";

// The expected values are those of PG5's build.

/** The first output for each input, as `"input>output ..."`. */
function maps(adjust: Record<string, number>, pairs: string): Behaviour {
  return (open) => {
    const bench = open({ adjust });
    const inputs = pairs.split(" ").map((pair) => Number.parseInt(pair, 10));
    expect(inputs.map((input) => `${input}>${bench.step(input)[0]}`).join(" ")).toBe(pairs);
    expect(bench.plc.history).toEqual([]);
  };
}

function keepsOnlineValue(page: number, online: number | boolean): Behaviour {
  return (open) => {
    const bench = open({ adjust: { value: page } }).rows([[], [page]]);
    bench.plc.write("A.Box.Value", online);
    expect([bench.step(), bench.powerCycle()]).toEqual([[Number(online)], [Number(online)]]);
  };
}

const UNFILTERED = { interval: 0, smoothing: 1 };
const LINE = { ...UNFILTERED, conversion: 3, raw1: 10, value1: 100, raw2: 3010, value2: 1100 };
const ALONG_LINE = "-500>-69 0>97 10>100 14>101 500>263 3009>1099 3010>1100 9000>3096";

/** The sensor behind a fuse box whose 230 V contact is `lost`, with its limits watched. */
function watchLimits(box: FBoxDefinition, adjust: object) {
  const signals = { in: "Probe.in.in", high: "Probe.out.tooHigh", low: "Probe.out.tooLow", lost: "Fuse.in.ac230" };
  const boxes = {
    Fuse: [fbox.ddcFuses, { adjust: { delay: 0 } }],
    Probe: [box, { adjust: { ...UNFILTERED, supply: 2, high: 100, low: 10, ...adjust } }],
  } as const;
  return openPlant(boxes, signals).set({ in: 50 }, 2);
}

export const DDC_VALUES: Behaviours = {
  ddcBinary: {
    "gives the page's bit until it is changed online": keepsOnlineValue(1, false),
    "warns once for all BACnet objects of a file": () => {
      const box = [fbox.ddcBinary, { adjust: { bacnet: 1 } }] as const;
      expect(findings(drawPlant({ Door: box, Gate: box }))).toMatchObject([
        {
          code: "fupla/fbox-warning",
          message: expect.stringContaining("no BACnet objects"),
          origin: { page: 1, box: 1 },
        },
      ]);
    },
  },
  ddcInteger: { "gives the page's value until it is changed online": keepsOnlineValue(6000, -5) },
  ddcInteger25: {
    "gives the page's value until it is changed online": keepsOnlineValue(1000, 5),
    "shows the value, whatever the priorities": () => {
      openPlant({ Box: [fbox.ddcInteger25] }, { shown: "Box.Output", out: "Box.out.out" })
        .sees({ "Box.Value": 5, "Box.O1P8Val": 8, "Box.O1P8En": 1 }, 1, "1: shown=5 out=5")
        .sees({ shown: 77 }, 1, "1: shown=5");
    },
  },
  ddcLine: {
    "is level outside its points": maps({}, "-100>210 261>210 262>211 300>245 339>279 341>280"),
    "cuts off towards the first point": maps({ y1: 280, y2: 210 }, "261>280 262>279 299>246 339>211"),
    "is a step where the points coincide": maps({ x1: 300, y1: 10, x2: 300, y2: 20 }, "299>10 300>20"),
    "is a step at the first point if the second lies before it": maps({ x1: 340, x2: 260 }, "300>210 339>210 341>280"),
    "has the precision of a float": maps({ x1: 0, y1: 0, x2: 3, y2: 1e8 }, "1>33333334 2>66666668"),
  },
  ddcCurve: {
    "joins its points": maps(
      { x1: 0, x2: 10, x3: 20, x4: 30, y1: 100, y2: 200, y3: 400, y4: 800 },
      "-1>100 5>150 10>200 15>300 25>600 31>800",
    ),
    "skips a point that is out of order": maps(
      { x1: 0, x2: 20, x3: 10, x4: 30, y1: 100, y2: 200, y3: 400, y4: 800 },
      "15>175 20>600 25>700",
    ),
  },
  ddcThreshold: {
    "switches with a hysteresis": maps({}, "999>0 1000>1 100>1 99>0 100>0"),
    "prefers the lower threshold where they cross": maps({ high: 139, low: 9950 }, "1541>0 9950>1 9949>0"),
  },
  ddcUse: {
    "passes the input while it is used": table({ adjust: { used: 1 } }, [[1], [1]], [[0], [0]]),
    "is low otherwise": table({}, [[1], [0]]),
  },
  ddcSensor: {
    "smooths from 1023, and goes on after a power cycle": () => {
      openPlant({ Box: [fbox.ddcSensor] }, { value: "Box.out.value" })
        .sees({}, 12, "1: value=920", "11: value=828")
        .sees({ "Box.FiltFakt": 4, "Box.FiltZeit": 1, "Box.in.in": -1003 }, 10, "9: value=370", "10: value=27")
        .powerCycle()
        .sees({}, 1, "1: value=-230");
    },
    "starts again, with the page's values, at a reset of HEAVAC": () => {
      const boxes = {
        Init: [fbox.heavacInit, { statics: { Fs: defineSymbol("Buttons", "F", { count: 4 }) } }],
        Box: [fbox.ddcSensor, { adjust: { interval: 0 } }],
      } as const;
      openPlant(boxes, { value: "Box.out.value", factor: "Box.FiltFakt" })
        .set({ factor: 1 }, 5)
        .set({ "Buttons[3]": 1 }, 20)
        .sees({ "Buttons[3]": 1 }, 1, "1: value=920 factor=10");
    },
    "takes a factor below 1 as 1": () => {
      const signals = { value: "Box.out.value", factor: "Box.FiltFakt" };
      openPlant({ Box: [fbox.ddcSensor] }, signals).sees({ factor: 0, "Box.in.in": 50 }, 1, "1: value=50 factor=1");
    },
    "shows a negative input one too high": maps(UNFILTERED, "-500>-499 -1>0 0>0 4095>4095"),
    "scales along the line, also beyond its points": maps(LINE, ALONG_LINE),
    "gives 1 for a line without a slope": maps({ ...LINE, raw2: 10, correction: 5 }, "4>1"),
    "knows Ni 1000 in 10 bits": maps(
      { ...UNFILTERED, conversion: 0 },
      "-500>-500 368>-500 369>-494 420>-262 450>-131 480>0 481>5 550>295 600>500 680>822 720>981 802>1296 803>1300 9000>1300",
    ),
    "knows Ni 1000 on a W340": maps(
      { ...UNFILTERED, conversion: 1 },
      "0>-1000 1035>-999 2000>74 3009>1103 3010>1104 4087>2097 9000>2100",
    ),
    "reports its limits while it has a supply": () => {
      watchLimits(fbox.ddcSensor, {})
        .sees({ in: 99 }, 1)
        .sees({ in: 100 }, 1, "1: high=1")
        .sees({ in: 10 }, 1, "1: high=0")
        .sees({ in: 9 }, 1, "1: low=1")
        .sees({ lost: 1 }, 1, "1: low=0");
    },
  },
  ddcSensor25: {
    "smooths from 500 and adds the correction": () => {
      const boxes = { Box: [fbox.ddcSensor25, { adjust: { correction: -32 } }] } as const;
      openPlant(boxes, { value: "Box.out.value" }).sees({ "Box.in.in": 2000 }, 12, "1: value=618", "11: value=753");
    },
    "scales along the line": maps(LINE, ALONG_LINE),
    "raises an alarm after the delay beyond the hysteresis, and ends it at the limit": () => {
      watchLimits(fbox.ddcSensor25, { hysteresis: 5, delay: 1 })
        .sees({ in: 104 }, 12)
        .sees({ in: 200 }, 4)
        .sees({ in: 102 }, 3)
        .sees({ in: 105 }, 12, "11: high=1")
        .sees({ in: 101 }, 12)
        .sees({ in: 100 }, 1, "1: high=0")
        .sees({ in: 5 }, 12, "11: low=1")
        .sees({ in: 10 }, 1, "1: low=0");
    },
    "takes up an alarm where it was when the supply failed": () => {
      watchLimits(fbox.ddcSensor25, { delay: 1 })
        .sees({ in: 200 }, 12, "11: high=1")
        .sees({ lost: 1 }, 3, "1: high=0")
        .sees({ lost: 0 }, 1, "1: high=1");
    },
  },
};
