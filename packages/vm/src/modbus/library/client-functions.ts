import { formatIpAddress } from "@pcd-sdk/core/internal";
import type { FirmwareFunction } from "../../firmware/library.ts";
import type { Machine } from "../../machine/machine.ts";
import { mediumEnd } from "../../machine/memory.ts";
import { clearDiagnostics, Fault, Flag, noteFault, setFlag } from "../../network/channels/diagnostics.ts";
import { abandonRequest, type ClientOrder, startRequest } from "../client.ts";
import { isBroadcast, isSerial, MAX_CLIENT_CHANNEL } from "../link.ts";
import { ADDRESS_COUNT, FUNCTIONS, type FunctionInfo, holdsBits, MAX_UNIT } from "../protocol/pdu.ts";
import type { ClientChannel } from "../state.ts";
import { toWire, type ValueFormat, widthOf } from "../values.ts";
import { defineFunction, type Parameters, Refused, Result } from "./call.ts";
import { readDiagnostics, readLink, requireFreePort } from "./ports.ts";

const MAX_TIMEOUT_MS = 65_535;
const MAX_REPETITIONS = 15;

const BITS: ValueFormat = { type: "bit", swapped: false };
const PROCESSING: Readonly<Record<number, ValueFormat>> = {
  0: { type: "uint16", swapped: false },
  1: { type: "int16", swapped: false },
  2: { type: "uint16", swapped: false },
  3: { type: "int32", swapped: false },
  4: { type: "int32", swapped: true },
  5: { type: "float", swapped: false },
  6: { type: "float", swapped: true },
  7: { type: "float", swapped: false },
  8: { type: "float", swapped: true },
};

/** Parameter 4, the time after which an idle TCP connection is closed, has no effect in virtual time. */
export const openChannel: FirmwareFunction = defineFunction("OpenChannel", 8, (machine, parameters) => {
  const { modbus } = machine.state.system;
  const number = parameters.number(0, "the channel", 1, MAX_CLIENT_CHANNEL);
  const link = readLink(machine, parameters, { port: 1, protocol: 2 });
  const diagnostics = readDiagnostics(parameters.text(3), number);
  const timeoutUs = 1000 * parameters.number(5, "the timeout", 1, MAX_TIMEOUT_MS);
  const repetitions = parameters.number(6, "the number of repetitions", 0, MAX_REPETITIONS);
  const earlier = modbus.channels.find((other) => other.number === number);
  const others = modbus.channels.filter((other) => other !== earlier);
  requireFreePort(link, [...modbus.servers, ...others.map((other) => other.link)]);
  if (earlier) abandonRequest(machine, earlier);
  modbus.channels = [...others, { ...diagnostics, link, timeoutUs, repetitions, transaction: 0, transfer: null }];
  clearDiagnostics(machine, diagnostics);
});

export const sendReadRequest: FirmwareFunction = defineRequest("SendReadRequest", false);
export const sendWriteRequest: FirmwareFunction = defineRequest("SendWriteRequest", true);

function defineRequest(name: string, writes: boolean): FirmwareFunction {
  const functions = Object.fromEntries(Object.entries(FUNCTIONS).filter(([, info]) => info.writes === writes));
  return defineFunction(name, 10, (machine, parameters) => {
    const number = parameters.value(0);
    const channel = machine.state.system.modbus.channels.find((candidate) => candidate.number === number);
    if (!channel) throw new Refused(Result.NotSetUp, `channel ${number} has not been opened`);
    try {
      if (channel.transfer) throw new Refused(Result.Busy, `channel ${number} is still busy`);
      const info = parameters.choice(3, "the function code", functions);
      startRequest(machine, channel, readOrder(machine, channel, info, parameters));
    } catch (error) {
      if (error instanceof Refused) {
        noteFault(machine, channel, error.result === Result.Busy ? Fault.SendProgram : Fault.SendRange);
        setFlag(machine, channel, Flag.NEXE, true);
      }
      throw error;
    }
  });
}

/** The values to write are taken now. */
function readOrder(machine: Machine, { link }: ClientChannel, info: FunctionInfo, parameters: Parameters): ClientOrder {
  const { table, writes, maxCount } = info;
  const functionCode = parameters.value(3);
  const format = holdsBits(table) ? BITS : parameters.choice(8, "the processing", PROCESSING);
  const width = widthOf(format.type);
  if (width > maxCount) throw new Refused(Result.BadParameter, `function ${functionCode} cannot write 32 bits`);
  const firstCell = parameters.cell(5, "the first value", holdsBits(table) ? ["F", "I", "O"] : ["R", "T", "C"]);
  const most = Math.min(Math.floor(maxCount / width), mediumEnd(firstCell) - firstCell);
  const valueCount = parameters.number(7, "the count", 1, most);
  const request = {
    unit: parameters.number(2, "the unit", 0, MAX_UNIT),
    functionCode,
    address: parameters.number(6, "the Modbus address", 0, ADDRESS_COUNT - valueCount * width),
    count: valueCount * width,
    values: writes ? toWire(format, [...machine.words.subarray(firstCell, firstCell + valueCount)]) : [],
  };
  if (!writes && isBroadcast({ link, request })) throw new Refused(Result.BadParameter, "a broadcast cannot read");
  return {
    request,
    ...(!isSerial(link) && { ipAddress: formatIpAddress(parameters.value(1)) }),
    format,
    firstCell,
    exceptionCell: parameters.cell(4, "the place for the exception code", ["R"]),
  };
}
