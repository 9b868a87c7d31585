import { symbolKey } from "@pcd-sdk/core";
import { skipQuoted, splitFieldFormat } from "@pcd-sdk/symbols/syntax";
import { macroLocalName } from "../symbols/scope.ts";
import { readLine } from "../syntax/line.ts";
import type { Place, SourceLine } from "./line.ts";

/** A stretch of a macro's line that each call replaces, by an argument or by the call's own name for a symbol. */
interface Slot {
  readonly start: number;
  readonly end: number;
  readonly replacement: number | string;
}

export interface MacroLine {
  readonly line: SourceLine;
  readonly slots: readonly Slot[];
}

export interface Macro {
  readonly name: string;
  readonly parameters: readonly string[];
  readonly body: readonly MacroLine[];
  readonly place: Place;
}

/** One call of a macro. */
export interface MacroCall {
  readonly macro: Macro;
  readonly values: readonly string[];
  /** Counts all calls in the file. */
  readonly number: number;
}

const DOTTED_WORD = /[\w.\u00aa-\uffff]+/y;
const OPERAND_START = /^[\w.=\u00aa-\uffff]/;
const LOCAL_KEYWORD = /^L(EQU|DEF)/i;
const EXPRESSION_TEST = /^\$(ELSE)?IFN?\b/i;
const SIZE_OF = /^_(Array|Text)Size_\./i;

/** Finds the parameters and the macro's own symbols in its lines once, so that a call only has to join pieces. */
export function compileMacro(
  name: string,
  parameters: readonly string[],
  lines: readonly SourceLine[],
  place: Place,
): Macro {
  const indexes = new Map(parameters.map((parameter, index) => [symbolKey(parameter), index]));
  const locals = new Set<string>();
  for (const { text } of lines) {
    const { kind, label, word, rest } = readLine(text);
    if (label !== undefined) locals.add(symbolKey(label));
    if (kind === "declaration" && LOCAL_KEYWORD.test(rest)) locals.add(symbolKey(word));
  }
  for (const parameter of indexes.keys()) locals.delete(parameter);
  const body = lines.map((line) => ({ line, slots: findSlots(line.text, indexes, locals) }));
  return { name, parameters, body, place };
}

/** The length that a line has in a call, without building it. */
export function expandedLength({ line, slots }: MacroLine, call: MacroCall): number {
  return slots.reduce((sum, slot) => sum + fill(slot, call).length - (slot.end - slot.start), line.text.length);
}

/** A macro's line as it reads in a call. */
export function expandLine({ line: { text }, slots }: MacroLine, call: MacroCall): string {
  let expanded = "";
  let done = 0;
  for (const slot of slots) {
    expanded += text.slice(done, slot.start) + fill(slot, call);
    done = slot.end;
  }
  return expanded + text.slice(done);
}

/** The column in the macro's definition that a column of the expanded line comes from. */
export function writtenColumn({ slots }: MacroLine, call: MacroCall, column: number): number {
  let shift = 0;
  for (const slot of slots) {
    const start = slot.start + shift;
    const { length } = fill(slot, call);
    if (column <= start) break;
    if (column <= start + length) return slot.start + 1;
    shift += length - (slot.end - slot.start);
  }
  return column - shift;
}

function fill({ replacement }: Slot, { values, number }: MacroCall): string {
  return typeof replacement === "number" ? (values[replacement] ?? "") : macroLocalName(number, replacement);
}

function findSlots(text: string, parameters: ReadonlyMap<string, number>, locals: ReadonlySet<string>): Slot[] {
  const slots: Slot[] = [];
  const { kind, code, column, rest } = readLine(text);
  const isDirective = kind === "directive";
  // Except in an expression, a directive's quotes hold a message or a file name, in which parameters count.
  const entersQuotes = isDirective && !EXPRESSION_TEST.test(code);
  let index = isDirective ? (/^\s*\$\w+/.exec(text)?.[0].length ?? 0) : 0;
  while (index < column - 1 + code.length) {
    DOTTED_WORD.lastIndex = index;
    const word = DOTTED_WORD.exec(text)?.[0];
    if (word === undefined) {
      index = entersQuotes ? index + 1 : skipQuoted(text, index);
      continue;
    }
    // These are the assembler's own words, even if a parameter or a local symbol is spelled like one.
    const isFunction = text[index - 1] === "@" && text[index + word.length] === "(";
    const builtIn = isFunction ? word : SIZE_OF.exec(word)?.[0];
    if (builtIn) {
      index += builtIn.length;
      continue;
    }
    const local = [word, splitFieldFormat(word)[0]].find((name) => locals.has(symbolKey(name)));
    // A label or a parameter may be spelled like a mnemonic. Alone in its line, such a parameter is an operand.
    const isMnemonic = kind === "instruction" && index === column - 1;
    if (local !== undefined && !isMnemonic) slots.push({ start: index, end: index + local.length, replacement: local });
    else if (!isMnemonic || !OPERAND_START.test(rest)) addParameterSlots(slots, text, index, word, parameters);
    index += word.length;
  }
  return slots;
}

/** A parameter may be any part of a dotted name. A `#` joins it to the text beside it, except in `T#`. */
function addParameterSlots(
  slots: Slot[],
  text: string,
  wordStart: number,
  word: string,
  parameters: ReadonlyMap<string, number>,
): void {
  let start = wordStart;
  for (const part of word.split(".")) {
    const end = start + part.length;
    const replacement = parameters.get(symbolKey(part));
    if (replacement !== undefined) {
      const isTime = /(^|\W)T#$/i.test(text.slice(Math.max(0, start - 3), start));
      const joinsLeft = text[start - 1] === "#" && !isTime && slots.at(-1)?.end !== start;
      slots.push({ start: joinsLeft ? start - 1 : start, end: text[end] === "#" ? end + 1 : end, replacement });
    }
    start = end + 1;
  }
}
