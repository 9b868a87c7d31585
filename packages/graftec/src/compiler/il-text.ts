import { type GeneratedLine, splitLines } from "@pcd-sdk/core";
import { oneLine } from "@pcd-sdk/core/internal";
import type { IlFragment } from "@pcd-sdk/fupla";

/** Lines of IL, each with the place that it comes from. */
export class IlText {
  readonly #texts: string[] = [];
  readonly lines: (GeneratedLine | undefined)[] = [];

  get il(): string {
    return this.#texts.map((text) => `${text}\n`).join("");
  }

  /** The comment is a user's text, and stays on one line whatever it holds. */
  add(text: string, from?: GeneratedLine, comment?: string): void {
    this.#texts.push(comment ? `${text} ; ${oneLine(comment).trim()}` : text);
    this.lines.push(from);
  }

  /** `placeOf` takes line numbers counted from 1. */
  addCode(code: string, placeOf: (line: number) => GeneratedLine | undefined): void {
    if (code.trim() === "") return;
    for (const [index, text] of splitLines(code.trimEnd()).entries()) this.add(text, placeOf(index + 1));
  }

  addFragment(
    { il, lines }: IlFragment,
    move: (from?: GeneratedLine) => GeneratedLine | undefined = (from) => from,
  ): void {
    this.addCode(il, (line) => move(lines[line - 1]));
  }
}
