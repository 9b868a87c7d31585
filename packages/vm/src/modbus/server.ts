import { POWER_FAILED } from "../machine/exceptions.ts";
import type { Machine } from "../machine/machine.ts";
import { Flag, noteFault, setFlag } from "../network/channels/diagnostics.ts";
import { carryOut } from "./mappings.ts";
import {
  BROADCAST_UNIT,
  decodeRequest,
  EXCEPTION_BIT,
  Exception,
  encodeAnswer,
  encodeException,
  encodeRefusal,
  FUNCTIONS,
  type Pdu,
  type Refusal,
} from "./protocol/pdu.ts";
import type { ServerUnit } from "./state.ts";

/** Where a request enters the server. */
export interface ModbusEntrance {
  /** On a serial line other units exist, and unit 0 is a broadcast. */
  readonly isSerial: boolean;
  readonly readOnly?: boolean | undefined;
}

/** The bit of a unit's diagnostic register for each refusal. */
const FAULT_BITS: Readonly<Record<Refusal, number>> = { length: 8, function: 9, address: 12, value: 13, access: 14 };

/** Carries out a request. Undefined is silence. The server answers in Run, Stop and Halt, but not without power. */
export function answerRequest(machine: Machine, number: number, pdu: Pdu, entrance: ModbusEntrance): Pdu | undefined {
  const { servers, units } = machine.state.system.modbus;
  const [functionCode = 0] = pdu;
  if (servers.length === 0 || machine.state.haltReason === POWER_FAILED) return undefined;
  if (entrance.isSerial && number === BROADCAST_UNIT) {
    if (FUNCTIONS[functionCode]?.writes) for (const unit of units) answerAs(machine, unit, pdu, entrance);
    return undefined;
  }
  const unit = units.find((candidate) => candidate.number === number);
  // An exception on a serial line is an echo of our own, and answering it would never end.
  if (entrance.isSerial && (!unit || functionCode & EXCEPTION_BIT)) return undefined;
  return unit ? answerAs(machine, unit, pdu, entrance) : encodeException(functionCode, Exception.NoSuchUnit);
}

function answerAs(machine: Machine, unit: ServerUnit, pdu: Pdu, { readOnly }: ModbusEntrance): Pdu {
  if (readOnly && FUNCTIONS[pdu[0] ?? 0]?.writes) return encodeRefusal(pdu, "function");
  const refuse = (refusal: Refusal): Pdu => {
    noteFault(machine, unit, FAULT_BITS[refusal]);
    return encodeRefusal(pdu, refusal);
  };
  machine.noteEffect();
  setFlag(machine, unit, Flag.RFUL, true);
  const request = decodeRequest(unit.number, pdu);
  if (typeof request === "string") return refuse(request);
  const values = carryOut(machine, unit, request);
  return typeof values === "string" ? refuse(values) : encodeAnswer(request, { values });
}
