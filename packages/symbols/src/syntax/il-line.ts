import { splitComment } from "./line.ts";

/**
 * What a line is, as far as the line itself tells. `data` is TEXT, DB, DBX, EDBX or DOC, and `macro` is MACRO, ENDM
 * or EXITM. `other` is an operand, a macro call or further data, which only the lines before it can decide.
 */
export type LineKind = "empty" | "directive" | "instruction" | "declaration" | "data" | "macro" | "other";

/** One line of IL, cut into its parts. Columns count from 1. */
export interface LineSyntax {
  readonly kind: LineKind;
  readonly label: string | undefined;
  /** What stands between the label and the comment, trimmed. */
  readonly code: string;
  readonly column: number;
  /** The name or mnemonic with which `code` starts, if any. */
  readonly word: string;
  /** What follows `word`, trimmed. */
  readonly rest: string;
  readonly restColumn: number;
  /** What follows the semicolon. */
  readonly comment: string | undefined;
}

const HEAD = /^(\s*(?:([A-Za-z_\u00aa-\uffff][\w.\u00aa-\uffff]*)[ \t]*:(?!=)\s*)?)([\w.\u00aa-\uffff]*)\s*/;
const DEFINING_WORD = /^(?:[PLGT]?EQU|[LG]?DEF|(MACRO))(?![\w.])/i;
const DIRECTIVE = /^\$[A-Za-z]/;
const LONGEST_KEYWORD = 8;
const KEYWORDS: ReadonlyMap<string, LineKind> = new Map([
  ...["EXTN", "PUBL"].map((word) => [word, "declaration"] as const),
  ...["TEXT", "DB", "DBX", "EDBX", "DOC"].map((word) => [word, "data"] as const),
  ...["ENDM", "EXITM"].map((word) => [word, "macro"] as const),
]);

/**
 * Cuts a line into label, first word, rest and comment. Without `findInstruction`, an instruction is `other`. @internal
 */
export function splitIlLine(text: string, findInstruction?: (word: string) => unknown): LineSyntax {
  const { code: uncommented, comment } = splitComment(text);
  const head = HEAD.exec(uncommented);
  const start = head?.[1]?.length ?? 0;
  const word = head?.[3] ?? "";
  const restStart = head?.[0].length ?? 0;
  const code = uncommented.slice(start).trimEnd();
  const rest = code.slice(restStart - start);
  const kind = kindOf(code, word, rest, findInstruction);
  return { kind, label: head?.[2], code, column: start + 1, word, rest, restColumn: restStart + 1, comment };
}

/** Whether the line is `name MACRO parameters`. @internal */
export function opensMacro({ kind, rest }: LineSyntax): boolean {
  return kind === "macro" && /^MACRO/i.test(rest);
}

/** Whether the line is ENDM. @internal */
export function closesMacro({ kind, code }: LineSyntax): boolean {
  return kind === "macro" && code.toUpperCase() === "ENDM";
}

function kindOf(code: string, word: string, rest: string, findInstruction?: (word: string) => unknown): LineKind {
  if (code === "") return "empty";
  if (word === "") return DIRECTIVE.test(code) ? "directive" : "other";
  const defining = DEFINING_WORD.exec(rest);
  if (defining) return defining[1] ? "macro" : "declaration";
  if (word.length < 2 || word.length > LONGEST_KEYWORD) return "other";
  return findInstruction?.(word) ? "instruction" : (KEYWORDS.get(word.toUpperCase()) ?? "other");
}
