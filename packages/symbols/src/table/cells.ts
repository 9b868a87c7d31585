import { isMedium } from "@pcd-sdk/core";
import { parseSymbolValue } from "../syntax.ts";
import type { Draft } from "./draft.ts";
import { formatSymbolType, readTypeName, type SymbolKind } from "./symbol-types.ts";

/** What the type and the address of a row say. */
export interface CellValue extends Pick<Draft, "syntax" | "text"> {
  readonly content?: string | undefined;
}

/** Reads an Address/Value cell for a symbol of a known kind. Returns what is wrong with it as text. */
export function readValueCell(kind: SymbolKind, cell: string): CellValue | string {
  if (cell.startsWith("=")) return `${cell} is a formula, not its result`;
  // Nearly every row is this plain, and the parser would take most of the time.
  if (kind.type && /^\d{0,5}$/.test(cell)) {
    const value = cell === "" ? undefined : ({ kind: "integer", value: Number(cell), column: 1 } as const);
    return { syntax: { ...kind, value, valueText: cell }, text: cell };
  }
  const typed = withoutTypeLetter(kind, cell);
  if (typeof typed === "string") return typed;
  const { address, content } = splitContent(typed.kind, typed.text);
  if (/^[-+]?[1-9]\d{0,2},\d{3}$/.test(address))
    return `${address} is ambiguous: write it without the comma, or with a point`;
  // As a sum, a slot and channel or a span would give some other address.
  if (isMedium(typed.kind.type) && /^\d+\s*[-/]\s*\d+$/.test(address))
    return `${address} is not one address. An array is written as 100 [4]`;
  const text = `${formatSymbolType(typed.kind)} ${plainNumber(typed.kind, address)}`.trim();
  if (text === "") return { syntax: {}, text };
  const parsed = parseSymbolValue(text.startsWith('"') ? `STR ${text}` : text);
  if (!parsed.ok) return `"${cell}" is not an address or value. ${parsed.problem.message}`;
  return { syntax: { ...parsed.value, format: parsed.value.format ?? kind.format }, text, content };
}

/** `R100` or `R 100` in the address column. */
function withoutTypeLetter(kind: SymbolKind, text: string): { kind: SymbolKind; text: string } | string {
  const [, letter, rest = ""] = /^([IOFRTCK]|DB|TEXT)\s*(\d+(?![\w.]).*)$/i.exec(text) ?? [];
  const own = letter === undefined ? undefined : readTypeName(letter);
  if (!own) return { kind, text };
  if (kind.type !== undefined && kind.type !== own.type) return `the type is ${kind.type}, but the address is ${text}`;
  return { kind: { ...kind, ...own }, text: rest };
}

/** In `100 [20] := "Ready"` of a text or DB, the brackets hold its size. */
function splitContent({ type }: SymbolKind, text: string): { address: string; content?: string } {
  const start = type === "TEXT" || type === "DB" ? text.search(/:=|"/) : -1;
  if (start < 0) return { address: text };
  const head = text.slice(0, start).trim();
  const sizeStart = head.endsWith("]") ? Math.max(0, head.lastIndexOf("[")) : head.length;
  const values = text.slice(start).replace(/^:=\s*/, "");
  return { address: head.slice(0, sizeStart).trim(), content: `${head.slice(sizeStart) || "[]"} ${values}` };
}

/** Undoes what a spreadsheet's number formats add. */
function plainNumber({ type }: SymbolKind, text: string): string {
  const number = text.replace(/^\u2212/, "-");
  if (/^[-+]?\d{1,3}(['’\s]\d{3})+$/.test(number)) return number.replace(/['’\s]/g, "");
  if (type !== undefined) return number.replace(/^(\d+)[.,]00?$/, "$1");
  return number.replace(/^([-+]?\d+),(\d+(?:E[-+]?\d+)?)$/i, "$1.$2");
}
