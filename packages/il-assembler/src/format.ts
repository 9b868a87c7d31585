import { type DecodeTextOptions, type Diagnostic, decodeString, encodeString, hasErrors } from "@pcd-sdk/core";
import { sameBytes } from "@pcd-sdk/core/internal";
import { findInstruction } from "@pcd-sdk/isa";
import { isReservedWord } from "@pcd-sdk/symbols/syntax";
import { readIl, type SyntaxLine, type SyntaxTree } from "./syntax/tree.ts";

/** Where the parts of a line start, counted from 0. They are the columns of PG5's editor. */
const COLUMNS = { mnemonic: 12, operand: 19, comment: 39 };

const ADDRESS = /^([IOFRTCK]|DB|TEXT)\s+(?=[-\d])/i;
const CONDITION = /^([HLPNZEC])(?:\s+|$)/i;
const DB_OPERAND = /^DB\s+[\w.+]+$/i;
const BOM = "\uFEFF";
const CTRL_Z = "\x1a";

/** What {@link formatIl} returns. */
export type FormatIlResult<Content> =
  | {
      readonly ok: true;
      readonly content: Content;
      readonly changed: boolean;
      readonly diagnostics: readonly Diagnostic[];
    }
  | { readonly ok: false; readonly diagnostics: readonly Diagnostic[] };

/**
 * Lays IL out in columns and writes its keywords in capitals. Nothing else changes, so the assembled words stay the
 * same, and so do the line numbers, the line ends and the encoding. A string gives a string, and bytes give bytes.
 */
export function formatIl(content: string, fileName: string, options?: DecodeTextOptions): FormatIlResult<string>;
export function formatIl(
  content: Uint8Array,
  fileName: string,
  options?: DecodeTextOptions,
): FormatIlResult<Uint8Array>;
export function formatIl(
  content: string | Uint8Array,
  fileName: string,
  options?: DecodeTextOptions,
): FormatIlResult<string | Uint8Array> {
  const { tree, diagnostics } = readIl(content, fileName, options);
  if (hasErrors(diagnostics)) return { ok: false, diagnostics };
  const original = typeof content === "string" ? content : decodeString(content, tree.encoding);
  const text = writeTree(tree, original.trimEnd().endsWith(CTRL_Z));
  if (typeof content === "string") return { ok: true, content: text, changed: text !== content, diagnostics };
  const bytes = encodeString(text, tree.encoding);
  return { ok: true, content: bytes, changed: !sameBytes(bytes, content), diagnostics };
}

function writeTree({ lines, hasBom }: SyntaxTree, endsWithCtrlZ: boolean): string {
  let continuesList = false;
  const texts = lines.map((line) => {
    // A word in a list that goes on after a comma is an argument, however much it looks like a mnemonic.
    const text = line.context || continuesList ? line.text : formatLine(line);
    if (line.code !== "" && line.context !== "skipped") continuesList = line.code.endsWith(",");
    return text + line.lineEnd;
  });
  return `${hasBom ? BOM : ""}${texts.join("")}${endsWithCtrlZ ? CTRL_Z : ""}`;
}

function formatLine(line: SyntaxLine): string {
  const { kind, label, comment, text } = line;
  const start = label === undefined ? "" : `${label}:`;
  // A comment on a line of its own keeps its indent.
  if (kind === "empty" && label === undefined) return trimBlanks(text);
  // The semicolon in `$WRFILE` and its kin may be part of their text.
  if (kind === "directive")
    return label === undefined ? trimBlanks(text).replace(/\$\w+/, (name) => name.toUpperCase()) : text;
  const code = formatCode(line, start);
  return comment === undefined ? code : at(COLUMNS.comment, code, `;${trimBlanks(comment)}`);
}

function formatCode({ kind, code, word, rest, declaration }: SyntaxLine, start: string): string {
  const isDefining = kind === "macro" ? rest !== "" : kind === "declaration" && declaration?.kind === "definition";
  if (isDefining) {
    const [keyword = ""] = /^\w*/.exec(rest) ?? [];
    const head = at(COLUMNS.mnemonic, at(0, start, word), keyword.toUpperCase());
    const value = rest.slice(keyword.length).trim();
    return at(COLUMNS.operand, head, kind === "macro" ? value : formatOperand(value));
  }
  if (kind === "other" || kind === "empty" || (kind === "declaration" && !declaration)) {
    const isMacroCall = rest.startsWith("(") && word.length > 1 && !isReservedWord(word);
    return at(isMacroCall ? COLUMNS.mnemonic : COLUMNS.operand, start, formatOperand(code));
  }
  // Without a space after it, the word is part of an operand or of a name that a macro puts together.
  if (rest !== "" && code.length === word.length + rest.length) return at(COLUMNS.mnemonic, start, code);
  if (DB_OPERAND.test(code)) return at(COLUMNS.operand, start, `DB ${rest}`);
  const condition = kind === "instruction" && findInstruction(word)?.condition !== "none" ? CONDITION.exec(rest) : null;
  const operand = condition
    ? `${condition[1]?.toUpperCase()} ${formatOperand(rest.slice(condition[0].length))}`.trimEnd()
    : formatOperand(rest);
  return at(COLUMNS.operand, at(COLUMNS.mnemonic, start, word.toUpperCase()), operand);
}

function formatOperand(text: string): string {
  return text.replace(ADDRESS, (_, type: string) => `${type.toUpperCase()} `);
}

/** Adds a piece at a column, or after one space if the line is past it. */
function at(column: number, line: string, piece: string): string {
  if (piece === "") return line;
  return line === "" ? " ".repeat(column) + piece : `${line.padEnd(column - 1)} ${piece}`;
}

/** Unlike `trimEnd`, it keeps the byte A0, which is a letter if the file is in another code page than we think. */
function trimBlanks(text: string): string {
  let end = text.length;
  while (text[end - 1] === " " || text[end - 1] === "\t") end--;
  return text.slice(0, end);
}
