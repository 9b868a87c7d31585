import { checkOptions, invalidArgument, requireInteger } from "@pcd-sdk/core";
import { requireDurationUs, requireList } from "../host/arguments.ts";
import { machineOf } from "../host/machine-of.ts";
import type { VirtualPcd } from "../virtual-pcd.ts";
import { isBroadcast, type ModbusPacket, type PartnerReply } from "./link.ts";
import { type ModbusPartner, PARTNER_OPTIONS, partnerTest } from "./partner.ts";
import {
  Exception,
  encodeAnswer,
  functionOf,
  holdsBits,
  type ModbusAnswer,
  type ModbusRequest,
  type ModbusTable,
} from "./protocol/pdu.ts";

/** Values by wire address. A bit is 0 or 1, and a register -32768 to 65535. Other addresses give exception 2. */
export type ModbusValues = Record<number, number>;

/** A request as a scripted slave sees it. */
export interface ModbusSlaveRequest extends ModbusRequest {
  /** The client channel that has sent it. */
  readonly channel: number;
  /** Absent on a serial line. */
  readonly ipAddress?: string;
}

/** The options of {@link attachModbusSlave}. The tables are copied, and an array starts at address 0. */
export interface ModbusSlaveOptions extends ModbusPartner, Partial<Readonly<Record<ModbusTable, ModbusValues>>> {
  /** The virtual time that it takes over each answer. Default 0. */
  readonly delayMs?: number;
  /** Sees each request, and may answer in place of the tables. */
  // biome-ignore lint/suspicious/noConfusingVoidType: a hook that only watches needs no return statement
  readonly onRequest?: (request: ModbusSlaveRequest) => ModbusAnswer | "silent" | undefined | void;
}

/** A scripted slave. Its tables may be read and changed at any time. */
export interface ModbusSlave extends Readonly<Record<ModbusTable, ModbusValues>> {
  /** Takes it off the line. */
  detach(): void;
}

const TABLE_OPTIONS = {
  coils: "object",
  discreteInputs: "object",
  holdingRegisters: "object",
  inputRegisters: "object",
} as const;
const MAX_DELAY_MS = 600_000;

/** Gives the program's Modbus client a partner in virtual time. Of several that a request is for, the first answers. */
export function attachModbusSlave(plc: VirtualPcd, options: ModbusSlaveOptions = {}): ModbusSlave {
  const wiring = machineOf(plc).modbus;
  checkOptions(options, { ...PARTNER_OPTIONS, ...TABLE_OPTIONS, delayMs: "number", onRequest: "function" });
  const isAddressed = partnerTest(options);
  const delayUs = requireDurationUs("delayMs", options.delayMs ?? 0, MAX_DELAY_MS);
  const slave: ModbusSlave = {
    coils: { ...options.coils },
    discreteInputs: { ...options.discreteInputs },
    holdingRegisters: { ...options.holdingRegisters },
    inputRegisters: { ...options.inputRegisters },
    detach() {
      wiring.slaves = wiring.slaves.filter((other) => other !== reply);
    },
  };

  function reply(packet: ModbusPacket): PartnerReply | undefined {
    if (!isAddressed(packet)) return undefined;
    const { request, channel, ipAddress } = packet;
    const seen = { ...request, values: [...request.values], channel, ...(ipAddress && { ipAddress }) };
    const answer = options.onRequest?.(seen) ?? answerFrom(slave, request);
    if (answer === "silent" || isBroadcast(packet)) return { delayUs };
    return { pdu: encodeAnswer(request, checked(request, answer)), delayUs };
  }

  wiring.slaves = [...wiring.slaves, reply];
  return slave;
}

function answerFrom(slave: ModbusSlave, request: ModbusRequest): ModbusAnswer {
  const table = slave[functionOf(request).table];
  const { address, count } = request;
  const values = Array.from({ length: count }, (_, at) => table[address + at]);
  if (!values.every((value) => value !== undefined)) return { exception: Exception.IllegalAddress };
  for (const [at, value] of request.values.entries()) table[address + at] = value;
  return { values };
}

/** The number of values is not checked, so that a test can give an answer of the wrong length. */
function checked(request: ModbusRequest, answer: ModbusAnswer): ModbusAnswer {
  if (typeof answer !== "object" || !("exception" in answer || "values" in answer)) {
    throw invalidArgument('onRequest must return { values }, { exception }, "silent" or nothing');
  }
  if ("exception" in answer) return { exception: requireInteger("The exception", answer.exception, 1, 255) };
  return { values: requireWireValues(functionOf(request).table, answer.values) };
}

/** Throws for what is no bit or no 16-bit value. */
export function requireWireValues(table: ModbusTable, values: readonly number[]): number[] {
  requireList("The values", values);
  return Array.from(values, (value) =>
    holdsBits(table)
      ? requireInteger("A Modbus bit", typeof value === "boolean" ? Number(value) : value, 0, 1)
      : requireInteger("A Modbus register", value, -0x8000, 0xffff) & 0xffff,
  );
}
