import type { GeneratedLine } from "@pcd-sdk/core";
import { oneLine } from "@pcd-sdk/core/internal";
import type { Statement } from "./statements.ts";

const INDENT = " ".repeat(8);
const MNEMONIC_WIDTH = 7;
const MAX_COMMENT_LENGTH = 200;

/** A user's text as a comment: one line, whatever it holds. */
export function comment(text: string): string {
  const line = oneLine(text).trim();
  return `; ${Array.from(line).slice(0, MAX_COMMENT_LENGTH).join("")}`;
}

/** Lays out IL and remembers where each line comes from. */
export class IlWriter {
  readonly #texts: string[] = [];
  readonly lines: (GeneratedLine | undefined)[] = [];

  get il(): string {
    return this.#texts.map((text) => `${text}\n`).join("");
  }

  line(text: string, from?: GeneratedLine): void {
    this.#texts.push(text);
    this.lines.push(from);
  }

  note(text: string, from?: GeneratedLine): void {
    this.line(INDENT + comment(text), from);
  }

  instruction(from: GeneratedLine, mnemonic: string, ...operands: readonly string[]): void {
    const [first = "", ...others] = operands;
    this.line(`${INDENT}${mnemonic.padEnd(MNEMONIC_WIDTH)} ${first}`.trimEnd(), from);
    for (const operand of others) this.line(`${INDENT}${" ".repeat(MNEMONIC_WIDTH)} ${operand}`, from);
  }

  statements(from: GeneratedLine, statements: readonly Statement[]): void {
    for (const { kind, word, operands } of statements) {
      if (kind === "label") this.line(`${word}:`, from);
      else if (kind === "verbatim") this.line(word, from);
      else this.instruction(from, word, ...operands);
    }
  }

  append(other: IlWriter): void {
    for (const [index, text] of other.#texts.entries()) this.line(text, other.lines[index]);
  }
}
