import { listAlarms } from "../alarming/numbering.ts";
import { defineFBox } from "../define.ts";
import type { FBoxCode } from "../definition.ts";
import { bound, compare, copyBit, loadTimer, readClock, risingEdge, setBit, when } from "../snippets.ts";
import { alarmNumber } from "./alarms.ts";
import { atAddress, inputAddress } from "./contacts.ts";
import {
  ACKNOWLEDGE,
  BACNET,
  CLEAR_MAINTENANCE,
  DESCRIPTIONS,
  DRIVES_WATCHDOG,
  INIT_25,
  inSuite,
  OUTDOOR_TEMPERATURE,
  TENTHS,
  variable,
  WATCHDOG_LEVEL,
} from "./suite.ts";

const BATTERY_XOB = 2;
const FAULT_XOBS = [1, BATTERY_XOB, 5, 6, 7, 8, 9, 10, 11, 12, 13];
/** The firmware calls XOB 2 again and again while the battery is low. */
const BATTERY_TICKS = 20;

/** The variables that show the last fault, in the order of the registers of DIAG. */
const DIAGNOSIS = {
  ...{ DiagXob: "R", DiagPrgL: "R", DiagIdx: "R", DiagCobL: "R", DiagNL1L: "R", DiagNL2L: "R" },
  ...{ DiagNL3L: "R", DiagNL4L: "R", DiagNL5L: "R", DiagNL6L: "R", DiagNL7L: "R", DiagRes: "R" },
} as const;

export const DDC_LIBRARY = {
  ddcLibrary: defineFBox({
    ...INIT_25,
    macro: "_DDC_INLIBRARY250",
    title: "DDC Suite initialisation",
    face: "Init LIB",
    width: 11,
    cyclic: true,
    behaviour:
      "A start, a rising `acknowledge` or the variable `QuitSm` acknowledges the stored alarms of all boxes for one cycle, and holds `acknowledged` high for `pulse`. A rising `clearMaintenance` or `QuitWart` gives one cycle of `maintenanceCleared`. XOB 1, 2 and 5 to 13 are handled: `error` is high, with the cause in `DiagXob`, until `QuitDiag` is set. `battery` is high until 20 ticks after the last XOB 2, and `second` for one cycle each second of the clock. This and every other box of the suite copy `watchdog` to O 255.",
    inputs: { acknowledge: "AckAla_EB", clearMaintenance: "AckMt_EB", watchdog: "WD_B", outdoor: "OutTemp_I" },
    outputs: {
      ...{ acknowledged: "ResAla_B", maintenanceCleared: "ResMt_B" },
      ...{ error: "Err_B", battery: "Bat_B", second: "Pulse_B" },
    },
    statics: {
      ...{ QuitSm: "F", QuitWart: "F", QuitDiag: "F", DiagErr: "F", SmBatt: "F", RSmImp: "R", QuitDI: "R" },
      ...{ QuitDO: "R", ...DIAGNOSIS },
      ...{ Fault: "12R", Second: "R", Edges: "4F", Pulse: "T", Battery: "T" },
    },
    adjust: {
      number: { ...alarmNumber(-1, "AlmIdx"), max: 1000 },
      bacnet: BACNET,
      pulse: variable("RSmImp", 20, "In ticks", { ...TENTHS, min: 0, max: 600 }),
      inputAddress: inputAddress("QuitDI"),
      outputAddress: { ...inputAddress("QuitDO"), summary: "An output that follows `acknowledged`; -1 for none" },
    },
    // The first concerns the motor boxes. The build was the same for both values of the second.
    ignoredAdjust: ["MskHrs", "WDTyp", ...DESCRIPTIONS],
    generate({ inputs, outputs, statics, online, ...box }) {
      const { QuitSm, QuitWart, QuitDiag, DiagErr, DiagPrgL, SmBatt, Fault, Second, Edges, Pulse, Battery } = statics;
      const diagnosis = Object.keys(DIAGNOSIS).map((key) => statics[key as keyof typeof DIAGNOSIS]);
      const pass = (button: string, result: string): FBoxCode => [copyBit(button, result), `RES ${button}`];
      for (const xob of FAULT_XOBS) {
        box.onException(xob, [
          when(box, xob === 1 ? "ACC H" : compare(statics.DiagXob, "<>", `K ${xob}`), [
            `DIAG ${Fault}`,
            diagnosis.map((register, n) => `COPY ${Fault}+${n}, ${register}`),
            bound(box, DiagPrgL, "<", "K 1"),
          ]),
          xob === BATTERY_XOB && ["ACC H", `LD ${Battery}, ${BATTERY_TICKS}`],
        ]);
      }
      box.onStart([
        setBit(DRIVES_WATCHDOG, true),
        `OUT ${QuitSm}`,
        setBit(Edges, false),
        `OUT ${Edges}+1`,
        `OUT ${Edges}+3`,
      ]);
      const clock = readClock(box);
      return inSuite(
        box,
        `COPY ${inputs.outdoor}, ${OUTDOOR_TEMPERATURE}`,
        [risingEdge(inputs.clearMaintenance, `${Edges}+1`), `SET ${QuitWart}`],
        [risingEdge(inputs.acknowledge, Edges), `OUT ${ACKNOWLEDGE}`],
        when(
          box,
          `STL ${ACKNOWLEDGE}`,
          atAddress(box, online.inputAddress, ["STHX I 0", `DYN ${Edges}+2`, `SET ${ACKNOWLEDGE}`]),
        ),
        when(box, `STL ${ACKNOWLEDGE}`, [
          risingEdge(QuitSm, `${Edges}+3`),
          `OUT ${ACKNOWLEDGE}`,
          setBit(QuitSm, false),
        ]),
        pass(QuitWart, CLEAR_MAINTENANCE),
        when(box, `STH ${ACKNOWLEDGE}`, loadTimer(box, Pulse, online.pulse)),
        copyBit(Pulse, outputs.acknowledged),
        atAddress(box, online.outputAddress, [`STH ${Pulse}`, "OUTX O 0"]),
        copyBit(CLEAR_MAINTENANCE, outputs.maintenanceCleared),
        when(box, `STH ${QuitDiag}`, [`RES ${QuitDiag}`, diagnosis.map((register) => `LD ${register}, 0`)]),
        [compare(DiagPrgL, ">", "K 0"), `OUT ${DiagErr}`, `OUT ${outputs.error}`],
        [`STH ${inputs.watchdog}`, `ANL ${DiagErr}`, `OUT ${WATCHDOG_LEVEL}`],
        [copyBit(Battery, SmBatt), `OUT ${outputs.battery}`],
        [clock.code, `DIV ${clock.time}, K 100, ${clock.date}, ${clock.time}`],
        [
          compare(clock.time, "<>", Second),
          `ORH ${ACKNOWLEDGE}`,
          `ORH ${CLEAR_MAINTENANCE}`,
          `OUT ${outputs.second}`,
          `COPY ${clock.time}, ${Second}`,
        ],
        listAlarms(box, box.adjust.number, [SmBatt, DiagErr]),
      );
    },
  }),
};
