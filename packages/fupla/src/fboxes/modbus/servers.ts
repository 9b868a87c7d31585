// The boxes of a Modbus server. They set it up at start-up, and the firmware then answers by itself.
import { defineFBox } from "../define.ts";
import type { FBoxAdjust, FBoxCode, FBoxContext } from "../definition.ts";
import { copyBit, type Tools, when } from "../snippets.ts";
import {
  BOX,
  choice,
  DIAGNOSTIC,
  DIAGNOSTIC_STATICS,
  diagnosticsText,
  eraseFaults,
  hasFault,
  IP_LINK,
  MAX_ADDRESS,
  onClear,
  pickBits,
  portSettings,
  range,
  resetBits,
  resetDiagnostics,
  SERIAL_LINK,
  setUp,
  showActivity,
  UNIT,
} from "./firmware.ts";

/** The bits of the diagnostic register that `Fsd` shows. */
const FAULT_BITS = [8, 9, 11, 12, 13, 14];
/** The firmware answers for the unit, and the program is not asked. */
const AUTOMATIC = 0;
const NO_MEDIUM = 0;

/** In the order of the firmware's parameters. */
const MAP_KEYS = ["table", "address", "count", "medium", "first", "length", "format", "access", "unit"] as const;
type MapKey = (typeof MAP_KEYS)[number];

interface SetUpBox extends Tools, Pick<FBoxContext, "onStart"> {
  readonly outputs: { readonly error: string };
  readonly statics: { readonly LED: string };
}

interface MapBox extends SetUpBox, Pick<FBoxContext, "warn"> {
  readonly adjust: Readonly<Record<MapKey, number>>;
}

/** Runs `code` at start-up, which leaves its failure in `LED`. */
function startOnce(box: SetUpBox, code: FBoxCode): FBoxCode {
  box.onStart(code);
  return copyBit(box.statics.LED, box.outputs.error);
}

function map(box: MapBox): FBoxCode {
  const { count, medium, length } = box.adjust;
  if (count === 0 || (length === 0 && medium !== NO_MEDIUM)) box.warn("it maps nothing: set both count and length");
  // A count of 65536 does not fit into a parameter.
  const parameters = MAP_KEYS.map((key) => box.adjust[key]).map((n) => (n > MAX_ADDRESS ? box.number(n) : n));
  return startOnce(box, setUp(box, "map", parameters, box.statics.LED));
}

function mapAdjust(table: FBoxAdjust, medium: FBoxAdjust, format: FBoxAdjust): Record<MapKey, FBoxAdjust> {
  return {
    unit: UNIT,
    table,
    address: range("ParStr", 0, 0, MAX_ADDRESS, "The first Modbus address"),
    count: range("ParRan", 0, 0, MAX_ADDRESS + 1, "The number of Modbus addresses"),
    medium,
    first: range("PcdStr", 0, 0, MAX_ADDRESS, "The first address in the PCD, or the number of the DB"),
    length: range("PcdRan", 0, 0, MAX_ADDRESS + 1, "The number of elements in the PCD"),
    format,
    access: choice("PcdAcc", 0, [0, 1, 2, 3], "0 read and write, 1 read only, 2 write only, 3 none"),
  };
}

const FAMILY = { ...BOX, family: "sModSlave" } as const;
const SERVER = { ...FAMILY, outputs: { error: "Error_SB" }, statics: { LED: "F" } } as const;
const MAP = { ...FAMILY, outputs: { error: "Error_B" }, statics: { LED: "F" } } as const;
const REGISTER_TABLES = choice("ParTyp", 3, [3, 4], "3 holding registers, 4 input registers");
const REFUSED = "`error` is high if the firmware has refused.";
const AFTER_UNIT = `It must run after the box of its unit. ${REFUSED}`;

export const MODBUS_SERVERS = {
  modbusIpServer: defineFBox({
    ...SERVER,
    macro: "_MODBUS_INITSRV",
    version: 2,
    title: "Modbus server, TCP or UDP",
    face: "Init Server TCP",
    evidence: "compared",
    behaviour: `Starts the Modbus server on Ethernet, for all server units of the program. ${REFUSED}`,
    adjust: IP_LINK,
    generate: (box) => startOnce(box, setUp(box, "server", [box.adjust.protocol, box.adjust.port], box.statics.LED)),
  }),
  modbusSerialServer: defineFBox({
    ...SERVER,
    macro: "_MODBUS_INITSRVRS",
    title: "Modbus server, serial",
    face: "Init Server RS",
    evidence: "inferred",
    behaviour: `Starts the Modbus server on a serial port, for all server units of the program. ${REFUSED}`,
    adjust: SERIAL_LINK,
    generate(box) {
      const { LED } = box.statics;
      const setPort = setUp(box, "serialPort", [box.text(`"${portSettings(box.adjust)}"`)], LED);
      const start = setUp(box, "server", [box.adjust.protocol, box.adjust.port], LED);
      return startOnce(box, when(box, [setPort, `STL ${LED}`], start));
    },
  }),
  modbusServerUnit: defineFBox({
    ...FAMILY,
    macro: "_MODBUS_UNITSRV2",
    aliases: ["_MODBUS_UNITSRV"],
    version: 2,
    title: "Modbus server unit",
    face: "Def Unit Server",
    evidence: "compared",
    behaviour:
      "Has the server answer for a unit id. `active` is high for 10 timer ticks after each request. `error` is high if the firmware has refused the unit, and from a fault that it reports until the cycle after a rising `clear`.",
    inputs: { clear: "Clear_EB" },
    outputs: { active: "Active_B", error: "Error_B" },
    statics: {
      /** The unit was refused; the button that clears; the firmware has reported a fault. */
      Fs: "3F",
      Fsd: "10F",
      /** The reason for the refusal. */
      Rs: "R",
      LED: "F",
      ...DIAGNOSTIC_STATICS,
      Activity: "T",
    },
    adjust: {
      unitSource: { ...choice("DID", 0, [0, 1, 2, 3], "0 takes the unit id from `unit`"), established: [0] },
      unit: UNIT,
      offset: { ...choice("OFF", 0, [0, 1], "1 counts addresses from 1"), assumed: true },
      swapWords: { ...choice("SWP", 0, [0, 1], "1 puts the low word of a 32-bit value first"), assumed: true },
      holes: { ...choice("HOL", 0, [0, 1], "1 leaves a hole after each 32-bit value in the PCD"), assumed: true },
      defaultMapping: choice("MAP", 1, [0, 1], "1 lets clients reach the media without a mapping box"),
    },
    generate({ inputs, outputs, statics, adjust, ...box }) {
      const { Fs, Fsd, Rs, LED, Dia, DiaReg, ClearEdge, Activity } = statics;
      const { unit, offset, swapWords, holes, defaultMapping } = adjust;
      const diagnostics = diagnosticsText(box, statics);
      const options = box.text(`"OFFSET=${offset},SWAP=${swapWords},DEFMAP=${defaultMapping},HOLES=${holes}"`);
      box.onStart([
        [resetBits(`${Fs}+1`, ClearEdge), `LDL ${Rs}, 0`, resetDiagnostics(statics)],
        setUp(box, "unit", [unit, AUTOMATIC, diagnostics, options], Fs, Rs),
      ]);
      const bits = box.flag(16);
      return [
        [`BITO 16, ${DiaReg}, ${bits}`, pickBits(bits, FAULT_BITS, Fsd)],
        [hasFault(statics), `OUT ${Fs}+2`, `ORH ${Fs}`, `OUT ${LED}`, `OUT ${outputs.error}`],
        showActivity(`${Dia}+${DIAGNOSTIC.requested}`, Activity, outputs.active),
        onClear(box, inputs.clear, ClearEdge, `${Fs}+1`, eraseFaults(statics)),
      ];
    },
  }),
  modbusMapBinary: defineFBox({
    ...MAP,
    macro: "_MODBUS_MAPPBIN",
    version: 1,
    title: "Modbus mapping, binary",
    face: "Def Mapp Bin",
    evidence: "interface",
    behaviour: `Shows bits of the PCD as coils or discrete inputs of a server unit. ${AFTER_UNIT}`,
    adjust: mapAdjust(
      choice("ParTyp", 1, [1, 2], "1 coils, 2 discrete inputs"),
      choice("PcdTyp", 4, [0, 1, 2, 3, 4], "0 nothing, 1 inputs and outputs, 2 inputs, 3 outputs, 4 flags"),
      choice("PcdAre", 0, [0], "0 bits"),
    ),
    generate: (box) => map(box),
  }),
  modbusMapInteger: defineFBox({
    ...MAP,
    macro: "_MODBUS_MAPPINT",
    version: 1,
    title: "Modbus mapping, integers",
    face: "Def Mapp Int",
    evidence: "compared",
    behaviour: `Shows integers of the PCD as holding or input registers of a server unit. ${AFTER_UNIT}`,
    adjust: mapAdjust(
      REGISTER_TABLES,
      choice("PcdTyp", 6, [0, 5, 6, 9], "0 nothing, 5 counters, 6 registers, 9 a DB"),
      choice("PcdAre", 1, [1, 2, 3], "1 16 bits signed, 2 unsigned, 3 32 bits"),
    ),
    generate: (box) => map(box),
  }),
  modbusMapFloat: defineFBox({
    ...MAP,
    macro: "_MODBUS_MAPPFP",
    title: "Modbus mapping, floats",
    face: "Def Mapp Float",
    evidence: "interface",
    behaviour: `Shows floats of the PCD as IEEE floats in the holding or input registers of a server unit. ${AFTER_UNIT}`,
    adjust: mapAdjust(
      REGISTER_TABLES,
      choice("PcdTyp", 6, [0, 6, 9], "0 nothing, 6 registers, 9 a DB"),
      choice("PcdAre", 4, [4], "4 IEEE floats"),
    ),
    generate: (box) => map(box),
  }),
};
