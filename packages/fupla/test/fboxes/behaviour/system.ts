import { decodeFfp, encodeFfp } from "@pcd-sdk/core";
import { expect } from "vitest";
import { compileFuplaBody, createFupla, defineSymbol, fbox } from "../../../src/index.ts";
import { runIl } from "../../support/run-pages.ts";
import { type Behaviour, type Behaviours, table } from "../bench.ts";

const external = (name: string, type: "PB" | "FB" | "SB" | "COB" | "DB") =>
  defineSymbol(name, type, { scope: "external" });
const TABLE = { constants: { block: external("Table", "DB") }, il: "Table PEQU DB 4000\nDB Table [3] 10, 20, 30" };

function readsAt(first: string, values: (number | boolean)[], last: number): Behaviour {
  return (open) => {
    const bench = open({ stretch: 2 });
    const address = Number(first.slice(2));
    bench.plc.writeRange(first, values);
    bench.rows([[address], values.map(Number)], [[-1], [0, 0]], [[address], values.map(Number)], [[last], [0, 0]]);
  };
}

function writesAt(first: string, values: number[], expected: (number | boolean)[], last: number): Behaviour {
  return (open) => {
    const { plc } = open({ stretch: 2 }).rows(
      [[Number(first.slice(2)), ...values], []],
      [[-1, 1, 1], []],
      [[last, 1, 1], []],
    );
    expect(plc.readRange(first, 2)).toEqual(expected);
    expect([0, last].map((address) => Number(plc.read(`${first[0]} ${address}`)))).toEqual([0, 0]);
  };
}

/** The block adds 1 to R 0 each time it runs. */
function calls(block: unknown, il: string): Behaviour {
  return (open) => {
    const bench = open({ constants: { block }, il });
    expect([0, 1, 1, 0].map((enable) => bench.rows([[enable], []]).plc.read("R 0"))).toEqual([0, 1, 2, 2]);
  };
}

function readsSystemValue(code: number): Behaviour {
  return (open) => {
    const bench = open({ il: `COB 9\n0\nSYSRD K ${code}\nR 0\nECOB` });
    expect(bench.step()).toEqual([bench.plc.read("R 0")]);
    expect(bench.plc.read("R 0")).toBeGreaterThan(0);
  };
}

const CHART = [
  "Job PEQU SB 0",
  "SB Job",
  "IST 0",
  "I 0",
  "O 0",
  "INC R 0",
  "EST",
  "TR 0",
  "I 0",
  "O 0",
  "STH F 0",
  "ETR",
  "ESB",
].join("\n");

export const SYSTEM: Behaviours = {
  readInputs: { "reads only what exists": readsAt("I 40", [true, true], 8191) },
  writeOutputs: { "writes only what exists": writesAt("O 40", [0, 1], [false, true], 8191) },
  readFlags: { "reads only what exists": readsAt("F 8191", [false, true], 16383) },
  writeFlags: { "writes only what exists": writesAt("F 9000", [1, 0], [true, false], 16383) },
  readRegisters: {
    "reads only what exists": readsAt("R 12000", [-5, 6], 16383),
    "leaves the index register as it was": (open) => {
      const { plc } = open({ il: "$COBSEG 0\nSTI R 1\nSEI K 7\n$ENDCOBSEG" }).rows([[40], [0]], [[40], [0]]);
      expect(plc.read("R 1")).toBe(7);
    },
  },
  writeRegisters: { "writes only what exists": writesAt("R 12000", [-5, 6], [-5, 6], 16383) },
  readFloats: {
    "reads the floats of a row": (open) => {
      const bench = open({ stretch: 2 });
      bench.plc.writeRange("R 100", [encodeFfp(2.5) | 0, encodeFfp(-1) | 0]);
      bench.rows([[100], [2.5, -1]], [[16383], [0, 0]]);
    },
  },
  writeFloats: {
    "writes the floats of a row": (open) => {
      const { plc } = open({ stretch: 2 }).rows([[100, 2.5, -1], []]);
      expect(plc.readRange("R 100", 2).map(decodeFfp)).toEqual([2.5, -1]);
    },
  },
  readCounters: { "reads only what exists": readsAt("C 40", [5, 6], 1599) },
  writeCounters: { "writes only what exists, and nothing below 0": writesAt("C 40", [-5, 6], [0, 6], 1599) },
  readDataBlock: {
    "gives 0 outside the DB": (open) =>
      expect(
        open(TABLE)
          .rows([[0], [10]], [[2], [30]])
          .fault(3),
      ).toEqual([0]),
  },
  writeDataBlock: {
    "writes while enabled": (open) => {
      const bench = open(TABLE).rows([[0, 0, 7], []], [[1, 1, 8], []]);
      bench.fault(1, 3, 9);
      expect(bench.plc.readDataBlock("Table")).toEqual([10, 8, 30]);
    },
  },

  callPb: {
    "calls a PB by name": calls(external("Job", "PB"), "Job PEQU PB\nPB Job\nINC R 0\nEPB"),
    "calls a PB by number": calls(3, "PB 3\nINC R 0\nEPB"),
  },
  callFb: { "calls an FB": calls(external("Job", "FB"), "Job PEQU FB\nFB Job\nINC R 0\nEFB") },
  callSb: {
    "runs a chart": (open) => {
      const bench = open({ constants: { block: external("Job", "SB") }, il: CHART });
      expect([0, 1, 1].map((enable) => bench.rows([[enable], []]).plc.read("R 0"))).toEqual([0, 1, 1]);
    },
  },
  stopCob: {
    "suspends a COB": (open) => {
      const bench = open({ constants: { block: 9 }, il: "COB 9\n0\nINC R 0\nECOB" });
      expect([0, 1, 0].map((enable) => bench.rows([[enable], []]).plc.read("R 0"))).toEqual([1, 1, 1]);
    },
  },
  continueCob: { "resumes a COB": calls(9, "XOB 16\nSCOB 9\nEXOB\nCOB 9\n0\nagain: INC R 0\nSCOB 9\nJR again\nECOB") },
  callPbIndirect: {
    "calls by number, and reports a missing PB": (open) => {
      const bench = open({ il: "PB 3\nINC R 0\nEPB" }).rows([[0, 3], []], [[1, 3], []]);
      bench.fault(1, 4);
      expect(bench.plc.read("R 0")).toBe(1);
    },
  },
  callFbWithParameters: {
    "passes copies in and out": table(
      { stretch: 2, constants: { block: 3 }, il: "FB 3\nADD =1\n=2\n=2\nEFB" },
      [
        [1, 4, 5],
        [4, 9],
      ],
      [
        [0, 4, 5],
        [4, 5],
      ],
    ),
  },
  endTransition: {
    "leaves its input in the ACCU, after all other boxes": () => {
      const document = createFupla("Go.fxp")
        .page("Go", (page) => {
          page.add(fbox.endTransition, { in: defineSymbol("Go", "I 0") });
          page.write(defineSymbol("Off", "F 1"), page.add(fbox.low, {}).out);
        })
        .build();
      const { symbols, declarations, body } = compileFuplaBody(document, { kind: "transition", prefix: "TR0" });
      const plc = runIl([`${symbols.il}${declarations.il}COB 0\n0\n${body.il}OUT O 32\nECOB`]);
      const results = [true, false].map((go) => {
        plc.write("Go", go);
        plc.scan();
        return plc.read("O 32");
      });
      expect(results).toEqual([true, false]);
    },
  },

  hardwareWatchdog: {
    "keeps the relay closed while it runs": (open) => {
      const bench = open();
      bench.wait(1000);
      expect(bench.plc.hardware.watchdogClosed).toBe(true);
    },
    "goes on toggling across a power cycle": (open) => {
      const bench = open().rows([[], []]);
      expect(bench.plc.read("O 255")).toBe(true);
      bench.powerCycle();
      expect(bench.plc.read("O 255")).toBe(false);
    },
  },
  softwareWatchdog: {
    "restarts a PCD that hangs": (open) => {
      const bench = open({ il: "COB 9\n0\nhang: STH F 0\nJR H hang\nECOB" });
      bench.wait(1000);
      expect(bench.plc.history).toEqual([]);
      bench.plc.write("F 0", true);
      bench.wait(250);
      expect(bench.plc.history).toMatchObject([{ cause: "watchdog" }]);
    },
  },
  diagnosticXob: {
    "counts faults in place of the Error LED": (open) => {
      const bench = open({ il: "COB 9\n0\nSTL F 0\nJR H good\nDIV K 1\nR 0\nR 1\nR 2\ngood: ECOB" }).rows([
        [0],
        [0, 0, 0, 0],
      ]);
      bench.plc.write("F 0", true);
      bench.plc.scan(2);
      bench.plc.write("F 0", false);
      expect(bench.step(0)).toEqual([1, 2, 13, bench.plc.history[0]?.location?.programLine]);
      expect([bench.plc.errorLed, bench.step(1)]).toEqual([false, [0, 0, 0, 0]]);
    },
  },
  battery: {
    "is high while the battery is low": (open) => {
      const bench = open().rows([[], [0]]);
      bench.plc.hardware.batteryLow = true;
      expect([bench.wait(100), bench.wait(5000)]).toEqual([[1], [1]]);
      bench.plc.hardware.batteryLow = false;
      expect(bench.wait(2100)).toEqual([0]);
    },
  },
  cyclicTask: {
    "has the XOB called, also after a power cycle": (open) => {
      const bench = open({ adjust: { xob: 15, periodMs: 20_000 }, il: "XOB 15\nINC R 0\nEXOB" });
      bench.wait(50_000);
      bench.powerCycle();
      bench.wait(30_000);
      expect(bench.plc.read("R 0")).toBe(3);
    },
  },
  firstCycle: {
    "is high once after each start": (open) =>
      expect(
        open()
          .rows([[], [1]], [[], [0]])
          .powerCycle(),
      ).toEqual([1]),
  },
  station: {
    "reads the number at each start, or in each cycle": (open) => {
      const renumbered = { pcd: { station: 42 }, il: "COB 9\n0\nSYSWR K 6000\nK 7\nECOB" };
      expect(
        open(renumbered)
          .rows([[], [42]], [[], [42]])
          .powerCycle(),
      ).toEqual([7]);
      expect(open({ ...renumbered, adjust: { readOption: 2 } }).wait(20)).toEqual([7]);
    },
  },
  deviceType: { "reads the family": table({ link: { device: { name: "Hall", cpu: "PCD2.M5540" } } }, [[], [2]]) },
  cpuType: { "reads what SYSRD reads": readsSystemValue(5110) },
  firmware: { "reads what SYSRD reads": readsSystemValue(5210) },
  milliseconds: {
    "counts virtual time": (open) => {
      const bench = open();
      expect(bench.wait(1500)[0] - bench.wait(1000)[0]).toBe(-1000);
    },
  },
  ipConfiguration: {
    "reads the device's address on an edge": table(
      {
        link: {
          device: {
            name: "Hall",
            cpu: "PCD3.M5540",
            channels: [{ kind: "ether", channel: 9, pgu: false, slave: true, ipNode: 1, ipAddress: "127.0.1.2" }],
          },
        },
      },
      [[0], [0, 0, 0, 0, 0]],
      [[1], [0, 0, 0x7f000102, 0, 0]],
    ),
    "reports a device without one": table({}, [[1], [1, 0, 0, 0, 0]]),
  },
};
