// What client and server boxes share: the calls of the firmware's Modbus library, and its diagnostics.
import type { FBoxAdjust, FBoxCode, FBoxContext } from "../definition.ts";
import { compare, copyBit, risingEdge, setBit, type Tools, when } from "../snippets.ts";

const LIBRARY = 13;
const FUNCTIONS = { server: 0, unit: 1, map: 2, serialPort: 3, channel: 4, read: 5, write: 6 } as const;

/** Offsets from the first of the eight diagnostic flags. */
export const DIAGNOSTIC = { requested: 1, receiveFault: 2, busy: 3, transmitFault: 5, failed: 7 } as const;

/** How long an `active` pin stays high after a request, in timer ticks. */
const ACTIVE_TICKS = 10;
export const MAX_ADDRESS = 65_535;

export const BOX = { width: 14, cyclic: true } as const;

/** Every function ends with a register for its result, which is negative if the firmware refuses. */
export function callFirmware(name: keyof typeof FUNCTIONS, parameters: readonly (string | number)[]): string {
  return `CSF ${LIBRARY}, ${FUNCTIONS[name]}, ${parameters.join(", ")}`;
}

/** Calls a function that sets something up. `refused` tells a failure, and `code` then gets the firmware's reason. */
export function setUp(
  box: Tools,
  name: keyof typeof FUNCTIONS,
  parameters: readonly (string | number)[],
  refused: string,
  code?: string,
): FBoxCode {
  const result = box.register();
  return [
    callFirmware(name, [...parameters, result]),
    [compare(result, "<", "K 0"), `OUT ${refused}`],
    code !== undefined && when(box, `STH ${refused}`, `SUB K 0, ${result}, ${code}`),
  ];
}

/** The flags and the register in which the firmware reports on a channel or a unit. */
export interface Diagnostics {
  readonly Dia: string;
  readonly DiaReg: string;
}

export const DIAGNOSTIC_STATICS = { Dia: "8F", DiaReg: "R", ClearEdge: "F" } as const;

export function diagnosticsText(box: Pick<FBoxContext, "text">, { Dia, DiaReg }: Diagnostics): string {
  return box.text(`"DIAG:", ${Dia}.T, ",", ${DiaReg}.T`);
}

export function resetDiagnostics({ Dia, DiaReg }: Diagnostics): FBoxCode {
  return [`LD ${DiaReg}, 0`, `BITO 8, ${DiaReg}, ${Dia}`];
}

/** Leaves the ACCU high if the firmware has reported a fault. */
export function hasFault({ Dia }: Diagnostics): FBoxCode {
  return [`STH ${Dia}+${DIAGNOSTIC.receiveFault}`, `ORH ${Dia}+${DIAGNOSTIC.transmitFault}`];
}

export function eraseFaults({ Dia, DiaReg }: Diagnostics): FBoxCode {
  return [resetBits(`${Dia}+${DIAGNOSTIC.receiveFault}`, `${Dia}+${DIAGNOSTIC.transmitFault}`), `LD ${DiaReg}, 0`];
}

/** Runs `code` once for a rising `pin` or a press of `button`. */
export function onClear(box: Tools, pin: string, edge: string, button: string, code: FBoxCode): FBoxCode {
  return when(box, [risingEdge(pin, edge), `ORH ${button}`], [setBit(button, false), code]);
}

/** Copies the flags at these offsets from `flags` to consecutive ones from `target` on. */
export function pickBits(flags: string, offsets: readonly number[], target: string): FBoxCode {
  return offsets.map((offset, index) => copyBit(`${flags}+${offset}`, `${target}+${index}`));
}

export function resetBits(...bits: readonly string[]): FBoxCode {
  return ["ACC H", bits.map((bit) => `RES ${bit}`)];
}

/** Takes the pulse in `event`, and holds `output` high for a while after it. */
export function showActivity(event: string, timer: string, output: string): FBoxCode {
  return [`STH ${event}`, `LDL ${timer}, ${ACTIVE_TICKS}`, `RES ${event}`, copyBit(timer, output)];
}

export function choice(name: string, value: number, choices: readonly number[], summary: string): FBoxAdjust {
  return { name, default: value, choices, format: "%s", summary };
}

export function range(name: string, value: number, min: number, max: number, summary: string): FBoxAdjust {
  return { name, default: value, min, max, summary };
}

export const UNIT: FBoxAdjust = range("UID", 1, 0, 255, "The unit id");

export const IP_LINK = {
  port: range("POR", 502, 0, 65_535, "The TCP or UDP port of the server"),
  protocol: choice("MOD", 0, [0, 1], "0 TCP, 1 UDP"),
};

export const SERIAL_LINK = {
  port: choice("SLN", 1, [0, 1, 2, 3, 100, 101, 110, 111, 120, 121, 130, 131], "The serial port"),
  lineType: { ...choice("RST", 4, [0, 1, 2, 3, 4], "The n of the firmware's line type SLn"), assumed: true },
  baud: choice("BDR", 9600, [1200, 2400, 4800, 9600, 19_200, 38_400, 57_600, 115_200], "The baud rate"),
  frame: choice(
    "BIT",
    821,
    [701, 711, 721, 702, 712, 722, 801, 811, 821, 802, 812, 822],
    "Its digits are data bits, parity (0 none, 1 odd, 2 even) and stop bits",
  ),
  protocol: choice("MOD", 2, [2, 3], "2 RTU, 3 ASCII"),
};

export type SerialLink = Readonly<Record<keyof typeof SERIAL_LINK, number>>;

/** The settings of a serial port, as the firmware takes them. */
export function portSettings({ port, lineType, baud, frame }: SerialLink): string {
  const [dataBits, parity, stopBits] = String(frame);
  return `PORT:${port};UART:${baud},${dataBits},${"NOE"[Number(parity)]},${stopBits};LINE:SL${lineType};TIMING:0;`;
}
