import { symbolKey } from "@pcd-sdk/core";
import { BYTES_PER_PROGRAM_LINE, oneLine, sizeOf } from "@pcd-sdk/core/internal";
import { formatNumber } from "../table/symbol-text.ts";
import { type LinkMap, LOCAL_HEADING, type MapModule, type MapSymbol, PUBLIC_HEADING } from "./link-map.ts";

const RULE = "-".repeat(80);
const TYPE_COLUMN = 11;
const VALUE_COLUMN = 16;

/** A map as text in the layout of PG5's linker, with CRLF line ends. */
export function writeMap(map: LinkMap): string {
  const moduleNumbers = new Map(map.modules.map((module, index) => [module.name, index + 1]));
  const rows = (symbols: readonly MapSymbol[]): string[] =>
    sortedByName(symbols).flatMap((symbol) => symbolRows(symbol, moduleNumbers.get(symbol.file ?? "") ?? 0));
  const locals = map.symbols.filter((symbol) => symbol.scope === "local");
  const publics = map.symbols.filter((symbol) => symbol.scope !== "local");
  const lines = [
    `${"PCD SDK LINKER".padEnd(71)}Page 1`,
    `User: ${map.user ?? ""}`,
    `File: ${map.file}${map.linked ? `   Linked: ${map.linked}` : ""}`,
    "",
    "        CODE    CODE    TXT/DB  EXTEN",
    "FILE    START   SEG     SEG     SEG     ASSEMBLY         FILE",
    "NUMBER  LINE    LINES   BYTES   BYTES   DATE AND TIME    NAME",
    RULE,
    ...map.modules.map(moduleRow),
    RULE,
    "",
    `CODE SEGMENT SIZE:      ${map.codeLines} LINES (${map.codeLines * BYTES_PER_PROGRAM_LINE} BYTES)`,
    `TEXT/DB SEGMENT SIZE:   ${map.textBytes} BYTES`,
    `EXTENSION MEM SIZE:     ${map.extensionBytes} BYTES`,
    `PUBLIC SYMBOLS:         ${publics.length}`,
    "",
    // Before the public symbols, where a reader of PG5's maps passes over it.
    ...(locals.length > 0 ? [LOCAL_HEADING, ...rows(locals), ""] : []),
    PUBLIC_HEADING,
    ...rows(publics),
    "",
    `Linkage complete. ${map.errors} errors, ${map.warnings} warnings.`,
  ];
  return lines.map((line) => `${oneLine(line)}\r\n`).join("");
}

function sortedByName(symbols: readonly MapSymbol[]): MapSymbol[] {
  return symbols
    .map((symbol) => ({ symbol, key: symbolKey(symbol.name) }))
    .sort((a, b) => Number(a.key > b.key) - Number(a.key < b.key))
    .map(({ symbol }) => symbol);
}

function moduleRow(module: MapModule, index: number): string {
  const numbers = [index + 1, module.startLine, module.codeLines, module.textBytes, module.extensionBytes];
  return `${numbers.map((number) => field(number, 8)).join("")}${field(module.assembled ?? "", 17)}${module.name}`;
}

function symbolRows(symbol: MapSymbol, definedBy: number): string[] {
  const { name, type, usedBy = [] } = symbol;
  const modules = [`${definedBy}#`, ...usedBy].map((module) => field(module, 6)).join("");
  const rest = `${type ? field(type, VALUE_COLUMN - TYPE_COLUMN) : ""}${field(valueText(symbol), 14)}${modules}`;
  const restColumn = type ? TYPE_COLUMN : VALUE_COLUMN;
  return name.length < restColumn ? [name.padEnd(restColumn) + rest] : [name, " ".repeat(restColumn) + rest];
}

function valueText(symbol: MapSymbol): string {
  const { type, address = 0, count, value = 0, format } = symbol;
  if (type === undefined) return typeof value === "string" ? `"${value}"` : formatNumber(value, format);
  const size = sizeOf(symbol);
  return count === undefined && size === 1 ? String(address) : `${address}..${address + size - 1}`;
}

function field(value: string | number, width: number): string {
  return `${value} `.padEnd(width);
}
