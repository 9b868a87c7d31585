// Requests and answers as the Modbus application protocol lays them out, without the unit and the framing.

/** A function code and its data, as bytes. */
export type Pdu = readonly number[];

/** One of the four address spaces of a Modbus unit. */
export type ModbusTable = "coils" | "discreteInputs" | "holdingRegisters" | "inputRegisters";

/** A request with function code 1 to 6, 15 or 16. */
export interface ModbusRequest {
  readonly unit: number;
  readonly functionCode: number;
  /** As on the wire, counted from 0. */
  readonly address: number;
  /** Of bits or 16-bit registers. */
  readonly count: number;
  /** What is written: 0 or 1 for a bit, 0 to 65535 for a register. Empty for a read. */
  readonly values: readonly number[];
}

/** The values that were read, none after a write, or an exception code. */
export type ModbusAnswer = { readonly values: readonly number[] } | { readonly exception: number };

export interface FunctionInfo {
  readonly table: ModbusTable;
  readonly writes: boolean;
  readonly maxCount: number;
}

export const FUNCTIONS: Readonly<Record<number, FunctionInfo>> = {
  1: { table: "coils", writes: false, maxCount: 2000 },
  2: { table: "discreteInputs", writes: false, maxCount: 2000 },
  3: { table: "holdingRegisters", writes: false, maxCount: 125 },
  4: { table: "inputRegisters", writes: false, maxCount: 125 },
  5: { table: "coils", writes: true, maxCount: 1 },
  6: { table: "holdingRegisters", writes: true, maxCount: 1 },
  15: { table: "coils", writes: true, maxCount: 1968 },
  16: { table: "holdingRegisters", writes: true, maxCount: 123 },
};

export const Exception = { IllegalFunction: 1, IllegalAddress: 2, IllegalValue: 3, NoSuchUnit: 11 } as const;
export const EXCEPTION_BIT = 0x80;
export const ADDRESS_COUNT = 0x1_0000;
export const MAX_UNIT = 255;
/** On a serial line, this unit stands for all, and none answers. */
export const BROADCAST_UNIT = 0;

/** Why a server refuses a request. */
export type Refusal = "function" | "length" | "value" | "address" | "access";

const EXCEPTIONS: Readonly<Record<Refusal, number>> = {
  function: Exception.IllegalFunction,
  length: Exception.IllegalValue,
  value: Exception.IllegalValue,
  address: Exception.IllegalAddress,
  access: Exception.IllegalAddress,
};

const COIL_ON = 0xff00;
/** The function code, the address, and a count or a value. */
const HEAD_BYTES = 5;

export function holdsBits(table: ModbusTable): boolean {
  return table === "coils" || table === "discreteInputs";
}

export function functionOf({ functionCode }: ModbusRequest): FunctionInfo {
  return FUNCTIONS[functionCode] as FunctionInfo;
}

export function encodeRequest(request: ModbusRequest): Pdu {
  const { table, writes, maxCount } = functionOf(request);
  const head = headOf(request);
  return writes && maxCount > 1 ? [...head, ...counted(table, request.values)] : head;
}

/** Checks in the order of the specification: the function, then counts and values, then the address. */
export function decodeRequest(unit: number, pdu: Pdu): ModbusRequest | Refusal {
  const [functionCode = 0] = pdu;
  const info = FUNCTIONS[functionCode];
  if (!info) return "function";
  if (pdu.length !== requestLength(pdu)) return "length";
  const { table, writes, maxCount } = info;
  const [address, word] = [wordAt(pdu, 1), wordAt(pdu, 3)];
  if (maxCount === 1) {
    if (holdsBits(table) && word !== 0 && word !== COIL_ON) return "value";
    return { unit, functionCode, address, count: 1, values: [holdsBits(table) ? Math.sign(word) : word] };
  }
  if (word < 1 || word > maxCount) return "value";
  if (writes && pdu[HEAD_BYTES] !== byteCount(table, word)) return "length";
  if (address + word > ADDRESS_COUNT) return "address";
  const values = writes ? unpack(table, pdu.slice(HEAD_BYTES + 1), word) : [];
  return { unit, functionCode, address, count: word, values };
}

export function encodeAnswer(request: ModbusRequest, answer: ModbusAnswer): Pdu {
  if ("exception" in answer) return encodeException(request.functionCode, answer.exception);
  const { table, writes } = functionOf(request);
  return writes ? headOf(request) : [request.functionCode, ...counted(table, answer.values)];
}

export function encodeException(functionCode: number, exception: number): Pdu {
  return [functionCode | EXCEPTION_BIT, exception];
}

export function encodeRefusal([functionCode = 0]: Pdu, refusal: Refusal): Pdu {
  return encodeException(functionCode, EXCEPTIONS[refusal]);
}

/** `length` and `mismatch` say why the bytes are not the answer to this request. */
export function decodeAnswer(request: ModbusRequest, pdu: Pdu): ModbusAnswer | "length" | "mismatch" {
  const [functionCode = 0, second = 0] = pdu;
  if ((functionCode & ~EXCEPTION_BIT) !== request.functionCode) return "mismatch";
  if (pdu.length !== answerLength(pdu)) return "length";
  if (functionCode & EXCEPTION_BIT) return { exception: second };
  const { table, writes } = functionOf(request);
  if (writes) return headOf(request).every((byte, at) => byte === pdu[at]) ? { values: [] } : "mismatch";
  return second === byteCount(table, request.count) ? { values: unpack(table, pdu.slice(2), request.count) } : "length";
}

/** The length of the request that begins with these bytes. Undefined if they do not tell it. */
export function requestLength(start: Pdu): number | undefined {
  const info = FUNCTIONS[start[0] ?? 0];
  if (!info) return undefined;
  return info.writes && info.maxCount > 1 ? lengthAfterCount(start, HEAD_BYTES) : HEAD_BYTES;
}

/** The same for an answer. */
export function answerLength(start: Pdu): number | undefined {
  const [functionCode = 0] = start;
  if (functionCode & EXCEPTION_BIT) return 2;
  const info = FUNCTIONS[functionCode];
  if (!info) return undefined;
  return info.writes ? HEAD_BYTES : lengthAfterCount(start, 1);
}

/** The length of the answer that carries the request out. */
export function expectedLength(request: ModbusRequest): number {
  const { table, writes } = functionOf(request);
  return writes ? HEAD_BYTES : 2 + byteCount(table, request.count);
}

export function wordAt(bytes: readonly number[], at: number): number {
  return ((bytes[at] ?? 0) << 8) | (bytes[at + 1] ?? 0);
}

export function bytesOf(word: number): number[] {
  return [(word >> 8) & 0xff, word & 0xff];
}

function lengthAfterCount(start: Pdu, at: number): number | undefined {
  const count = start[at];
  return count === undefined ? undefined : at + 1 + count;
}

function headOf(request: ModbusRequest): Pdu {
  const { functionCode, address, count, values } = request;
  const { table, maxCount } = functionOf(request);
  const single = holdsBits(table) && values[0] ? COIL_ON : (values[0] ?? 0);
  return [functionCode, ...bytesOf(address), ...bytesOf(maxCount === 1 ? single : count)];
}

function byteCount(table: ModbusTable, count: number): number {
  return holdsBits(table) ? Math.ceil(count / 8) : 2 * count;
}

/** The values as bytes, after their number. The first bit is the lowest of the first byte. */
function counted(table: ModbusTable, values: readonly number[]): number[] {
  const length = byteCount(table, values.length);
  if (!holdsBits(table)) return [length, ...values.flatMap(bytesOf)];
  const byteAt = (at: number): number =>
    values.slice(8 * at, 8 * at + 8).reduce((byte, value, bit) => (value ? byte | (1 << bit) : byte), 0);
  return [length, ...Array.from({ length }, (_, at) => byteAt(at))];
}

function unpack(table: ModbusTable, bytes: readonly number[], count: number): number[] {
  const bitAt = (at: number): number => ((bytes[at >> 3] ?? 0) >> (at & 7)) & 1;
  return Array.from({ length: count }, (_, at) => (holdsBits(table) ? bitAt(at) : wordAt(bytes, 2 * at)));
}
