// The Modbus part of a machine's state: plain JSON data, with times in microseconds.
import type { ChannelBase } from "../network/channels/state.ts";
import type { ModbusLink, SerialSettings } from "./link.ts";
import type { ModbusRequest, ModbusTable, Pdu } from "./protocol/pdu.ts";
import type { ValueFormat, ValueType } from "./values.ts";

/** A run of Modbus addresses, and the PCD's elements behind it. */
export interface Mapping {
  readonly table: ModbusTable;
  readonly start: number;
  readonly count: number;
  /** The DB that holds the elements. Without one they are cells. */
  readonly db?: number;
  readonly firstElement: number;
  readonly elementCount: number;
  readonly type: ValueType;
  readonly readable: boolean;
  readonly writable: boolean;
}

/** A unit of the server. Its `number` is the unit identifier. */
export interface ServerUnit extends ChannelBase {
  /** Added to the address of each request. */
  readonly offset: number;
  readonly swapped: boolean;
  /** A 32-bit value takes two elements of the PCD, of which the second is not used. */
  readonly holes: boolean;
  readonly hasDefaultMapping: boolean;
  mappings: Mapping[];
}

/** A request that has not ended. */
export interface ClientTransfer {
  readonly request: ModbusRequest;
  readonly ipAddress?: string;
  readonly transaction: number;
  readonly format: ValueFormat;
  /** The cells of the first value and of the exception code. */
  readonly firstCell: number;
  readonly exceptionCell: number;
  attempts: number;
  dueUs: number;
  /** Outside a network: the answer of a scripted slave, which arrives at `dueUs`. */
  answer: Pdu | null;
}

export interface ClientChannel extends ChannelBase {
  link: ModbusLink;
  readonly timeoutUs: number;
  readonly repetitions: number;
  transaction: number;
  transfer: ClientTransfer | null;
}

/** What the program has set up. It lasts until the next cold start. */
export interface ModbusState {
  serialPorts: SerialSettings[];
  servers: ModbusLink[];
  units: ServerUnit[];
  channels: ClientChannel[];
}

export function createModbusState(): ModbusState {
  return { serialPorts: [], servers: [], units: [], channels: [] };
}
