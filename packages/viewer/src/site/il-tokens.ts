import type { SyntaxLine } from "@pcd-sdk/il-assembler";
import { isReservedWord } from "@pcd-sdk/symbols/syntax";

/** A piece of a line of IL. The pieces of a line add up to its text. */
export interface Token {
  readonly kind: "plain" | "label" | "mnemonic" | "keyword" | "name" | "number" | "text" | "comment";
  readonly text: string;
  /** For a name: what it may stand for, the innermost group first. */
  readonly candidates?: readonly string[];
}

const PIECE =
  /(?<text>"[^"]*"?|'[^']*'?)|(?<number>T#[\w.]+|\d[\w.]*)|(?<directive>\$[a-z]+)|(?<word>[\p{L}_.][\p{L}\d_.]*)|\s+|./giu;
const MOST_GROUPS = 32;

function kindOf(piece: RegExpExecArray, { kind, column }: SyntaxLine): Token["kind"] {
  const { text, number, directive, word } = piece.groups ?? {};
  if (text) return "text";
  if (number) return "number";
  if (directive) return "keyword";
  if (!word) return "plain";
  if (piece.index < column - 1) return "label";
  if (piece.index === column - 1 && kind === "instruction") return "mnemonic";
  return isReservedWord(word) || /^(MACRO|ENDM|EXITM|EDBX)$/i.test(word) ? "keyword" : "name";
}

function tokenizeLine(line: SyntaxLine, groups: readonly string[]): Token[] {
  const codeLength = line.text.length - (line.comment === undefined ? 0 : line.comment.length + 1);
  const tokens = Array.from(line.text.slice(0, codeLength).matchAll(PIECE), (piece): Token => {
    const [text, kind] = [piece[0], kindOf(piece, line)];
    if (kind !== "name") return { kind, text };
    const name = text.replace(/^\./, "");
    return { kind, text, candidates: [...groups.map((group) => `${group}.${name}`), name] };
  });
  return line.comment === undefined ? tokens : [...tokens, { kind: "comment", text: line.text.slice(codeLength) }];
}

/** Cuts each line into pieces, following `$GROUP` so that names can be looked up. */
export function tokenize(lines: readonly SyntaxLine[]): Token[][] {
  const groups: string[] = [];
  return lines.map((line) => {
    const opened = /^\$GROUP\s+(\S+)/i.exec(line.code)?.[1];
    const tokens = tokenizeLine(line, opened === undefined ? groups : []);
    if (/^\$ENDGROUP\b/i.test(line.code)) groups.shift();
    else if (opened !== undefined && groups.length < MOST_GROUPS)
      groups.unshift(groups[0] ? `${groups[0]}.${opened}` : opened);
    return tokens;
  });
}
