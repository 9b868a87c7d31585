import { defineFBox } from "../define.ts";
import { compare, copyBit, INT_MAX, setBit, when } from "../snippets.ts";

const FAMILY = { family: "sfupspec", width: 15, cyclic: true } as const;
const WATCHDOG_OUTPUT = "O 255";
const FAULT_XOBS = [5, 7, 9, 10, 11, 12, 13];
const DIAG_REGISTERS = 13;

export const SPECIAL = {
  hardwareWatchdog: defineFBox({
    ...FAMILY,
    macro: "_SPECWDHW",
    evidence: "compared",
    title: "Hardware watchdog",
    face: "HW Watchdog",
    behaviour: `Toggles ${WATCHDOG_OUTPUT} in each cycle, which keeps the watchdog relay closed.`,
    generate({ memory }) {
      const level = memory("F");
      return [`STL ${level}`, `OUT ${level}`, `OUT ${WATCHDOG_OUTPUT}`];
    },
  }),
  softwareWatchdog: defineFBox({
    ...FAMILY,
    macro: "_SDK_WDSW",
    title: "Software watchdog",
    face: "SW Watchdog",
    behaviour: "The PCD restarts cold if this box does not run for 200 ms.",
    adjust: {
      mode: { name: "mode", default: 1, min: 1, max: 2, format: "%s", summary: "2 calls XOB 0 before the restart" },
    },
    generate: ({ adjust }) => `SYSWR K 1000, K ${adjust.mode}`,
  }),
  diagnosticXob: defineFBox({
    ...FAMILY,
    macro: "_SDK_DIAGXOB",
    title: "Diagnostic XOB",
    face: "Diagnostic",
    behaviour: `Adds XOB ${FAULT_XOBS.join(", ")}, so their faults no longer light the Error LED. It counts them, and shows the XOB and program line of the last, until \`clear\`.`,
    inputs: { clear: "Clr_B" },
    outputs: { error: "Err_B", count: "Cnt_I", xob: "XOB_I", line: "Line_I" },
    statics: { Cnt: "R", Diag: `${DIAG_REGISTERS}R` },
    generate({ inputs, outputs, statics: { Cnt, Diag }, ...box }) {
      // The last register of DIAG is spare. An XOB must not use the scratch space of the block that it interrupts.
      const limit = `${Diag}+${DIAG_REGISTERS - 1}`;
      for (const xob of FAULT_XOBS) {
        box.onException(xob, [
          `DIAG ${Diag}`,
          `LD ${limit}, ${INT_MAX}`,
          when(box, compare(Cnt, "<", limit), `INC ${Cnt}`),
        ]);
      }
      return [
        when(box, `STH ${inputs.clear}`, [`LD ${Cnt}, 0`, `LD ${Diag}, 0`, `LD ${Diag}+1, 0`]),
        [compare(Cnt, ">", "K 0"), `OUT ${outputs.error}`],
        [`COPY ${Cnt}, ${outputs.count}`, `COPY ${Diag}, ${outputs.xob}`, `COPY ${Diag}+1, ${outputs.line}`],
      ];
    },
  }),
  battery: defineFBox({
    ...FAMILY,
    macro: "_SDK_BATTERY",
    title: "Battery",
    face: "Battery",
    width: 8,
    behaviour: "High while the battery needs replacing, and for 2 s after. Adds XOB 2.",
    outputs: { error: "Err_B" },
    statics: { Tim: "T" },
    generate({ outputs, statics: { Tim }, onException }) {
      onException(2, ["ACC H", `LD ${Tim}, T#2S`]);
      return copyBit(Tim, outputs.error);
    },
  }),
  cyclicTask: defineFBox({
    ...FAMILY,
    macro: "_SDK_CYCLIC",
    title: "Install cyclic task",
    face: "Cyclic task",
    behaviour: "From each start on, the PCD calls an XOB at a fixed interval.",
    statics: { Period: "R" },
    adjust: {
      xob: { name: "xob", default: 14, min: 14, max: 15, summary: "The XOB" },
      periodMs: { name: "ms", default: 1000, min: 5, max: 1_000_000, summary: "The interval, in ms" },
    },
    generate({ adjust, statics: { Period }, onStart }) {
      onStart([`LD ${Period}, ${adjust.periodMs}`, `SYSWR K ${4000 + adjust.xob}, ${Period}`]);
      return [];
    },
  }),
  firstCycle: defineFBox({
    ...FAMILY,
    macro: "_SDK_FIRST",
    title: "First cycle",
    face: "First",
    width: 6,
    behaviour: "High the first time it runs after each start of the PCD.",
    outputs: { out: "_B" },
    statics: { First: "F" },
    generate({ outputs, statics: { First }, onStart }) {
      onStart(setBit(First, true));
      return [copyBit(First, outputs.out), `RES ${First}`];
    },
  }),
};
