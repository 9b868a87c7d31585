// The boxes that open a client channel. Units and transfers reach it through the variables in `CHANNEL_STATICS`.
import { defineFBox } from "../define.ts";
import type { FBoxCode, FBoxContext } from "../definition.ts";
import { compare, readElapsed, readMilliseconds, risingEdge, type Tools, when } from "../snippets.ts";
import {
  BOX,
  DIAGNOSTIC,
  DIAGNOSTIC_STATICS,
  diagnosticsText,
  eraseFaults,
  hasFault,
  IP_LINK,
  onClear,
  pickBits,
  portSettings,
  range,
  resetBits,
  resetDiagnostics,
  SERIAL_LINK,
  type SerialLink,
  setUp,
  showActivity,
} from "./firmware.ts";

const CHANNEL_STATICS = {
  /** The button that clears. */
  Fsb: "F",
  /** The channel could not be opened; the firmware has reported a fault. */
  Fse: "2F",
  /** Bits of the diagnostic register, and its count of repetitions. */
  Fsd: "10F",
  Rsd: "R",
  /** IP address, unit, function, address and count of the last request. */
  Rs: "5R",
  LED: "F",
  ...DIAGNOSTIC_STATICS,
  /** The result of the last request, and the reason for the last refusal. */
  Result: "R",
  Refusal: "R",
  /** A transfer box holds the channel. */
  Taken: "F",
  /** With a delay between requests: the request or the delay after it has not ended; the delay runs; its start. */
  Waiting: "F",
  Delaying: "F",
  DelayStart: "R",
  /** A unit has sent a request. */
  Used: "F",
  Activity: "T",
} as const;
/** The time between the last two calls in which the channel was free, and when the last one was. */
const ROUND_STATICS = { RsCy: "R", FreeAt: "R" } as const;

export type ChannelStatics = Readonly<Record<keyof typeof CHANNEL_STATICS, string>>;

/** The bits of the diagnostic register that `Fsd` and `Fss` show, and the first of the four in `Rsd`. */
const PROTOCOL_BITS = [9, 20, 21, 22, 24, 26, 28, 30, 31];
const LINE_BITS = [0, 1, 2, 3, 4, 8];
const REPETITION_BIT = 16;
/** Stands for the function until there has been a request. */
const NO_FUNCTION = 999;

const CHANNEL = { channel: range("CAN", 1, 1, 10, "The channel, which no other client box may have") };
const RETRIES = {
  timeout: { ...range("TOT", 10, 1, 100, "The time to wait for an answer, in 0.1 s"), format: "%1p" },
  repetitions: range("REP", 1, 1, 15, "How often a request without an answer is repeated"),
};
const DELAY = range("MRD", 0, 0, 10_000, "The least time between the end of a request and the next");
const IP_CHANNEL = {
  ...CHANNEL,
  ...IP_LINK,
  idleSeconds: range("DIS", 10, 0, 3600, "The time after which an unused connection is closed"),
  ...RETRIES,
};
const SERIAL_CHANNEL = { ...CHANNEL, ...SERIAL_LINK, ...RETRIES };

interface ChannelBox extends Tools, Pick<FBoxContext, "name" | "text" | "onStart" | "publish" | "perFile" | "warn"> {
  readonly inputs: { readonly clear: string };
  readonly outputs: { readonly active: string; readonly error: string };
  readonly statics: ChannelStatics & Partial<Record<"Fss" | keyof typeof ROUND_STATICS, string>>;
  readonly adjust: Readonly<Record<"channel" | "port" | "protocol" | keyof typeof RETRIES, number>> & {
    readonly idleSeconds?: number;
    readonly delayMs?: number;
  };
}

/** Empties the function, address and count of a last request. */
export function forgetRequest(registers: string): FBoxCode {
  return [NO_FUNCTION, 0, 0].map((value, index) => `LDL ${registers}+${2 + index}, ${value}`);
}

const noChannels = (): Set<number> => new Set();

/** Declares the channel, and has `open` run at start-up. */
function declareChannel(box: ChannelBox, open: FBoxCode): void {
  const { Fsb, Fse, Rs, ClearEdge, Refusal, Taken, Waiting, Delaying, Used, RsCy, FreeAt } = box.statics;
  const { channel } = box.adjust;
  const channels = box.perFile(noChannels);
  if (channels.has(channel)) box.warn(`another Modbus client box has channel ${channel} too`);
  channels.add(channel);
  if (box.name) box.publish(`s.modc.${box.name}.fboxerror`, Refusal);
  box.onStart([
    resetBits(Fsb, Fse, ClearEdge, Taken, Waiting, Delaying, Used),
    [Rs, `${Rs}+1`, Refusal, RsCy, FreeAt].map((register) => register !== undefined && `LDL ${register}, 0`),
    forgetRequest(Rs),
    resetDiagnostics(box.statics),
    open,
  ]);
}

function openChannel(box: ChannelBox): FBoxCode {
  const { channel, port, protocol, idleSeconds = "K 0", timeout, repetitions } = box.adjust;
  const text = diagnosticsText(box, box.statics);
  const parameters = [channel, port, protocol, text, idleSeconds, timeout * 100, repetitions];
  return setUp(box, "channel", parameters, box.statics.Fse, box.statics.Refusal);
}

/** Leaves the ACCU high if the firmware has taken the settings. */
function setPort(box: ChannelBox, settings: string): FBoxCode {
  const { Fse, Refusal } = box.statics;
  return [setUp(box, "serialPort", [box.text(`"${settings}"`)], Fse, Refusal), `STL ${Fse}`];
}

function clearOnRequest(box: ChannelBox, more: FBoxCode = false): FBoxCode {
  const { ClearEdge, Fsb } = box.statics;
  return onClear(box, box.inputs.clear, ClearEdge, Fsb, [eraseFaults(box.statics), more]);
}

/** What every channel box does in each cycle. */
function supervise(box: ChannelBox): FBoxCode {
  const { Fse, Fsd, Fss, Rsd, LED, DiaReg, Used, Activity } = box.statics;
  const bits = box.flag(32);
  return [
    `BITO 32, ${DiaReg}, ${bits}`,
    pickBits(bits, PROTOCOL_BITS, Fsd),
    Fss !== undefined && pickBits(bits, LINE_BITS, Fss),
    `BITI 4, ${bits}+${REPETITION_BIT}, ${Rsd}`,
    [hasFault(box.statics), `OUT ${Fse}+1`, `ORH ${Fse}`, `OUT ${LED}`, `OUT ${box.outputs.error}`],
    showActivity(Used, Activity, box.outputs.active),
    measureRound(box),
  ];
}

function delayNextRequest(box: ChannelBox): FBoxCode {
  const { delayMs = 0 } = box.adjust;
  if (delayMs === 0) return false;
  const { Dia, Waiting, Delaying, DelayStart } = box.statics;
  const elapsed = box.register();
  const hasEnded = [`STH ${Waiting}`, `ANL ${Delaying}`, `ANL ${Dia}+${DIAGNOSTIC.busy}`];
  const delay = [
    readElapsed(box, DelayStart, box.register(), elapsed),
    [compare(elapsed, ">=", `K ${delayMs}`), `RES ${Waiting}`, `RES ${Delaying}`],
  ];
  return [when(box, hasEnded, [`SET ${Delaying}`, readMilliseconds(DelayStart)]), when(box, `STH ${Delaying}`, delay)];
}

function measureRound(box: ChannelBox): FBoxCode {
  const { Taken, RsCy, FreeAt } = box.statics;
  if (RsCy === undefined || FreeAt === undefined) return false;
  const now = box.register();
  return when(box, `STL ${Taken}`, [readElapsed(box, FreeAt, now, RsCy), `COPY ${now}, ${FreeAt}`]);
}

function ipClient(box: ChannelBox): FBoxCode {
  declareChannel(box, openChannel(box));
  return [clearOnRequest(box), delayNextRequest(box), supervise(box)];
}

/** Opens the port at each rise of `open`, and gives it back at each fall. */
function switchPort(box: ChannelBox, link: SerialLink, open: string, edge: string, isOpen: string): FBoxCode {
  const reset = resetDiagnostics(box.statics);
  return [
    when(box, risingEdge(open, edge), [
      reset,
      when(box, [setPort(box, portSettings(link)), `OUT ${isOpen}`], openChannel(box)),
    ]),
    when(box, [`STL ${open}`, `ANH ${isOpen}`], [`RES ${isOpen}`, reset, setPort(box, `PORT:${link.port};OFF`)]),
  ];
}

const CLIENT = {
  ...BOX,
  family: "sModMaster",
  inputs: { clear: "Clear_EB" },
  outputs: { active: "Active_SB", error: "Error_SB" },
} as const;
const IP_CLIENT = { ...CLIENT, face: "Init Client TCP", statics: { ...CHANNEL_STATICS, ...ROUND_STATICS } } as const;
const PINS =
  "`active` is high for 10 timer ticks after each request. `error` is high if the channel could not be opened, and from a fault that the firmware reports until a rising `clear`.";

export const MODBUS_CLIENTS = {
  modbusIpClient: defineFBox({
    ...IP_CLIENT,
    macro: "_MODBUS_MASTERTCPEXT2",
    aliases: ["_MODBUS_MASTERTCPEXT"],
    version: 2,
    title: "Modbus client, TCP or UDP",
    evidence: "compared",
    behaviour: `Opens a Modbus client channel on Ethernet at start-up. ${PINS}`,
    adjust: { ...IP_CHANNEL, delayMs: { ...DELAY, assumed: true } },
    generate: (box) => ipClient(box),
  }),
  modbusBasicIpClient: defineFBox({
    ...IP_CLIENT,
    macro: "_MODBUS_MASTERTCP2",
    title: "Modbus client, TCP or UDP, without delay",
    evidence: "interface",
    behaviour: `Opens a Modbus client channel on Ethernet at start-up. ${PINS}`,
    adjust: IP_CHANNEL,
    generate: (box) => ipClient(box),
  }),
  modbusSerialClient: defineFBox({
    ...CLIENT,
    macro: "_MODBUS_MASTERRS5",
    aliases: ["_MODBUS_MASTERRS", "_MODBUS_MASTERRS2"],
    version: 2,
    title: "Modbus client, serial",
    face: "Init Client RS",
    evidence: "compared",
    behaviour: `Opens a Modbus client channel on a serial port at start-up. ${PINS}`,
    statics: { ...CHANNEL_STATICS, ...ROUND_STATICS, Fss: "6F" },
    adjust: SERIAL_CHANNEL,
    generate(box) {
      declareChannel(box, when(box, setPort(box, portSettings(box.adjust)), openChannel(box)));
      return [clearOnRequest(box), supervise(box)];
    },
  }),
  modbusSwitchedSerialClient: defineFBox({
    ...CLIENT,
    macro: "_MODBUS_MASTERRSEXT2",
    aliases: ["_MODBUS_MASTERRSEXT", "_MODBUS_MASTERRSEXT3", "_MODBUS_MASTERRSEXT4", "_MODBUS_MASTERRSEXT5"],
    version: 2,
    title: "Modbus client, serial, switched",
    face: "Init Client RS",
    evidence: "compared",
    behaviour: `Opens a Modbus client channel on a serial port when \`open\` rises, and frees the port when it falls. ${PINS} Here \`clear\` also erases a failure to open.`,
    inputs: { clear: "Clear_EB", open: "Init_B" },
    statics: { ...CHANNEL_STATICS, OpenEdge: "F", IsOpen: "F" },
    adjust: { ...SERIAL_CHANNEL, delayMs: DELAY },
    generate(box) {
      const { Fse, OpenEdge, IsOpen } = box.statics;
      declareChannel(box, resetBits(OpenEdge, IsOpen));
      return [
        delayNextRequest(box),
        switchPort(box, box.adjust, box.inputs.open, OpenEdge, IsOpen),
        clearOnRequest(box, resetBits(Fse)),
        supervise(box),
      ];
    },
  }),
};
