import { createDiagnostic, type Diagnostic, type Position, splitLines } from "@pcd-sdk/core";
import { isSymbolName, splitComment } from "@pcd-sdk/symbols/syntax";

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
  readonly word: string;
  readonly operand: string;
  readonly comment?: string;
}

const CLOSERS: Readonly<Record<string, string>> = { IST: "EST", ST: "EST", TR: "ETR" };
const STRUCTURE = ["SB", "ESB", "IST", "ST", "EST", "TR", "ETR"];

/** Cuts IL into sequential blocks, their steps and transitions, and the text outside them. */
export class SfcBlocks {
  readonly outside: SfcLine[] = [];
  readonly charts: SfcChart[] = [];
  readonly diagnostics: Diagnostic[] = [];
  #chart: SfcChart | undefined;
  #element: SfcElement | undefined;
  #hasCode = false;

  constructor(text: string, file: string) {
    for (const [index, line] of splitLines(text).entries()) {
      const { code, comment } = splitComment(line);
      const [, indent = "", word = "", operand = ""] = /^(\s*)(\S*)\s*(.*)$/s.exec(code.trimEnd()) ?? [];
      const position = { file, line: index + 1, column: indent.length + 1, length: word.length };
      this.#read({ text: line, position, word: word.toUpperCase(), operand, comment: comment?.trim() || undefined });
      if (this.diagnostics.length > 0) return;
    }
    if (this.#chart) this.#fail(this.#chart.position, "This SB has no ESB");
    else if (this.charts.length === 0)
      this.#fail({ file, line: 1, column: 1 }, "The file holds no SB in the form of IL");
  }

  #read(statement: Statement): void {
    if (this.#element) this.#readInElement(this.#element, statement);
    else if (this.#chart) this.#readInChart(this.#chart, statement);
    else if (statement.word !== "SB") this.outside.push(statement);
    else {
      this.#chart = { ...this.#reference(statement), comment: statement.comment, elements: [] };
      this.charts.push(this.#chart);
    }
  }

  #readInChart(chart: SfcChart, statement: Statement): void {
    const { word, comment, position } = statement;
    if (word === "ESB") this.#chart = undefined;
    else if (Object.hasOwn(CLOSERS, word)) {
      this.#element = { ...this.#reference(statement), mnemonic: word, comment, incoming: [], outgoing: [], body: [] };
      this.#hasCode = false;
      chart.elements.push(this.#element);
    } else if (word === "") this.#keepComment(statement);
    else
      this.#fail(
        position,
        `Between steps and transitions a chart cannot hold ${word}`,
        "Build the file as IL, with the extension .src.",
      );
  }

  #keepComment(statement: Statement): void {
    if (statement.comment !== undefined) this.outside.push(statement);
  }

  #readInElement(element: SfcElement, statement: Statement): void {
    const { word } = statement;
    const closer = CLOSERS[element.mnemonic];
    if (word === closer) this.#element = undefined;
    else if (STRUCTURE.includes(word)) this.#fail(statement.position, `Expected ${closer}, but found ${word}`);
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
