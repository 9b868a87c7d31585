import { checkOptions, invalidArgument, requireInteger } from "@pcd-sdk/core";
import { machineOf } from "../host/machine-of.ts";
import type { VirtualPcd } from "../virtual-pcd.ts";
import {
  ADDRESS_COUNT,
  decodeAnswer,
  encodeRequest,
  FUNCTIONS,
  MAX_UNIT,
  type ModbusAnswer,
  type ModbusRequest,
} from "./protocol/pdu.ts";
import { requireWireValues } from "./scripted-slave.ts";
import { answerRequest } from "./server.ts";

/** A request for {@link askModbusServer}: a read has a `count`, by default 1, and a write has `values`. */
export type ModbusQuestion = Omit<ModbusRequest, "count" | "values"> & Partial<Pick<ModbusRequest, "count" | "values">>;

/**
 * Puts a request to the program's Modbus server as a TCP client would, at once and with no socket. Undefined means
 * silence: the program has started no server, or the PCD has no power.
 */
export function askModbusServer(plc: VirtualPcd, question: ModbusQuestion): ModbusAnswer | undefined {
  const machine = machineOf(plc);
  const request = toRequest(question);
  const pdu = answerRequest(machine, request.unit, encodeRequest(request), { isSerial: false });
  return pdu && (decodeAnswer(request, pdu) as ModbusAnswer);
}

function toRequest(question: ModbusQuestion): ModbusRequest {
  checkOptions(question, {
    unit: "number",
    functionCode: "number",
    address: "number",
    count: "number",
    values: "object",
  });
  const { functionCode } = question;
  const info = FUNCTIONS[functionCode];
  if (!info) throw invalidArgument(`functionCode must be one of ${Object.keys(FUNCTIONS).join(", ")}`);
  if (info.writes !== (question.values !== undefined)) {
    throw invalidArgument(`Function ${functionCode} ${info.writes ? "needs" : "takes no"} values`);
  }
  const values = requireWireValues(info.table, question.values ?? []);
  return {
    unit: requireInteger("The unit", question.unit, 0, MAX_UNIT),
    functionCode,
    address: requireInteger("The address", question.address, 0, ADDRESS_COUNT - 1),
    count: requireInteger("The count", info.writes ? values.length : (question.count ?? 1), 1, info.maxCount),
    values,
  };
}
