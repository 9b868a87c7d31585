// What a unit's Modbus addresses stand for in the PCD.
import { MEDIUM_SIZES } from "@pcd-sdk/core";
import { applyForces } from "../machine/forcing.ts";
import type { Machine } from "../machine/machine.ts";
import { FLAG_BASE, IO_BASE, isTimerOrCounter, REGISTER_BASE } from "../machine/memory.ts";
import { functionOf, type ModbusRequest, type ModbusTable, type Refusal } from "./protocol/pdu.ts";
import type { Mapping, ServerUnit } from "./state.ts";
import { fromWire, toWire, type ValueFormat, type ValueType, widthOf } from "./values.ts";

const DEFAULT_16_BIT_COUNT = 10_000;
const DEFAULT_32_BIT_START = 10_001;

const DEFAULT_MAPPINGS: readonly Mapping[] = [
  openMapping("coils", 0, "bit", FLAG_BASE, MEDIUM_SIZES.F),
  openMapping("discreteInputs", 0, "bit", IO_BASE, MEDIUM_SIZES.I),
  ...(["holdingRegisters", "inputRegisters"] as const).flatMap((table) => [
    openMapping(table, 0, "int16", REGISTER_BASE, DEFAULT_16_BIT_COUNT),
    openMapping(table, DEFAULT_32_BIT_START, "int32", REGISTER_BASE, MEDIUM_SIZES.R),
  ]),
];

/** One element of the PCD that a request touches. */
interface Place {
  readonly memory: Int32Array;
  readonly index: number;
  readonly format: ValueFormat;
}

/** Returns the values that were read. A write changes all its elements or none. */
export function carryOut(machine: Machine, unit: ServerUnit, request: ModbusRequest): number[] | Refusal {
  const places = findPlaces(machine, unit, request);
  if (typeof places === "string") return places;
  if (!functionOf(request).writes) {
    return places.flatMap(({ memory, index, format }) => toWire(format, [memory[index] as number]));
  }
  const words = [...request.values];
  const values: number[] = [];
  for (const { memory, index, format } of places) {
    const [value] = fromWire(format, words.splice(0, widthOf(format.type))) ?? [];
    if (value === undefined || (value < 0 && memory === machine.words && isTimerOrCounter(index))) return "value";
    values.push(value);
  }
  for (const [at, { memory, index }] of places.entries()) memory[index] = values[at] as number;
  applyForces(machine);
  return [];
}

/** A request may run across several mappings, but not over a gap or half of a 32-bit value. */
function findPlaces(machine: Machine, unit: ServerUnit, request: ModbusRequest): Place[] | Refusal {
  const { table, writes } = functionOf(request);
  const mappings = [...unit.mappings, ...(unit.hasDefaultMapping ? DEFAULT_MAPPINGS : [])];
  const end = request.address + unit.offset + request.count;
  const places: Place[] = [];
  for (let address = request.address + unit.offset; address < end; ) {
    const mapping = mappings.find(
      (row) => row.table === table && address >= row.start && address < row.start + row.count,
    );
    if (!mapping) return "address";
    const { start, count, db, firstElement, elementCount, type } = mapping;
    const store = db === undefined ? { content: machine.words, writable: true } : machine.data.get(db);
    if (!(store?.content instanceof Int32Array)) return "address";
    if (!(writes ? mapping.writable && store.writable : mapping.readable)) return "access";
    const width = widthOf(type);
    const element = (address - start) / (unit.holes ? 1 : width);
    const isWhole = (address - start) % width === 0 && address + width <= Math.min(end, start + count);
    if (!isWhole || element >= elementCount) return "address";
    places.push({ memory: store.content, index: firstElement + element, format: { type, swapped: unit.swapped } });
    address += width;
  }
  return places;
}

function openMapping(table: ModbusTable, start: number, type: ValueType, first: number, elements: number): Mapping {
  const count = elements * widthOf(type);
  return { table, start, count, firstElement: first, elementCount: elements, type, readable: true, writable: true };
}
