import { MEDIUM_SIZES } from "@pcd-sdk/core";
import { ADDRESS_COUNTS } from "@pcd-sdk/core/internal";
import { defineFBox } from "../define.ts";
import type { ConstantOperand, FBoxAdjust, FBoxCode, FBoxContext } from "../definition.ts";
import { copyBit, unknownOption } from "../snippets.ts";
import { FAMILY, MASTER_MACROS, NODE, required, STATION_MACRO, UNSET } from "./channel.ts";
import { EXCHANGE_STATICS, type ExchangeBox, exchange } from "./exchange.ts";

const MAX_WORDS = 32;
const MAX_PINS = 20;
const WHEN =
  "While enabled it does so over and over, and after a pulse at least once. `error` is high while its last transfer has failed or its station is lost.";

/** The partner's media by PG5's numbers, as far as they are known. */
const PG5_MEDIA: Readonly<Record<number, "O" | "F" | "R">> = { 2: "O", 3: "F", 4: "R" };

const PARTNER = {
  station: {
    ...required("STN", 255, "The partner's station number; unused if the box refers to a station box"),
    formerName: "Station",
  },
  node: NODE,
  atStart: {
    name: "INI",
    default: 0,
    min: 0,
    max: 1,
    format: "%s",
    summary: "1 transfers once at start-up, enabled or not",
  },
  interval: { ...unknownOption("LE", 0, 0, 255), summary: "0 transfers as often as the channel allows" },
};
const ADDRESS = {
  ...required("SRC", MEDIUM_SIZES.R - 1, "The first address in the partner"),
  formerName: "Address",
};
const medium = (summary: string): FBoxAdjust => ({
  name: "MCC",
  default: UNSET,
  format: "%s",
  summary: `The partner's medium as PG5 numbers it, if not ${UNSET}: ${summary}. Others are refused`,
});
const BITS = {
  ...PARTNER,
  address: ADDRESS,
  io: { name: "Io", default: 0, min: 0, max: 1, summary: "1 means the partner's inputs and outputs, 0 its flags" },
  medium: medium("3 is flags, and 2 is taken as outputs. It overrides `io`"),
};
const WORDS = {
  ...PARTNER,
  address: ADDRESS,
  counters: {
    name: "Counters",
    default: 0,
    min: 0,
    max: 1,
    summary: "1 means the partner's timers and counters, 0 its registers",
  },
  medium: medium("4 is registers. It overrides `counters`"),
};
const FLOATS = { ...PARTNER, address: ADDRESS, medium: medium("4 is registers") };
const BLOCK = {
  ...PARTNER,
  address: required("Address", ADDRESS_COUNTS.DB - 1, "The number of the DB in the partner"),
  element: { name: "Element", default: 0, min: 0, max: 16_383, summary: "The first element, in both DBs" },
};

/** `Fs` is the button of PG5's adjust window that asks for one transfer. */
const STATICS = { ...EXCHANGE_STATICS, Fs: "F" } as const;
// The dead zones `dt` count only for an interval that is not established.
const COMMON = {
  family: FAMILY,
  ignoredAdjust: [/^dt\d+$/i],
  cyclic: true,
  width: 6,
  references: [...Object.values(MASTER_MACROS), STATION_MACRO],
};
const PINS = { ...COMMON, stretch: { min: 1, max: MAX_PINS }, evidence: "inferred" } as const;
const BIT_STATICS = { ...STATICS, Data: `${MAX_PINS}F` } as const;
const WORD_STATICS = { ...STATICS, Data: `${MAX_PINS}R` } as const;
const COUNT = { notation: "#_Ik", accepts: ["K"] } as const;
const PINLESS = { ...COMMON, inputs: { enable: "En_B" }, outputs: { error: "Err_SB" } } as const;
const RANGE = {
  ...PINLESS,
  evidence: "interface",
  constants: { first: { notation: "Add_Irtc", accepts: ["R", "T", "C"] }, count: COUNT },
  statics: STATICS,
  adjust: WORDS,
} as const;
const DATA_BLOCK = {
  ...PINLESS,
  constants: { db: { notation: "Add_Dd", accepts: ["DB"] }, count: COUNT },
  statics: { ...STATICS, Data: `${MAX_WORDS}R` },
  adjust: BLOCK,
} as const;

type Remote = Pick<FBoxContext, "reject"> & {
  readonly adjust: {
    readonly address: number;
    readonly io?: number;
    readonly counters?: number;
    readonly medium?: number;
  };
};
type Buffered = ExchangeBox & Remote & { readonly statics: { readonly Data: string } };
type BlockBox = Buffered & {
  readonly constants: { readonly db: ConstantOperand; readonly count: ConstantOperand };
  readonly adjust: { readonly element: number };
};

/** The first of `count` elements in the partner. */
function remote(box: Remote, count: number): string {
  const { address } = box.adjust;
  const type = remoteMedium(box);
  if (address + count > MEDIUM_SIZES[type]) box.reject(`the partner has no ${type} ${address + count - 1}`);
  return `${type} ${address}`;
}

function remoteMedium({ adjust, reject }: Remote): "O" | "F" | "R" | "C" {
  const { io, counters, medium: number = UNSET } = adjust;
  const own = io === undefined ? (counters ? "C" : "R") : io ? "O" : "F";
  if (number === UNSET) return own;
  const given = PG5_MEDIA[number];
  if (given !== undefined && (given === "R") === (io === undefined)) return given;
  reject(`which medium of the partner MCC = ${number} stands for in this box is not established`);
  return own;
}

function copy(box: Remote, from: string, to: string): FBoxCode {
  return box.adjust.io === undefined ? `COPY ${from}, ${to}` : copyBit(from, to);
}

function sendPins(box: Buffered, pins: readonly string[]): FBoxCode {
  const { Data } = box.statics;
  return exchange(box, {
    sample: pins.map((pin, index) => copy(box, pin, `${Data}+${index}`)),
    start: (channel) => `STXM ${channel}, ${pins.length}, ${Data}, ${remote(box, pins.length)}`,
  });
}

function receivePins(box: Buffered, pins: readonly string[]): FBoxCode {
  const { Data } = box.statics;
  return [
    exchange(box, { start: (channel) => `SRXM ${channel}, ${pins.length}, ${remote(box, pins.length)}, ${Data}` }),
    pins.map((pin, index) => copy(box, `${Data}+${index}`, pin)),
  ];
}

function wordCount(box: Pick<FBoxContext, "reject">, { value = 0 }: ConstantOperand): number {
  if (value >= 1 && value <= MAX_WORDS) return value;
  box.reject(`the count must be a number from 1 to ${MAX_WORDS}`);
  return 1;
}

/** No instruction has a DB on both sides, so the elements pass through registers. Only an indirect one has an offset. */
function transferBlock(box: BlockBox, direction: "send" | "receive"): FBoxCode {
  const { Data } = box.statics;
  const { address, element } = box.adjust;
  const db = box.constants.db.operand;
  const count = wordCount(box, box.constants.count);
  const [extent, here, there] = [box.register(), box.register(), box.register()];
  const pointers = [`LD ${extent}, ${(element << 16) + count}`, `LD ${here}, ${Data}`, `LD ${there}, ${address}`];
  const eachElement = (code: (position: string, register: string) => string): FBoxCode =>
    Array.from({ length: count }, (_, index) => code(box.number(element + index), `${Data}+${index}`));
  if (direction === "send") {
    const load = eachElement((position, register) => `TFR ${db}, ${position}, ${register}`);
    return exchange(box, {
      start: (channel) => [load, pointers, `STXMI ${channel}, ${extent}, R ${here}, DB ${there}`],
    });
  }
  return exchange(box, {
    start: (channel) => [pointers, `SRXMI ${channel}, ${extent}, DB ${there}, R ${here}`],
    store: eachElement((position, register) => `TFR ${register}, ${db}, ${position}`),
  });
}

const sends = (title: string, what: string): { title: string; face: string; behaviour: string } => ({
  title: `Send ${title}`,
  face: "SEND",
  behaviour: `Writes ${what} to the partner. ${WHEN}`,
});
const receives = (title: string, where: string): { title: string; face: string; behaviour: string } => ({
  title: `Receive ${title}`,
  face: "RCV",
  behaviour: `Reads from the partner into ${where}, where the last good values stay. ${WHEN}`,
});
const SAMPLED = "what its inputs were when it was last enabled";

export const EXCHANGES = {
  sendBinary: defineFBox({
    ...PINS,
    ...sends("binary", SAMPLED),
    macro: "_COMTXB5",
    evidence: "interface",
    inputs: { enable: "En_B", data: "D_NB" },
    outputs: { error: "Err_SB" },
    statics: BIT_STATICS,
    adjust: BITS,
    generate: (box) => sendPins(box, box.inputs.data),
  }),
  receiveBinary: defineFBox({
    ...PINS,
    ...receives("binary", "its outputs"),
    macro: "_COMRXB5",
    inputs: { enable: "En_B" },
    outputs: { error: "Err_SB", data: "D_NB" },
    statics: BIT_STATICS,
    adjust: BITS,
    generate: (box) => receivePins(box, box.outputs.data),
  }),
  sendInteger: defineFBox({
    ...PINS,
    ...sends("integers", SAMPLED),
    macro: "_COMTXI5",
    inputs: { enable: "En_B", data: "D_NI" },
    outputs: { error: "Err_SB" },
    statics: WORD_STATICS,
    adjust: WORDS,
    generate: (box) => sendPins(box, box.inputs.data),
  }),
  receiveInteger: defineFBox({
    ...PINS,
    ...receives("integers", "its outputs"),
    macro: "_COMRXI5",
    inputs: { enable: "En_B" },
    outputs: { error: "Err_SB", data: "D_NI" },
    statics: WORD_STATICS,
    adjust: WORDS,
    generate: (box) => receivePins(box, box.outputs.data),
  }),
  sendFloat: defineFBox({
    ...PINS,
    ...sends("floats", SAMPLED),
    macro: "_COMTXF5",
    inputs: { enable: "En_B", data: "D_NF" },
    outputs: { error: "Err_SB" },
    statics: WORD_STATICS,
    adjust: FLOATS,
    generate: (box) => sendPins(box, box.inputs.data),
  }),
  receiveFloat: defineFBox({
    ...PINS,
    ...receives("floats", "its outputs"),
    macro: "_COMRXF5",
    inputs: { enable: "En_B" },
    outputs: { error: "Err_SB", data: "D_NF" },
    statics: WORD_STATICS,
    adjust: FLOATS,
    generate: (box) => receivePins(box, box.outputs.data),
  }),
  sendRange: defineFBox({
    ...RANGE,
    ...sends("a range", "up to 32 registers, timers or counters"),
    macro: "_COMTXI4Q",
    generate(box) {
      const count = wordCount(box, box.constants.count);
      const first = box.constants.first.operand;
      return exchange(box, { start: (channel) => `STXM ${channel}, ${count}, ${first}, ${remote(box, count)}` });
    },
  }),
  receiveRange: defineFBox({
    ...RANGE,
    ...receives("a range", "up to 32 registers, timers or counters"),
    macro: "_COMRXI4Q",
    generate(box) {
      const count = wordCount(box, box.constants.count);
      const first = box.constants.first.operand;
      return exchange(box, { start: (channel) => `SRXM ${channel}, ${count}, ${remote(box, count)}, ${first}` });
    },
  }),
  sendDataBlock: defineFBox({
    ...DATA_BLOCK,
    ...sends("a DB", "up to 32 elements of a DB"),
    macro: "_SDK_SEND_DB",
    generate: (box) => transferBlock(box, "send"),
  }),
  receiveDataBlock: defineFBox({
    ...DATA_BLOCK,
    ...receives("a DB", "up to 32 elements of a DB in RAM"),
    macro: "_SDK_RECEIVE_DB",
    generate: (box) => transferBlock(box, "receive"),
  }),
};
