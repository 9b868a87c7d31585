import { BAUD_RATES, DIAGNOSTIC_FLAGS } from "@pcd-sdk/isa";
import { defineFBox } from "../define.ts";
import type { FBoxAdjust, FBoxCode, FBoxContext } from "../definition.ts";
import { compare, copyBit, risingEdge, setBit, type Tools, unknownOption, when } from "../snippets.ts";
import { FAMILY, MASTER_MACROS, MASTER_STATICS, type MasterStatics, required, requireSet, TBSY } from "./channel.ts";
import { SBUS_STATION } from "./station.ts";

/** Long before a ticket would overflow, they begin again at 0. */
const LAST_TICKET = 2 ** 30;

const CHANNEL = required("Channel", 255, "The channel number");
const TIMEOUT: FBoxAdjust = {
  name: "Timeout",
  default: 0,
  min: 0,
  max: 65_535,
  summary: "In ms. 0 is the default of the channel",
};
const LINE = {
  baud: { name: "Baud", default: 9600, summary: "The baud rate" },
  mode: { name: "Mode", default: 2, min: 0, max: 2, summary: "0 break, 1 parity, 2 data mode" },
} as const;

const SASI = {
  family: FAMILY,
  cyclic: true,
  width: 9,
  inputs: { clear: "Clr_EB" },
  outputs: { error: "Err_B" },
} as const;
const MASTER = { ...SASI, statics: MASTER_STATICS } as const;
const SHARING =
  "The boxes that refer to it take turns in the order in which they asked. `error` goes high when a transfer fails, until a rising `clear`, and stays high if the channel could not be assigned.";

interface SasiBox<Statics> extends Tools, Pick<FBoxContext, "text" | "onStart" | "reject"> {
  readonly inputs: { readonly clear: string };
  readonly outputs: { readonly error: string };
  readonly statics: Statics;
  readonly adjust: { readonly channel: number };
}

/** `mode` is the SASI text up to its DIAG part, as IL. */
function assign(box: SasiBox<Pick<MasterStatics, "Dia" | "DiaReg" | "Refused">>, mode: string): void {
  const { Dia, DiaReg, Refused } = box.statics;
  const { channel } = box.adjust;
  if (!requireSet(box, { channel })) return;
  const text = box.text(`${mode}, ";DIAG:", ${Dia}.T, ",", ${DiaReg}.T`);
  box.onStart([`SASI ${channel}, ${text}`, "ACC E", `OUT ${Refused}`]);
}

function checkedBaud(box: Pick<FBoxContext, "reject">, baud: number): number {
  if (!BAUD_RATES.includes(baud)) box.reject(`baud must be one of ${BAUD_RATES.join(", ")}, not ${baud}`);
  return baud;
}

/** `start` is the SASI text up to the partner register. */
function master(box: SasiBox<MasterStatics>, start: string, timeoutMs = 0): FBoxCode {
  const { Dia, Partner, Faults, Failed, Refused, Next, Turn, Unused, Edge } = box.statics;
  const emptyQueue = [`LD ${Next}, 0`, `LD ${Turn}, 0`];
  const clear = [`LD ${Faults}, 0`, setBit(Failed, false)];
  assign(box, `"${start},", ${Partner}.T${timeoutMs > 0 ? `, ";TOUT:${timeoutMs}"` : ""}`);
  box.onStart([emptyQueue, clear, setBit(Unused, false)]);
  // A box that is no longer called must not block the channel, so a turn that is unused for a whole cycle passes.
  const passUnusedTurn = when(box, `STH ${Unused}`, [`INC ${Turn}`, setBit(Unused, false)], setBit(Unused, true));
  const whileIdle = [
    when(box, compare(Turn, ">", box.number(LAST_TICKET)), emptyQueue),
    when(box, compare(Turn, "<", Next), passUnusedTurn),
  ];
  return [
    when(box, risingEdge(box.inputs.clear, Edge), clear),
    when(box, `STL ${Dia}+${TBSY}`, whileIdle),
    [`STH ${Failed}`, `ORH ${Refused}`, `OUT ${box.outputs.error}`],
  ];
}

export const ASSIGNMENTS = {
  serialMaster: defineFBox({
    ...MASTER,
    macro: MASTER_MACROS.serial,
    title: "SASI S-Bus master",
    face: "S-Bus Mst",
    evidence: "interface",
    behaviour: `Assigns a serial channel as S-Bus master. ${SHARING} PG5's choice of line type, such as RS-485, has no effect.`,
    // The line type is a matter of the hardware. The others count only for transfers with an interval.
    ignoredAdjust: ["RSTY", "ADJ1", "ADJ2", "ADJ3"],
    adjust: {
      channel: { ...CHANNEL, name: "CAN", formerName: CHANNEL.name },
      baud: { ...LINE.baud, name: "BDR", formerName: LINE.baud.name },
      mode: { ...LINE.mode, name: "MOD", formerName: LINE.mode.name },
      gateway: { ...unknownOption("GWO", 0, 0, 1), summary: "0 is a master that is no gateway" },
      timeoutMs: TIMEOUT,
    },
    generate(box) {
      const { baud, timeoutMs, mode } = box.adjust;
      return master(box, `UART:${checkedBaud(box, baud)},${timeoutMs},0,0;MODE:SM${mode}`);
    },
  }),
  etherMaster: defineFBox({
    ...MASTER,
    macro: MASTER_MACROS.ether,
    title: "SASI Ether-S-Bus master",
    face: "S-Bus IP Mst",
    behaviour: `Assigns the Ethernet channel as S-Bus master. ${SHARING}`,
    adjust: {
      channel: { name: "Channel", default: 9, min: 0, max: 255, summary: "The channel number" },
      timeoutMs: TIMEOUT,
    },
    generate: (box) => master(box, "MODE:EM", box.adjust.timeoutMs),
  }),
  profiMaster: defineFBox({
    ...MASTER,
    macro: MASTER_MACROS.profi,
    title: "SASI Profi-S-Bus master",
    face: "Profi-S Mst",
    behaviour: `Assigns a Profibus channel as S-Bus master. ${SHARING}`,
    adjust: { channel: CHANNEL, timeoutMs: TIMEOUT },
    generate: (box) => master(box, "MODE:PSM", box.adjust.timeoutMs),
  }),
  serialSlave: defineFBox({
    ...SASI,
    macro: "_SDK_SASI_SLAVE",
    title: "SASI S-Bus slave",
    face: "S-Bus Slv",
    behaviour:
      "Assigns a serial channel as S-Bus slave, for data only. `error` is high while the diagnostic register shows a fault, which a rising `clear` erases, and if the channel could not be assigned.",
    statics: { Dia: "8F", DiaReg: "R", Refused: "F", Edge: "F" },
    adjust: {
      channel: CHANNEL,
      ...LINE,
      gateway: { name: "Gateway", default: 0, min: 0, max: 1, summary: "1 passes telegrams for other stations on" },
    },
    generate(box) {
      const { DiaReg, Refused, Edge } = box.statics;
      const { baud, gateway, mode } = box.adjust;
      assign(box, `"UART:${checkedBaud(box, baud)};MODE:${gateway ? "GS" : "SS"}${mode}"`);
      return [
        when(box, risingEdge(box.inputs.clear, Edge), `LD ${DiaReg}, 0`),
        [compare(DiaReg, "<>", "K 0"), `ORH ${Refused}`, `OUT ${box.outputs.error}`],
      ];
    },
  }),
  sbusStation: SBUS_STATION,
  sasiDiagnostics: defineFBox({
    macro: "_COMDIAG",
    family: FAMILY,
    title: "SASI diagnostics",
    face: "SASI-Diag",
    width: 9,
    evidence: "interface",
    behaviour:
      "Copies the eight diagnostic flags of its master box to the variable `Flags`, and all that the diagnostic register has shown since the last clearing to `Faults`. Bind symbols to them to read them.",
    references: Object.values(MASTER_MACROS),
    statics: { Flags: "8F", Faults: "R" },
    generate({ statics, reference }) {
      if (!reference) return false;
      const { Dia, DiaReg, Faults } = reference.statics as MasterStatics;
      return [
        Array.from({ length: DIAGNOSTIC_FLAGS }, (_, flag) => copyBit(`${Dia}+${flag}`, `${statics.Flags}+${flag}`)),
        `OR ${Faults}, ${DiaReg}, ${statics.Faults}`,
      ];
    },
  }),
};
