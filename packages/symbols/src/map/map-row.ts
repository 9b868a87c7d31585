import { encodeString, type PcdSymbol, type SymbolType } from "@pcd-sdk/core";
import { checkAddresses, orUndefined } from "@pcd-sdk/core/internal";
import { readTypeName } from "../table/symbol-types.ts";

/** What follows the name in a row of a map. */
export interface MapRow {
  readonly meaning: Omit<PcdSymbol, "name">;
  readonly definedBy: number;
  readonly usedBy: readonly number[];
}

const ROW = /^(?:([a-z]+(?: [a-z]+)?)\s+)?('.+'|".*"|[-+]?\d\S*)\s+(\d+)#([\d\s#]*)$/i;

/** Reads `R 2051..2153 6# 4 6`. Returns what is wrong with it as text, or undefined if it is no row at all. */
export function readMapRow(text: string): MapRow | string | undefined {
  const [, typeName, value, definedBy, usedBy = ""] = ROW.exec(text) ?? [];
  if (value === undefined) return undefined;
  const kind = readTypeName(typeName ?? "");
  if (!kind) return `${typeName} is not a symbol type`;
  const meaning = kind.type ? readAddress(kind.type, value) : readConstant(value);
  if (typeof meaning === "string") return meaning;
  return { meaning: { ...kind, ...meaning }, definedBy: Number(definedBy), usedBy: moduleNumbers(usedBy) };
}

export function moduleNumbers(text: string): number[] {
  return (text.match(/\d+/g) ?? []).map(Number);
}

function readAddress(type: SymbolType, text: string): MapRow["meaning"] | string {
  const [address, last, ...surplus] = text.split("..").map(readInteger);
  const isRange = text.includes("..");
  if (address === undefined || (isRange && (last === undefined || last < address)) || surplus.length > 0) {
    return `${text} is neither an address nor a range`;
  }
  const count = (last ?? address) - address + 1;
  return checkAddresses(type, address, count) ?? (isRange ? { address, count } : { address });
}

function readConstant(text: string): MapRow["meaning"] | string {
  if (text.startsWith('"')) return { value: text.slice(1, -1) };
  if (/^[-+]?\d+(\.\d*(e[-+]?\d+)?|e[-+]?\d+)$/i.test(text)) return { value: Number(text), format: "ffp" };
  const value = readInteger(text);
  return value === undefined ? `${text} is not a 32-bit number` : { value };
}

function readInteger(text: string): number | undefined {
  if (/^'.{1,4}'$/.test(text)) return readCharacters(text.slice(1, -1));
  const value = /^\d[\da-f]*h$/i.test(text) ? Number.parseInt(text, 16) : /^[-+]?\d+$/.test(text) ? Number(text) : NaN;
  return value >= -(2 ** 31) && value < 2 ** 32 ? value : undefined;
}

function readCharacters(characters: string): number | undefined {
  return orUndefined(() => encodeString(characters).reduce((value, byte) => value * 256 + byte, 0));
}
