/*
 * Nearly all operands and definitions are names and numbers with at most some arithmetic. They are read here, many
 * times faster than by the grammar and to the same tree. For anything else, faults included, the result is undefined.
 */
import { readInteger } from "./literals.ts";
import { groupByPrecedence, type Step } from "./precedence.ts";
import type { Expression, Operator, SymbolValueSyntax } from "./tree.ts";
import { isPrefixWord, NAME_PATTERN, TYPE_WORDS } from "./words.ts";

const NAME = new RegExp(`^${NAME_PATTERN}$`);
const NUMBER = /^(?:([IOFRTCK])[ \t]+)?(\d{1,9})$/;
const PREFIX = /^(?:([A-Za-z]+)[ \t]+(?=\w)|=[ \t]*)/;
/** A number, a name or an element of an array, with the operator after it. */
const TERM = new RegExp(String.raw`(?:(\d\w*)|(${NAME_PATTERN})(?:\[(\d{1,9})\])?)(?:$|[ \t]*([-+*/&|])[ \t]*)`, "y");
const TYPE = /^([A-Za-z]+)(?:[ \t]+(\d{1,9}))?$/;

/** Reads `Pump`, `R 5`, `= 1`, `Table[2]` or `K Base + 0FFH * 2`. */
export function readPlainExpression(text: string, column: number): Expression | undefined {
  if (NAME.test(text)) return { kind: "name", name: text, column };
  const number = NUMBER.exec(text);
  if (!number) return readPrefixed(text, column);
  const digits = number[2] ?? "";
  const operand = decimal(digits, column + text.length - digits.length);
  return number[1] === undefined ? operand : { kind: "prefixed", prefix: number[1], operand, column };
}

/** Reads a type with or without an address: `PB`, `R 100`. */
export function readPlainSymbolValue(text: string, column: number): SymbolValueSyntax | undefined {
  const match = TYPE.exec(text);
  const type = match && TYPE_WORDS.get(match[1]?.toUpperCase() ?? "");
  if (!type) return undefined;
  const digits = match[2];
  const value = digits === undefined ? undefined : decimal(digits, column + text.length - digits.length);
  return { type, value, valueText: digits };
}

function readPrefixed(text: string, column: number): Expression | undefined {
  const match = PREFIX.exec(text);
  if (!match) return readOperations(text, 0, column);
  const word = match[1]?.toUpperCase() ?? "=";
  const operand = word === "=" || isPrefixWord(word) ? readOperations(text, match[0].length, column) : undefined;
  return operand && { kind: "prefixed", prefix: TYPE_WORDS.get(word) ?? word, operand, column };
}

function readOperations(text: string, start: number, column: number): Expression | undefined {
  TERM.lastIndex = start;
  let match = TERM.exec(text);
  const first = match && termOf(match, column);
  if (!first) return undefined;
  const steps: Step[] = [];
  for (let operator = match?.[4]; operator !== undefined; operator = match?.[4]) {
    match = TERM.exec(text);
    const operand = match && termOf(match, column);
    if (!operand) return undefined;
    steps.push({ operator: operator as Operator, operand });
  }
  return groupByPrecedence(first, steps.reverse(), 0);
}

function termOf(match: RegExpExecArray, textColumn: number): Expression | undefined {
  const column = textColumn + match.index;
  const name = match[2];
  if (name === undefined) {
    const integer = readInteger(match[1] ?? "", column);
    return typeof integer === "string" ? undefined : integer;
  }
  // The R of `R + 1` is a type.
  if (isPrefixWord(name)) return undefined;
  const symbol: Expression = { kind: "name", name, column };
  const index = match[3];
  if (index === undefined) return symbol;
  return { kind: "element", array: symbol, index: decimal(index, column + name.length + 1), column };
}

function decimal(digits: string, column: number): Expression {
  return { kind: "integer", value: Number(digits), column };
}
