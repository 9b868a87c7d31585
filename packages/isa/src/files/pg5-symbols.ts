/* Turns the rows of PG5's symbol tables into a program's symbols. */
import { decodeFfp, isMedium, MEDIUM_SIZES, type PcdSymbol, type SymbolType, symbolKey } from "@pcd-sdk/core";
import type { FirstTimeData } from "../program.ts";
import { type Pg5Tables, ROW_FLAGS, type SymbolRow } from "./pg5-tables.ts";

export const CONSTANT_ROW = 0;
/** Labels, strings and macros are left out. So are Graftec blocks, whose type numbers no real file has shown. */
export const ROW_TYPES: Readonly<Partial<Record<number, SymbolType>>> = {
  3: "F",
  5: "R",
  6: "K",
  7: "FB",
  8: "PB",
  9: "COB",
  10: "XOB",
  14: "TEXT",
  17: "DB",
  18: "T",
  19: "C",
  20: "I",
  21: "O",
  23: "DBX",
};
const ATTRIBUTES = { float: 0x01, redefinable: 0x08 } as const;
/** What PG5 makes up: the locals of macros, names for bare addresses and adjust values, and the marks of Fupla pages. */
const GENERATED = /^__(mac__|abs__|sadj_|fbl_|fup_|EOPP?___)/i;

/** The public symbols, then each module's own. `omissions` names those with an address that does not exist. */
export function listPg5Symbols(
  { publics, modules }: Pg5Tables,
  firstTimeData: readonly FirstTimeData[],
): { symbols: PcdSymbol[]; omissions: string[] } {
  const published = new Set(publics.map(identityOf));
  const loaded = new Map(
    firstTimeData.flatMap(({ type, address, values }) => values.map((value, at) => [`${type} ${address + at}`, value])),
  );
  const convert = (row: SymbolRow, scope: "public" | "local", file: string | undefined): PcdSymbol[] => {
    const meaning = GENERATED.test(row.name) ? undefined : meaningOf(row, loaded);
    const comment = row.comment.trim();
    return meaning ? [{ name: row.name, ...meaning, scope, ...(comment && { comment }), ...(file && { file }) }] : [];
  };
  const all = [
    ...publics.flatMap((row) => convert(row, "public", modules[row.module ?? -1]?.file)),
    ...modules.flatMap(({ file, rows }) =>
      rows.flatMap((row) => (published.has(identityOf(row)) ? [] : convert(row, "local", file))),
    ),
  ];
  const outside = all.filter((symbol) => !exists(symbol)).map(({ name }) => name);
  const omission = `${outside.length} symbol(s) such as ${outside[0]} lie outside their medium and were not read`;
  return { symbols: all.filter(exists), omissions: outside.length > 0 ? [omission] : [] };
}

/** A module repeats the public symbols that its include files define. */
function identityOf({ name, type, value }: SymbolRow): string {
  return `${symbolKey(name)} ${type} ${value}`;
}

function meaningOf(row: SymbolRow, loaded: ReadonlyMap<string, number>): Omit<PcdSymbol, "name"> | undefined {
  const { flags, value, attributes } = row;
  const isFloat = (attributes & ATTRIBUTES.float) !== 0;
  // The table has only the last value of a constant that DEF changes.
  if (row.type === CONSTANT_ROW) return attributes & ATTRIBUTES.redefinable ? undefined : constantOf(value, isFloat);
  const type = ROW_TYPES[row.type];
  if (type === undefined) return undefined;
  const isArray = (flags & ROW_FLAGS.array) !== 0;
  const symbol = {
    type,
    address: isArray ? value & 0xffff : value | 0,
    ...(isArray && { count: value >>> 16 }),
    ...(isFloat && type === "R" && { format: "ffp" as const }),
    ...((flags & ROW_FLAGS.ram) !== 0 && { ram: true }),
    ...((flags & ROW_FLAGS.dynamic) !== 0 && { dynamic: true }),
  };
  const initialValues = initialValuesOf(symbol, loaded);
  return {
    ...symbol,
    ...(initialValues.length > 0 && { initialValues }),
    ...(row.tags.length > 0 && { tags: row.tags }),
  };
}

function constantOf(word: number, isFloat: boolean): Pick<PcdSymbol, "value" | "format"> {
  return isFloat ? { value: decodeFfp(word), format: "ffp" } : { value: word | 0 };
}

/** The table holds no first-time values, so they are those that a download writes at the symbol's address. */
function initialValuesOf(
  { type, address = 0, count = 1, format }: Omit<PcdSymbol, "name">,
  loaded: ReadonlyMap<string, number>,
): number[] {
  const words: number[] = [];
  for (let at = 0; at < count; at++) {
    const word = loaded.get(`${type} ${address + at}`);
    if (word === undefined) break;
    words.push(word);
  }
  return format ? words.map(decodeFfp) : words;
}

/** PG5's own system symbols use -1 for "none". */
function exists({ name, type, address = 0, count = 1 }: PcdSymbol): boolean {
  return !isMedium(type) || /^S\.CPU\./i.test(name) || (address >= 0 && address + count <= MEDIUM_SIZES[type]);
}
