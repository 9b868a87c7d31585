import { findInstruction } from "@pcd-sdk/isa";
import { isReservedWord, type LineSyntax, skipQuoted, splitIlLine } from "@pcd-sdk/symbols/syntax";
import { demand } from "../options.ts";

export { closesMacro, type LineKind, type LineSyntax, opensMacro } from "@pcd-sdk/symbols/syntax";

/** A piece of a line of IL. `keyword` includes directives and `@` functions, and `plain` is spaces and signs. */
export interface IlToken {
  readonly kind: "plain" | "label" | "mnemonic" | "keyword" | "name" | "number" | "text" | "comment";
  readonly text: string;
  readonly column: number;
}

const NUMBER = String.raw`T#[\w.]+|\d(?:[\w.]|(?<=\.\d*E)[+-])*`;
/** A field letter and DOUBLE are keywords only where a name cannot stand. */
const KEYWORD = String.raw`[$@][A-Z]\w*|[QNBWDM](?=\s+[\w(])|(?<=\bR\s{1,9})DOUBLE\b`;
const PIECE = new RegExp(
  String.raw`(${NUMBER})|(${KEYWORD})|(\.?[A-Z_\u00aa-\uffff][\w.\u00aa-\uffff]*)|\s+|:=|.`,
  "isy",
);

/** Cuts a line into label, first word, rest and comment. */
export function readLine(text: string): LineSyntax {
  return splitIlLine(text, findInstruction);
}

/** Cuts one line, however faulty, into pieces that add up to its text. */
export function tokenizeIl(text: string): IlToken[] {
  demand(typeof text === "string", "The line must be a string");
  const { kind, column, comment } = readLine(text);
  const code = comment === undefined ? text : text.slice(0, -comment.length - 1);
  const tokens: IlToken[] = [];
  for (let at = 0; at < code.length; ) {
    PIECE.lastIndex = at;
    const [piece = "", number, keyword, word] = PIECE.exec(code) ?? [];
    let end = Math.max(at + piece.length, skipQuoted(code, at));
    if (piece === '"' && end === at + 1) end = code.length;
    let type: IlToken["kind"] = number ? "number" : keyword ? "keyword" : end > at + piece.length ? "text" : "plain";
    if (word) type = isReservedWord(word) ? "keyword" : "name";
    if (word && at < column - 1) type = "label";
    if (word && at === column - 1 && kind === "instruction") type = "mnemonic";
    tokens.push({ kind: type, text: code.slice(at, end), column: at + 1 });
    at = end;
  }
  if (comment !== undefined) tokens.push({ kind: "comment", text: `;${comment}`, column: code.length + 1 });
  return tokens;
}
