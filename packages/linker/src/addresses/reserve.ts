import { decodeString, type Position, type SymbolType } from "@pcd-sdk/core";
import { sizeOf } from "@pcd-sdk/core/internal";
import type { LinkValue, ObjectText, ProgramDevice, ProgramMapping, TextPart } from "@pcd-sdk/isa";
import { accessesOf, type ItemSize, isAddressType, listTextAddresses } from "@pcd-sdk/isa";
import { formatTextField } from "@pcd-sdk/symbols/syntax";
import type { Statement } from "../code/statements.ts";
import type { ItemSizes } from "../data/item-sizes.ts";
import type { Resolver } from "../symbols/resolver.ts";
import { rootOf, type Unit } from "../unit.ts";
import { AddressSet } from "./address-set.ts";

/** Every absolute address that a symbol, an instruction, a text or the device configuration uses. */
export function findAbsoluteAddresses(
  units: readonly Unit[],
  resolver: Resolver,
  itemSizes: ItemSizes,
  device: ProgramDevice | undefined,
): AddressSet {
  const used = new AddressSet();
  for (const unit of units) {
    addSymbols(unit, resolver, used);
    addOperands(unit, itemSizes(unit), used);
    addNumberedItems(unit, resolver, used);
  }
  for (const { type, address, count } of mappingsOf(device)) {
    if (address !== undefined) used.add(type, address, count);
  }
  return used;
}

export function mappingsOf(device: ProgramDevice | undefined): ProgramMapping[] {
  const remote = device?.rioStations?.flatMap((station) => station.modules) ?? [];
  return [...(device?.modules ?? []), ...remote].flatMap((module) => module.mappings);
}

function addSymbols(unit: Unit, resolver: Resolver, used: AddressSet): void {
  for (const symbol of unit.symbols) {
    const { name, value, count } = symbol.source;
    // The ends of the dynamic ranges, where a source brings PG5's generated definitions along.
    if (value === undefined || /^S\.CPU\./i.test(name)) continue;
    const { type, format, root, value: address = 0 } = resolver.symbol(symbol) ?? {};
    if (type && !root) used.add(type, address, sizeOf({ type, format, count }));
  }
}

function addOperands(unit: Unit, itemSize: ItemSize<Statement>, used: AddressSet): void {
  unit.statements.forEach((statement) => {
    if (!hasAbsoluteOperand(unit, statement)) return;
    for (const { type, address, count, operand } of accessesOf(statement, itemSize)) {
      if (!rootOf(unit, statement, operand)) used.add(type, address, count);
    }
  });
}

function hasAbsoluteOperand(unit: Unit, statement: Statement): boolean {
  return statement.operands.some(({ type }, index) => isAddressType(type) && !rootOf(unit, statement, index));
}

function addNumberedItems(unit: Unit, resolver: Resolver, used: AddressSet): void {
  const { sections, texts, dataBlocks, extendedDataBlocks } = unit.module;
  const add = (type: SymbolType, item: { number?: LinkValue; position: Position }): void => {
    const number = item.number === undefined ? undefined : resolver.value(unit, item.number, item.position);
    if (number && !number.root) used.add(type, number.value);
  };
  for (const section of sections) {
    if (section.kind === "cob-segment") add("COB", section);
  }
  for (const item of [...texts, ...dataBlocks]) add("TEXT", item);
  for (const item of extendedDataBlocks) add("DBX", item);
  for (const text of texts) {
    for (const { type, address, count } of listTextAddresses(knownText(unit, resolver, text)))
      used.add(type, address, count);
  }
}

/** The characters of a text, with a question mark for each address that is yet to be chosen. */
function knownText(unit: Unit, resolver: Resolver, { parts, position }: ObjectText): string {
  const write = (part: TextPart): string => {
    if (!("format" in part)) return decodeString(part);
    const number = resolver.value(unit, part.value, position);
    return !number || number.root ? "?" : formatTextField(part.format, part.type ?? number.type, number.value);
  };
  return parts.map(write).join("");
}
