import { symbolKey } from "@pcd-sdk/core";
import { findInstruction } from "@pcd-sdk/isa";
import { isReservedWord, isSymbolName, splitComment } from "@pcd-sdk/symbols/syntax";
import { LIMITS } from "../limits.ts";
import { Finding, limitPassed } from "../reporter.ts";
import { openParentheses, splitAtCommas } from "../syntax/items.ts";
import { closesMacro, type LineSyntax, opensMacro, readLine } from "../syntax/line.ts";
import type { Place, SourceLine } from "./line.ts";
import { compileMacro, type Macro } from "./macro.ts";
import type { Reader } from "./reader.ts";

/** The macros of a file: reads their definitions and calls, both of which may span lines. */
export class Macros {
  readonly #reader: Reader;
  readonly #byKey = new Map<string, Macro>();
  #calls = 0;

  constructor(reader: Reader) {
    this.#reader = reader;
  }

  find(name: string): Macro | undefined {
    return this.#byKey.size === 0 ? undefined : this.#byKey.get(symbolKey(name));
  }

  names(): string[] {
    return [...this.#byKey.values()].map(({ name }) => name);
  }

  /** Reads from `name MACRO` to its ENDM. */
  define(line: SourceLine, { word: name, rest, column }: LineSyntax): void {
    const place = { line, column };
    const parameters = this.readList(rest.slice("MACRO".length).trim(), place);
    const body = this.#readBody(name, place);
    const details = { length: name.length };
    if (!isSymbolName(name) || isReservedWord(name) || findInstruction(name)) {
      throw new Finding("il/invalid-name", `${name} cannot be the name of a macro`, place, details);
    }
    const earlier = this.find(name)?.place;
    // A file that is included twice defines its macros twice.
    if (earlier && (earlier.line.number !== line.number || earlier.line.source.file !== line.source.file)) {
      const related = { ...earlier, message: "First defined here" };
      throw new Finding("il/duplicate-symbol", `The macro ${name} is already defined`, place, { ...details, related });
    }
    this.#byKey.set(symbolKey(name), compileMacro(name, parameters, body, place));
    checkParameters(parameters, place);
  }

  /** Reads a call's arguments, and makes the macro's lines the next to be read. */
  call(macro: Macro, line: SourceLine, { rest, column }: LineSyntax): void {
    const place = { line, column };
    const values = this.readList(rest, place).map((value) => (/^<.*>$/.test(value) ? value.slice(1, -1) : value));
    if (values.slice(macro.parameters.length).some((value) => value !== "")) {
      const message = `The macro ${macro.name} takes ${macro.parameters.length} argument(s), not ${values.length}`;
      const related = { ...macro.place, message: "Defined here" };
      throw new Finding("il/macro-arguments", message, place, { length: macro.name.length, related });
    }
    this.#reader.openMacro({ macro, values, number: ++this.#calls }, line);
  }

  /** Reads a list that goes on to its closing parenthesis, or without parentheses while a line ends in a comma. */
  readList(start: string, place: Place): string[] {
    const isEnclosed = start.startsWith("(");
    let text = start;
    let last = start;
    let depth = openParentheses(start);
    while (isEnclosed ? depth > 0 : last.endsWith(",")) {
      const line = this.#reader.next();
      if (!line)
        throw new Finding(
          "il/syntax",
          `The list that starts here ${isEnclosed ? 'lacks its ")"' : "ends in a comma"}`,
          place,
        );
      const code = splitComment(line.text).code.trim();
      depth += openParentheses(code);
      text += ` ${code}`;
      last = code || last;
      if (text.length > LIMITS.lineLength)
        throw limitPassed(`The list is longer than ${LIMITS.lineLength} characters`, place);
    }
    if (isEnclosed && (depth < 0 || !text.endsWith(")"))) {
      throw new Finding("il/syntax", 'Nothing may follow the ")" that closes the list', place);
    }
    const inner = isEnclosed ? text.slice(1, -1).trim() : text;
    return inner === "" ? [] : splitAtCommas(inner, 1, true).map((item) => item.text);
  }

  #readBody(name: string, place: Place): SourceLine[] {
    const body: SourceLine[] = [];
    let depth = 1;
    for (let line = this.#reader.next(); line; line = this.#reader.next()) {
      const syntax = readLine(line.text);
      if (opensMacro(syntax)) depth++;
      if (closesMacro(syntax) && --depth === 0) {
        return syntax.label === undefined ? body : [...body, { ...line, text: line.text.slice(0, syntax.column - 1) }];
      }
      body.push(line);
    }
    throw new Finding("il/unclosed", `The macro ${name} has no ENDM`, place, { length: name.length, isFatal: true });
  }
}

function checkParameters(parameters: readonly string[], place: Place): void {
  const seen = new Set<string>();
  for (const parameter of parameters) {
    if (!isSymbolName(parameter) || parameter.includes(".")) {
      throw new Finding("il/invalid-name", `"${parameter}" cannot be the name of a parameter`, place);
    }
    if (seen.has(symbolKey(parameter)))
      throw new Finding("il/duplicate-symbol", `Two parameters are called ${parameter}`, place);
    seen.add(symbolKey(parameter));
  }
}
