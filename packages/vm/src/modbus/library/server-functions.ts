import { MEDIUM_SIZES, type Medium } from "@pcd-sdk/core";
import type { FirmwareFunction } from "../../firmware/library.ts";
import type { Machine } from "../../machine/machine.ts";
import { MEDIUM_BASES } from "../../machine/memory.ts";
import { clearDiagnostics } from "../../network/channels/diagnostics.ts";
import { Unusable } from "../../network/channels/unusable.ts";
import { isSerial, type ModbusLink } from "../link.ts";
import { ADDRESS_COUNT, holdsBits, MAX_UNIT, type ModbusTable } from "../protocol/pdu.ts";
import type { Mapping } from "../state.ts";
import type { ValueType } from "../values.ts";
import { defineFunction, type Parameters, Refused, Result } from "./call.ts";
import { readDiagnostics, readLink, requireFreePort } from "./ports.ts";

const MAX_SERVERS = 32;
const MAX_MAPPINGS = 256;

const TABLES: Readonly<Record<number, ModbusTable>> = {
  1: "coils",
  2: "discreteInputs",
  3: "holdingRegisters",
  4: "inputRegisters",
};

type MappedMedium = Medium | "DB" | "none";

const BIT_MEDIA: Readonly<Record<number, MappedMedium>> = { 0: "none", 1: "I", 2: "I", 3: "O", 4: "F" };
const WORD_MEDIA: Readonly<Record<number, MappedMedium>> = { 0: "none", 5: "C", 6: "R", 9: "DB" };
const BIT_AREAS: Readonly<Record<number, ValueType>> = { 0: "bit" };
const WORD_AREAS: Readonly<Record<number, ValueType>> = { 1: "int16", 2: "uint16", 3: "int32", 4: "float" };
const ACCESS: Readonly<Record<number, Pick<Mapping, "readable" | "writable">>> = {
  0: { readable: true, writable: true },
  1: { readable: true, writable: false },
  2: { readable: false, writable: true },
  3: { readable: false, writable: false },
};

export const initServer: FirmwareFunction = defineFunction("InitServer", 3, (machine, parameters) => {
  const { modbus } = machine.state.system;
  const link = readLink(machine, parameters, { protocol: 0, port: 1 });
  requireFreePort(
    link,
    modbus.channels.map((channel) => channel.link),
  );
  const others = modbus.servers.filter((other) => portNameOf(other) !== portNameOf(link));
  if (others.length >= MAX_SERVERS) throw new Refused(Result.TooMany, `there are ${MAX_SERVERS} servers already`);
  modbus.servers = [...others, link];
});

/** A unit that is defined again loses its mappings. */
export const initUnit: FirmwareFunction = defineFunction("InitUID", 5, (machine, parameters) => {
  const { modbus } = machine.state.system;
  const number = parameters.number(0, "the unit", 0, MAX_UNIT);
  if (parameters.value(1) !== 0) {
    throw new Refused(Result.BadParameter, "the virtual PCD has only mode 0, in which the firmware answers by itself");
  }
  const diagnostics = readDiagnostics(parameters.text(2), number);
  const { OFFSET = 0, SWAP, HOLES, DEFMAP = 1 } = readUnitOptions(parameters.text(3));
  const options = { offset: OFFSET, swapped: SWAP === 1, holes: HOLES === 1, hasDefaultMapping: DEFMAP === 1 };
  modbus.units = [
    ...modbus.units.filter((other) => other.number !== number),
    { ...diagnostics, ...options, mappings: [] },
  ];
  clearDiagnostics(machine, diagnostics);
});

/** A mapping replaces the one that starts at the same address. Of others that overlap, the earlier counts. */
export const initMap: FirmwareFunction = defineFunction("InitMap", 10, (machine, parameters) => {
  const number = parameters.value(8);
  const unit = machine.state.system.modbus.units.find((candidate) => candidate.number === number);
  if (!unit) throw new Refused(Result.NotSetUp, `unit ${number} has not been set up with InitUID`);
  const mapping = readMapping(machine, parameters);
  const others = unit.mappings.filter(({ table, start }) => table !== mapping.table || start !== mapping.start);
  if (others.length >= MAX_MAPPINGS) {
    throw new Refused(Result.TooMany, `unit ${number} has ${MAX_MAPPINGS} mappings already`);
  }
  unit.mappings = [...others, mapping];
});

function portNameOf(link: ModbusLink): string {
  return `${isSerial(link) ? "serial" : link.protocol} ${link.port}`;
}

/** Reads `OFFSET=0,SWAP=0,DEFMAP=1,HOLES=0`. */
function readUnitOptions(text: string): Partial<Record<string, number>> {
  const fields = text.replace(/\s/g, "").toUpperCase().split(/[,;]/).filter(Boolean);
  return Object.fromEntries(
    fields.map((field) => {
      const [, name, digit] = /^(OFFSET|SWAP|DEFMAP|HOLES)=([01])$/.exec(field) ?? [];
      if (name === undefined) throw new Unusable(`${field} does not set OFFSET, SWAP, DEFMAP or HOLES to 0 or 1`);
      return [name, Number(digit)];
    }),
  );
}

function readMapping(machine: Machine, parameters: Parameters): Mapping {
  const table = parameters.choice(0, "the Modbus table", TABLES);
  const medium = parameters.choice(3, "the PCD medium", holdsBits(table) ? BIT_MEDIA : WORD_MEDIA);
  return {
    table,
    start: parameters.number(1, "the Modbus address", 0, ADDRESS_COUNT - 1),
    count: parameters.number(2, "the Modbus range", 0, ADDRESS_COUNT),
    ...findElements(machine, medium, parameters.value(4), parameters.number(5, "the PCD range", 0, ADDRESS_COUNT)),
    type: parameters.choice(6, "the area type", holdsBits(table) ? BIT_AREAS : WORD_AREAS),
    ...parameters.choice(7, "the access type", ACCESS),
  };
}

/** A range that runs past the end of its medium or DB ends there. */
function findElements(
  machine: Machine,
  medium: MappedMedium,
  start: number,
  count: number,
): Pick<Mapping, "db" | "firstElement" | "elementCount"> {
  if (medium === "none") return { firstElement: 0, elementCount: 0 };
  if (medium === "DB") {
    const content = machine.data.get(start)?.content;
    if (!(content instanceof Int32Array)) throw new Refused(Result.BadParameter, `DB ${start} does not exist`);
    return { db: start, firstElement: 0, elementCount: Math.min(count, content.length) };
  }
  const size = MEDIUM_SIZES[medium];
  if (start < 0 || start >= size) throw new Refused(Result.BadParameter, `${medium} ${start} does not exist`);
  return { firstElement: MEDIUM_BASES[medium] + start, elementCount: Math.min(count, size - start) };
}
