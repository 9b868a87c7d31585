import { decodeString, type Encoding } from "@pcd-sdk/core";
import { readSasiSettings, replaceTextFields, SasiText, type TextPart } from "@pcd-sdk/isa";
import { formatTextField, parseExpression, skipQuoted, splitFieldFormat } from "@pcd-sdk/symbols/syntax";
import type { Reporter } from "../reporter.ts";
import { Finding, unwrap } from "../reporter.ts";
import type { Place } from "../source/line.ts";
import type { Evaluator } from "../symbols/evaluator.ts";
import { requireInteger } from "../symbols/operations.ts";
import type { OutsideSymbols } from "../symbols/outside.ts";
import type { SymbolTable } from "../symbols/table.ts";
import { symbolTypeOf } from "../symbols/value.ts";
import { itemOf, splitAtCommas } from "../syntax/items.ts";
import { encodeText } from "./charset.ts";
import type { Fragment } from "./collector.ts";

/** What it takes to work out the content of a text or DB. */
export interface DataParts {
  readonly evaluator: Evaluator;
  readonly table: SymbolTable;
  readonly outside: OutsideSymbols;
  readonly reporter: Reporter;
}

/** Reads strings, and the symbols and numbers between them. The commas beside a string are optional. */
export function readTextParts(fragment: Fragment, codePage: Encoding, assembly: DataParts): TextPart[] {
  const { line } = fragment;
  return splitAtCommas(fragment.text, fragment.column)
    .flatMap(({ text, column }) => splitAtStrings({ text, column, line }))
    .map((piece) =>
      piece.text.startsWith('"')
        ? encodeText(piece.text.slice(1, -1), codePage, piece)
        : readField(piece, codePage, assembly),
    );
}

/** The bytes that are known before linking. */
export function knownLength(parts: readonly TextPart[]): number {
  return parts.reduce((sum, part) => sum + (part instanceof Uint8Array ? part.length : 0), 0);
}

/** Of an address that the linker fills in, the type is checked. A text that includes another cannot be checked. */
export function requireSasiText(parts: readonly TextPart[], place: Place): void {
  const write = (part: TextPart): string => {
    if (part instanceof Uint8Array) return decodeString(part);
    return part.type && part.type !== "K" ? formatTextField(part.format, part.type, 0) : "$";
  };
  const text = parts.map(write).join("");
  const refusal = (message: string): Finding =>
    new Finding("il/invalid-sasi-text", `Not a SASI text: ${message}`, place);
  if (replaceTextFields(text, ({ kind }, written) => (kind === "text" ? "" : written)) !== text) return;
  readSasiSettings(new SasiText(text, { refusal, isOpen: true }));
}

function splitAtStrings({ text, column, line }: Fragment): Fragment[] {
  const pieces: Fragment[] = [];
  const add = (start: number, end: number): void => {
    const item = itemOf(text, column, start, end);
    if (item.text !== "") pieces.push({ ...item, line });
  };
  let start = 0;
  let depth = 0;
  for (let index = 0; index < text.length; index = skipQuoted(text, index)) {
    if (text[index] === "(") depth++;
    else if (text[index] === ")") depth--;
    if (text[index] !== '"' || depth > 0) continue;
    const end = skipQuoted(text, index);
    if (end === index + 1) throw new Finding("il/syntax", 'The closing " is missing', { line, column: column + index });
    add(start, index);
    add(index, end);
    start = end;
  }
  add(start, text.length);
  return pieces;
}

function readField(piece: Fragment, codePage: Encoding, { evaluator, table, outside }: DataParts): TextPart {
  const { text, line, column } = piece;
  const [name, suffix] = table.find(text, line) ? [text, ""] : splitFieldFormat(text);
  const format = suffix.slice(1).toUpperCase();
  const value = evaluator.evaluate(unwrap(parseExpression(/\w/.test(format) ? name : text, column), line), line);
  const string = value.text ?? (value.type ? undefined : outside.definitionOf(value.link)?.value);
  if (typeof string === "string") return encodeText(string, codePage, piece);
  const { float } = outside.complete(value, piece);
  if (float !== undefined) return encodeText(String(float), codePage, piece);
  const { link } = requireInteger(value, piece);
  const type = symbolTypeOf(value);
  if (typeof link === "number") return encodeText(formatTextField(format, type, link), codePage, piece);
  return { value: link, format, ...(type && { type }) };
}
