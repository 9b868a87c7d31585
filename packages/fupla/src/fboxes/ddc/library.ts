import { listAlarms } from "../alarming/numbering.ts";
import { defineFBox } from "../define.ts";
import type { FBoxCode, FBoxContext } from "../definition.ts";
import { bound, compare, copyBit, loadTimer, readClock, risingEdge, setBit, type Tools, when } from "../snippets.ts";
import { alarmNumber, atAddress, inputAddress } from "./contacts.ts";
import {
  ACKNOWLEDGE,
  atReset,
  BACNET,
  CLEAR_MAINTENANCE,
  DESCRIPTIONS,
  FAMILY,
  inSuite,
  OUTDOOR_TEMPERATURE,
  TENTHS,
  variable,
  variables,
  WATCHDOG,
  WATCHDOG_LEVEL,
} from "./suite.ts";

const [EXTENSION_XOB, BATTERY_XOB] = [1, 2];
const FAULT_XOBS = [EXTENSION_XOB, BATTERY_XOB, 5, 6, 7, 8, 9, 10, 11, 12, 13];
/** The firmware calls XOB 2 again and again while the battery is low. */
const BATTERY_TICKS = 20;

const CALL_LEVELS = ([1, 2, 3, 4, 5, 6, 7] as const).map((level) => `DiagNL${level}L` as const);
/** The variables that show the last fault, in the order of the registers of DIAG. */
const DIAGNOSIS = ["DiagXob", "DiagPrgL", "DiagIdx", "DiagCobL", ...CALL_LEVELS, "DiagRes"] as const;

const STATICS = {
  ...variables("F", ["QuitSm", "QuitWart", "QuitDiag", "DiagErr", "SmBatt"]),
  ...variables("R", ["RSmImp", "QuitDI", "QuitDO", ...DIAGNOSIS, "Second"]),
  ...variables("F", ["PinEdge", "InputEdge", "ButtonEdge", "MaintenanceEdge"]),
  Fault: "12R",
  Pulse: "T",
  Battery: "T",
} as const;

interface Library extends Tools, Pick<FBoxContext, "onStart" | "onException"> {
  readonly statics: Readonly<Record<keyof typeof STATICS, string>>;
}

/** One source acknowledges in each cycle. Another that comes at the same time waits for the next. */
function giveAcknowledgement(box: Library, pin: string): FBoxCode {
  const { QuitSm, QuitDI, QuitDO, RSmImp, PinEdge, InputEdge, ButtonEdge, Pulse } = box.statics;
  box.onStart([setBit(QuitSm, true), setBit(PinEdge, false), `OUT ${ButtonEdge}`]);
  return [
    [risingEdge(pin, PinEdge), `OUT ${ACKNOWLEDGE}`],
    when(box, `STL ${ACKNOWLEDGE}`, atAddress(box, QuitDI, ["STHX I 0", `DYN ${InputEdge}`, `OUT ${ACKNOWLEDGE}`])),
    when(box, `STL ${ACKNOWLEDGE}`, [risingEdge(QuitSm, ButtonEdge), `OUT ${ACKNOWLEDGE}`, setBit(QuitSm, false)]),
    when(box, `STH ${ACKNOWLEDGE}`, loadTimer(box, Pulse, RSmImp)),
    atAddress(box, QuitDO, [`STH ${Pulse}`, "OUTX O 0"]),
  ];
}

function clearMaintenance(box: Library, pin: string): FBoxCode {
  const { QuitWart, MaintenanceEdge } = box.statics;
  box.onStart(setBit(MaintenanceEdge, false));
  return [risingEdge(pin, MaintenanceEdge), `ORH ${QuitWart}`, `OUT ${CLEAR_MAINTENANCE}`, `RES ${QuitWart}`];
}

/** A fault that repeats keeps its first diagnosis. The line tells that there is one, so it is at least 1. */
function noteFaults(box: Library): FBoxCode {
  const { QuitDiag, DiagErr, DiagXob, DiagPrgL, SmBatt, Fault, Battery } = box.statics;
  const diagnosis = DIAGNOSIS.map((name) => box.statics[name]);
  for (const xob of FAULT_XOBS) {
    const copies = diagnosis.map((register, n) => `COPY ${Fault}+${n}, ${register}`);
    const note = [`DIAG ${Fault}`, bound(box, `${Fault}+1`, "<", "K 1"), copies];
    box.onException(xob, [
      xob === EXTENSION_XOB ? note : when(box, compare(DiagXob, "<>", `K ${xob}`), note),
      xob === BATTERY_XOB && ["ACC H", `LD ${Battery}, ${BATTERY_TICKS}`],
    ]);
  }
  return [
    when(box, `STH ${QuitDiag}`, [`RES ${QuitDiag}`, diagnosis.map((register) => `LD ${register}, 0`)]),
    [compare(DiagPrgL, ">", "K 0"), `OUT ${DiagErr}`],
    copyBit(Battery, SmBatt),
  ];
}

function givePulse(box: Library, output: string): FBoxCode {
  const { code, time: second, date: unused } = readClock(box);
  return [
    [code, `DIV ${second}, K 100, ${unused}, ${second}`],
    [compare(second, "<>", box.statics.Second), `ORH ${ACKNOWLEDGE}`, `ORH ${CLEAR_MAINTENANCE}`, `OUT ${output}`],
    `COPY ${second}, ${box.statics.Second}`,
  ];
}

export const DDC_LIBRARY = {
  ddcLibrary: defineFBox({
    ...FAMILY.init25,
    macro: "_DDC_INLIBRARY250",
    title: "DDC Suite initialisation",
    face: "Init LIB",
    width: 11,
    cyclic: true,
    provides: WATCHDOG,
    behaviour:
      "A start, a rising `acknowledge` or setting `QuitSm` gives one cycle of `A.DDCSuite.Init.AckAlarm`, which acknowledges stored alarms, and holds `acknowledged` high for `pulseTime`. " +
      "A rising `clearMaintenance` or `QuitWart` gives one cycle of `maintenanceCleared` and `A.DDCSuite.Init.ClrMaint`. `pulse` is high with either, and when the clock's second changes. " +
      "The box handles XOB 1, 2 and 5 to 13, so they do not light the Error LED: `error` is high, with the diagnosis in `DiagXob` and the following variables, until `QuitDiag` is set or HEAVAC is reset. `battery` is high for 20 ticks after XOB 2. " +
      "Every box of the suite writes O 255: with `watchdog`, or low during an `error`. `outdoor` goes to `A.DDCSuite.Init.OutdoorTemp`.",
    inputs: { acknowledge: "AckAla_EB", clearMaintenance: "AckMt_EB", watchdog: "WD_B", outdoor: "OutTemp_I" },
    outputs: {
      acknowledged: "ResAla_B",
      maintenanceCleared: "ResMt_B",
      error: "Err_B",
      battery: "Bat_B",
      pulse: "Pulse_B",
    },
    statics: STATICS,
    adjust: {
      number: { ...alarmNumber(-1), name: "AlmIdx", max: 1000 },
      bacnet: BACNET,
      pulseTime: variable("RSmImp", 20, "In ticks", { ...TENTHS, min: 0, max: 600 }),
      inputAddress: { ...inputAddress("QuitDI"), summary: "An input whose rise acknowledges too; -1 for none" },
      outputAddress: { ...inputAddress("QuitDO"), summary: "An output that follows `acknowledged`; -1 for none" },
    },
    // MskHrs concerns the motor boxes. Builds with either value of WDTyp behave alike.
    ignoredAdjust: ["MskHrs", "WDTyp", ...DESCRIPTIONS],
    generate(box) {
      const { inputs, outputs } = box;
      const { DiagErr, SmBatt, Pulse } = box.statics;
      return inSuite(
        box,
        atReset(box, `SET ${box.statics.QuitDiag}`),
        `COPY ${inputs.outdoor}, ${OUTDOOR_TEMPERATURE}`,
        [giveAcknowledgement(box, inputs.acknowledge), clearMaintenance(box, inputs.clearMaintenance), noteFaults(box)],
        [`STH ${inputs.watchdog}`, `ANL ${DiagErr}`, `OUT ${WATCHDOG_LEVEL}`],
        [copyBit(Pulse, outputs.acknowledged), copyBit(CLEAR_MAINTENANCE, outputs.maintenanceCleared)],
        [copyBit(DiagErr, outputs.error), copyBit(SmBatt, outputs.battery), givePulse(box, outputs.pulse)],
        listAlarms(box, box.adjust.number, [SmBatt, DiagErr]),
      );
    },
  }),
};
