// A partner on a client channel, and the boxes that read and write its values. A box that has a request takes the
// channel if it is free, and starts no second one in the call that frees it. So the channel goes round in program order.
import { defineFBox } from "../define.ts";
import type { ConstantOperand, FBoxAdjust, FBoxCode, FBoxContext, FBoxInstance } from "../definition.ts";
import { compare, copyBit, risingEdge, when } from "../snippets.ts";
import { type ChannelStatics, forgetRequest, MODBUS_CLIENTS } from "./clients.ts";
import {
  BOX,
  callFirmware,
  choice,
  DIAGNOSTIC,
  MAX_ADDRESS,
  range,
  resetBits,
  showActivity,
  UNIT,
} from "./firmware.ts";

const UNIT_MACRO = "_MODBUS_CLUNIT2";
const UNIT_STATICS = {
  /** The buttons that clear the two counts. */
  Fs: "2F",
  /** The counts of requests and failures; function, address and count of the last request; the exception code. */
  Rs: "6R",
  LED: "F",
  /** The firmware takes these in registers. */
  Ip: "R",
  Id: "R",
  Enabled: "F",
  /** A transfer box has sent a request. */
  Used: "F",
  Activity: "T",
  ClearEdge: "F",
} as const;
/** `Fs` is the request, which the button of the adjust window sets too. `Holding` means that the box has the channel. */
const TRANSFER_STATICS = { Fs: "F", LED: "F", Holding: "F" } as const;

type UnitStatics = Readonly<Record<keyof typeof UNIT_STATICS, string>>;

/** By function code, the bits or 16-bit registers that one request can carry. */
const CAPACITY: Readonly<Record<number, number>> = { 1: 2000, 2: 2000, 3: 125, 4: 125, 5: 1, 6: 1, 15: 1968, 16: 123 };
const LAST_READ_FUNCTION = 4;
const FIRST_WIDE_FORMAT = 3;

interface TransferBox extends Pick<FBoxContext, "register" | "onStart" | "warn" | "reference"> {
  readonly inputs: { readonly enable: string };
  readonly outputs: { readonly error: string };
  readonly constants: { readonly first: ConstantOperand; readonly count: ConstantOperand };
  readonly statics: Readonly<Record<keyof typeof TRANSFER_STATICS, string>>;
  readonly adjust: { readonly function: number; readonly address: number; readonly format?: number };
}

function transfer(box: TransferBox): FBoxCode {
  const unit = box.reference;
  const client = unit?.reference;
  if (!unit || !client) return false;
  const { Fs, LED, Holding } = box.statics;
  const { Rs, Enabled, Used } = unit.statics as UnitStatics;
  const { Dia, Taken, Waiting, Result, Refusal } = client.statics as ChannelStatics;
  const isDelayed = (client.adjust.delayMs ?? 0) > 0;
  box.onStart(resetBits(Fs, LED, Holding));
  // Programs have hundreds of these boxes, so a refusal and an ended request share their last lines.
  return [
    [`STH ${box.inputs.enable}`, `ANH ${Enabled}`, `SET ${Fs}`],
    [`STH ${Holding}`, "JR H holding"],
    [`STH ${Fs}`, `ANL ${Taken}`, "JR L done"],
    [`SET ${Taken}`, `SET ${Holding}`, `SET ${Used}`, isDelayed && `SET ${Waiting}`],
    sendRequest(box, unit, client),
    [`CMP ${Result}, K 0`, "JR P done", `SUB K 0, ${Result}, ${Refusal}`, "ACC H", "JR ended"],
    ["holding:", `STH ${isDelayed ? Waiting : `${Dia}+${DIAGNOSTIC.busy}`}`, "JR H done"],
    `STH ${Dia}+${DIAGNOSTIC.failed}`,
    ["ended:", `OUT ${LED}`, "JR L free", `INC ${Rs}+1`],
    ["free:", resetBits(Fs, Holding, Taken)],
    ["done:", copyBit(LED, box.outputs.error)],
  ];
}

function sendRequest(box: TransferBox, unit: FBoxInstance, client: FBoxInstance): FBoxCode {
  const { function: code, address, format = 0 } = box.adjust;
  const { first, count: field } = box.constants;
  const { Rs, Ip, Id } = unit.statics as UnitStatics;
  const { Result } = client.statics as ChannelStatics;
  const count = field.value ?? field.operand;
  const offset = unit.adjust.offset ?? 0;
  const sentAddress = offset === 0 ? `${Rs}+3` : box.register();
  checkRequest(box, address - offset);
  const parameters = [client.adjust.channel ?? 0, Ip, Id, code, `${Rs}+5`, first.operand, sentAddress, count, format];
  return [
    `INC ${Rs}`,
    [code, address, count].map((value, index) => `LDL ${Rs}+${2 + index}, ${value}`),
    offset !== 0 && `LD ${sentAddress}, ${address - offset}`,
    callFirmware(code <= LAST_READ_FUNCTION ? "read" : "write", [...parameters, Result]),
  ];
}

/** Only warns, since nothing shows that PG5 refuses such a page. */
function checkRequest(box: TransferBox, sentAddress: number): void {
  const { function: code, address, format = 0 } = box.adjust;
  const { value: count = 1 } = box.constants.count;
  const { reserved = count } = box.constants.first;
  if (reserved < count) box.warn(`its symbol has room for ${reserved} of the ${count} values: make it an array`);
  const width = format >= FIRST_WIDE_FORMAT ? 2 : 1;
  const most = Math.floor((CAPACITY[code] ?? 0) / width);
  if (most === 0) box.warn(`function ${code} cannot carry a 32-bit value`);
  else if (count < 1 || count > most) box.warn(`function ${code} carries 1 to ${most} of these values, not ${count}`);
  else if (sentAddress < 0) box.warn(`the unit counts addresses from 1, so it has no address ${address}`);
  else if (sentAddress + count * width - 1 > MAX_ADDRESS) box.warn("the values reach beyond the last Modbus address");
}

const FAMILY = { ...BOX, family: "sModMaster" } as const;
const TRANSFER = {
  ...FAMILY,
  references: [UNIT_MACRO],
  inputs: { enable: "Enable_B" },
  outputs: { error: "Error_B" },
  statics: TRANSFER_STATICS,
} as const;
const COUNT = { notation: "#_Ik", accepts: ["K"] } as const;
const BITS = { first: { notation: "Add_Biof", accepts: ["I", "O", "F"] }, count: COUNT } as const;
const INTEGERS = { first: { notation: "Add_Ir", accepts: ["R"] }, count: COUNT } as const;
const FLOATS = { first: { notation: "Add_Fr", accepts: ["R"] }, count: COUNT } as const;

const ADDRESS: FBoxAdjust = range("ADD", 0, 0, MAX_ADDRESS, "The first address in the partner");
const READ_REGISTERS = choice("FUN", 3, [3, 4], "3 holding registers, 4 input registers");
const WIDE_FORMATS = "3 32 bits with the high word first, 4 with the low word first";
const WHEN =
  "A high `enable` asks for a request while the unit is enabled, and the request is then sent once the channel is free. `error` tells whether the last one failed.";

export const MODBUS_TRANSFERS = {
  modbusPartner: defineFBox({
    ...FAMILY,
    macro: UNIT_MACRO,
    aliases: ["_MODBUS_CLUNIT"],
    version: 2,
    title: "Modbus partner",
    face: "Def Unit Client",
    evidence: "compared",
    behaviour:
      "Names a unit on a client channel, for the read and write boxes that refer to it. They take no new requests while `enable` is low. `active` is high for 10 timer ticks after each request. `error` is high from a failed request until a rising `clear`.",
    references: Object.values(MODBUS_CLIENTS).map(({ macro }) => macro),
    inputs: { enable: "Enable_B", clear: "Clear_EB" },
    outputs: { active: "Active_B", error: "Error_B" },
    statics: UNIT_STATICS,
    adjust: {
      ipAddress: { name: "IPA", default: 0, format: "%0i", summary: "The server's address; unused on a serial line" },
      unit: UNIT,
      offset: {
        ...choice("OFF", 0, [0, 1], "1 counts addresses from 1, so that each is sent as one less"),
        assumed: true,
      },
    },
    generate({ inputs, outputs, statics, adjust, reference, ...box }) {
      if (!reference) return false;
      const { Fs, Rs, LED, Ip, Id, Enabled, Used, Activity, ClearEdge } = statics;
      const client = reference.statics as ChannelStatics;
      const isOnEthernet = reference.adjust.baud === undefined;
      if (isOnEthernet && adjust.ipAddress === 0) box.warn("its client is on Ethernet, so it needs an ipAddress");
      box.onStart([
        resetBits(Fs, `${Fs}+1`, Enabled, Used, ClearEdge),
        [`LD ${Ip}, ${adjust.ipAddress}`, `LDL ${Id}, ${adjust.unit}`],
        [0, 1, 5].map((index) => `LDL ${Rs}+${index}, 0`),
        forgetRequest(Rs),
      ]);
      const lastRequest = [Ip, Id, `${Rs}+2`, `${Rs}+3`, `${Rs}+4`];
      const showRequest = lastRequest.map((register, index) => `COPY ${register}, ${client.Rs}+${index}`);
      return [
        copyBit(inputs.enable, Enabled),
        [risingEdge(inputs.clear, ClearEdge), `SET ${Fs}`, `SET ${Fs}+1`],
        [0, 1].map((count) => when(box, `STH ${Fs}+${count}`, [`RES ${Fs}+${count}`, `LDL ${Rs}+${count}, 0`])),
        when(box, `STH ${Used}`, [`SET ${client.Used}`, showRequest]),
        showActivity(Used, Activity, outputs.active),
        [compare(`${Rs}+1`, ">", "K 0"), `OUT ${LED}`, `OUT ${outputs.error}`],
      ];
    },
  }),
  modbusReadBinary: defineFBox({
    ...TRANSFER,
    macro: "_MODBUS_RXBIN",
    title: "Modbus read binary",
    face: "Read Bin",
    evidence: "compared",
    behaviour: `Reads coils or discrete inputs into \`count\` bits from \`first\` on. ${WHEN}`,
    constants: BITS,
    adjust: { function: choice("FUN", 1, [1, 2], "1 coils, 2 discrete inputs"), address: ADDRESS },
    generate: (box) => transfer(box),
  }),
  modbusReadInteger: defineFBox({
    ...TRANSFER,
    macro: "_MODBUS_RXINT",
    version: 1,
    title: "Modbus read integers",
    face: "Read Int",
    evidence: "compared",
    behaviour: `Reads \`count\` integers into the registers from \`first\` on. ${WHEN}`,
    constants: INTEGERS,
    adjust: {
      function: READ_REGISTERS,
      format: choice("PRO", 1, [1, 2, 3, 4], `1 16 bits signed, 2 unsigned, ${WIDE_FORMATS}`),
      address: ADDRESS,
    },
    generate: (box) => transfer(box),
  }),
  modbusReadFloat: defineFBox({
    ...TRANSFER,
    macro: "_MODBUS_RXFLOAT",
    version: 1,
    title: "Modbus read floats",
    face: "Read Float",
    evidence: "compared",
    behaviour: `Reads \`count\` IEEE floats into the float registers from \`first\` on. ${WHEN}`,
    constants: FLOATS,
    adjust: {
      function: READ_REGISTERS,
      format: choice("PRO", 5, [5, 6], "5 the high word first, 6 the low word first"),
      address: ADDRESS,
    },
    generate: (box) => transfer(box),
  }),
  modbusWriteBinary: defineFBox({
    ...TRANSFER,
    macro: "_MODBUS_TXBIN",
    version: 1,
    title: "Modbus write binary",
    face: "Write Bin",
    evidence: "compared",
    behaviour: `Writes \`count\` bits from \`first\` on to coils. ${WHEN}`,
    constants: BITS,
    adjust: { function: choice("FUN", 15, [5, 15], "5 one coil, 15 several"), address: ADDRESS },
    generate: (box) => transfer(box),
  }),
  modbusWriteInteger: defineFBox({
    ...TRANSFER,
    macro: "_MODBUS_TXINT",
    version: 1,
    title: "Modbus write integers",
    face: "Write Int",
    evidence: "compared",
    behaviour: `Writes \`count\` registers from \`first\` on to holding registers. ${WHEN}`,
    constants: INTEGERS,
    adjust: {
      function: choice("FUN", 16, [6, 16], "6 one holding register, 16 several"),
      format: choice("PRO", 2, [2, 3, 4], `2 the low 16 bits, ${WIDE_FORMATS}`),
      address: ADDRESS,
    },
    generate: (box) => transfer(box),
  }),
  modbusWriteFloat: defineFBox({
    ...TRANSFER,
    macro: "_MODBUS_TXFLOAT",
    title: "Modbus write floats",
    face: "Write Float",
    evidence: "inferred",
    behaviour: `Writes \`count\` float registers from \`first\` on to holding registers, as IEEE floats. ${WHEN}`,
    constants: FLOATS,
    adjust: {
      function: choice("FUN", 16, [16], "16 several holding registers"),
      format: choice("PRO", 7, [7, 8], "7 the high word first, 8 the low word first"),
      address: ADDRESS,
    },
    generate: (box) => transfer(box),
  }),
};
