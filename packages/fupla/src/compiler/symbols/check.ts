import { canBeDynamic } from "@pcd-sdk/core/internal";
import { checkSymbolName } from "@pcd-sdk/symbols";
import { type Expression, isReservedWord, parseExpression } from "@pcd-sdk/symbols/syntax";
import type { FuplaSymbol } from "../../model/document.ts";

// Everything of a symbol that reaches the IL passes through here, so that none of it can add a line or a directive.

const TYPE = /^(?:|[IOFRTCK]|R (?:FLOAT|IEEE|DOUBLE)|(?:TEXT|DB)(?: RAM)?|COB|XOB|PB|FB|SB|ST|TR|SEMA|DBX)$/;
const UNSAFE_IN_VALUE = /[\p{Cc}\p{Zl}\p{Zp};{}"]/u;
// Quoted pieces, with symbol fields such as `Flags.T` between them.
const TEXT_LINE = /^"(?:<">|<[<>]>|[^"\p{Cc}]|\t)*"/u;
const TEXT_FIELDS = /^[\p{L}\p{N}_.+\-[\] ,]*/u;

export function parseValue(text: string): Expression | undefined {
  const parsed = UNSAFE_IN_VALUE.test(text) ? undefined : parseExpression(text);
  return parsed?.ok ? parsed.value : undefined;
}

/** The elements of a list of first-time values or of a DB. */
export function splitValues(lines: readonly string[]): string[] {
  return lines.flatMap((line) => line.split(",").map((value) => value.trim())).filter((value) => value !== "");
}

/** Why a symbol cannot be written to IL, if it cannot. */
export function findSymbolFault(symbol: FuplaSymbol): string | undefined {
  const { name, type, scope } = symbol;
  const expression = symbol.expression.trim();
  const isLetter = /^[A-Z]$/i.test(name) && !isReservedWord(name);
  const nameFault = name === "" || isLetter ? undefined : checkSymbolName(name);
  if (nameFault !== undefined) return nameFault;
  if (!TYPE.test(type)) return `${JSON.stringify(type)} is not a type`;
  if (scope === "external" && name !== "") return undefined;
  if (expression === "" && (name === "" || type === "" || !canBeDynamic(type))) return "it has no address or value";
  if ([symbol.count, symbol.size].some((size) => size !== undefined && !(Number.isInteger(size) && size >= 0))) {
    return "its size is not a whole number";
  }
  const elements = type.startsWith("DB") ? (symbol.contents ?? []) : [];
  const values = [...(expression ? [expression] : []), ...splitValues([symbol.initialValue ?? "", ...elements])];
  const faulty = values.find((value) => parseValue(value) === undefined);
  if (faulty !== undefined) return `${JSON.stringify(faulty)} is not an address or value`;
  return type.startsWith("TEXT") && !(symbol.contents ?? []).every(isTextLine) ? "its text is not quoted" : undefined;
}

function isTextLine(line: string): boolean {
  let rest = line.trim();
  while (rest !== "") {
    const piece = TEXT_LINE.exec(rest)?.[0];
    if (piece === undefined) return false;
    rest = rest.slice(piece.length).replace(TEXT_FIELDS, "");
  }
  return true;
}
