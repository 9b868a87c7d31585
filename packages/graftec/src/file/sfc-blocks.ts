import { createDiagnostic, type Diagnostic, type Position, splitLines } from "@pcd-sdk/core";
import { isSymbolName, parseDirective, splitIlLine } from "@pcd-sdk/symbols/syntax";

export interface SfcLine {
  readonly text: string;
  readonly position: Position;
}

/** A block number or a symbol, where it is written. */
export interface SfcReference {
  readonly target: number | string;
  readonly position: Position;
}

export interface SfcElement extends SfcReference {
  readonly mnemonic: string;
  readonly comment?: string;
  readonly incoming: SfcReference[];
  readonly outgoing: SfcReference[];
  readonly body: SfcLine[];
}

export interface SfcChart extends SfcReference {
  readonly comment?: string;
  readonly elements: SfcElement[];
}

interface Statement extends SfcLine {
  /** With its colon, or empty. */
  readonly label: string;
  readonly word: string;
  readonly operand: string;
  readonly comment?: string;
}

const CLOSERS: Readonly<Record<string, string>> = { IST: "EST", ST: "EST", TR: "ETR" };
const STRUCTURE = ["SB", "ESB", "IST", "ST", "EST", "TR", "ETR"];
const AS_IL = "Build the file as IL, with the extension .src.";

/** Cuts IL into sequential blocks, their steps and transitions, and the text outside them. */
export class SfcBlocks {
  readonly outside: SfcLine[] = [];
  readonly charts: SfcChart[] = [];
  readonly diagnostics: Diagnostic[] = [];
  #chart: SfcChart | undefined;
  #element: SfcElement | undefined;
  #hasCode = false;
  /** How many `$SKIP` are open. */
  #skips = 0;
  /** The open conditions, groups and macros outside the charts. */
  readonly #enclosing: string[] = [];

  constructor(text: string, file: string) {
    for (const [index, line] of splitLines(text).entries()) {
      const { label, code, column, word: first, rest, comment } = splitIlLine(line);
      const directive = parseDirective(code);
      const word = directive ? `$${directive.name}` : (first || code).toUpperCase();
      const position = { file, line: index + 1, column, length: word.length };
      const parts = { label: label ? `${label}:` : "", word, operand: rest, comment: comment?.trim() || undefined };
      this.#read({ text: line, position, ...parts });
      if (this.diagnostics.length > 0) return;
    }
    if (this.#chart) this.#fail(this.#chart.position, "This SB has no ESB");
    else if (this.charts.length === 0)
      this.#fail({ file, line: 1, column: 1 }, "The file holds no SB in the form of IL");
  }

  #read(statement: Statement): void {
    const { word } = statement;
    if (word === "$SKIP") this.#skips++;
    if (this.#skips > 0) {
      (this.#element?.body ?? this.outside).push(statement);
      if (word === "$ENDSKIP") this.#skips--;
    } else if (this.#element) this.#readInElement(this.#element, statement);
    else if (this.#chart) this.#readInChart(this.#chart, statement);
    else if (word === "SB") this.#openChart(statement);
    else this.#readOutside(statement);
  }

  #openChart(statement: Statement): void {
    const [outermost] = this.#enclosing;
    if (outermost !== undefined) this.#fail(statement.position, `A chart cannot stand within ${outermost}`, AS_IL);
    this.#chart = { ...this.#reference(statement), comment: statement.comment, elements: [] };
    this.charts.push(this.#chart);
  }

  /** These lines move in front of all charts, so what would then mean something else is refused. */
  #readOutside(statement: Statement): void {
    const { word, operand, position } = statement;
    const keyword = splitIlLine(operand).word.toUpperCase();
    if (word.startsWith("$IF") || word === "$GROUP") this.#enclosing.push(word);
    else if (keyword === "MACRO") this.#enclosing.push("a macro");
    else if (["$ENDIF", "$ENDGROUP", "ENDM"].includes(word)) this.#enclosing.pop();
    else if (keyword === "DEF" && this.charts.length > 0) {
      this.#fail(position, "A DEF must stand before the first SB", AS_IL);
    }
    this.outside.push(statement);
  }

  #readInChart(chart: SfcChart, statement: Statement): void {
    const { label, word, comment, position } = statement;
    if (word === "ESB") this.#chart = undefined;
    else if (Object.hasOwn(CLOSERS, word)) {
      this.#element = { ...this.#reference(statement), mnemonic: word, comment, incoming: [], outgoing: [], body: [] };
      this.#hasCode = false;
      chart.elements.push(this.#element);
    } else if (word === "" && label === "") this.#keepComment(statement);
    else this.#fail(position, `Between steps and transitions a chart cannot hold ${word || label}`, AS_IL);
  }

  #keepComment(statement: Statement): void {
    if (statement.comment !== undefined) this.outside.push(statement);
  }

  #readInElement(element: SfcElement, statement: Statement): void {
    const { label, word } = statement;
    const closer = CLOSERS[element.mnemonic];
    if (word === closer) {
      if (label !== "") element.body.push({ ...statement, text: label });
      this.#element = undefined;
    } else if (STRUCTURE.includes(word)) this.#fail(statement.position, `Expected ${closer}, but found ${word}`);
    else if (!this.#hasCode && word === "I") element.incoming.push(this.#reference(statement));
    else if (!this.#hasCode && word === "O") element.outgoing.push(this.#reference(statement));
    else {
      this.#hasCode ||= word !== "";
      element.body.push(statement);
    }
  }

  #reference({ word, operand, position }: Statement): SfcReference {
    if (/^\d+$/.test(operand)) return { target: Number(operand), position };
    if (!isSymbolName(operand)) this.#fail(position, `${word} needs a number or a symbol, not "${operand}"`);
    return { target: operand, position };
  }

  #fail(at: Position, message: string, advice?: string): void {
    this.diagnostics.push(createDiagnostic("graftec/invalid-file", message, at, advice ? { advice } : {}));
  }
}
