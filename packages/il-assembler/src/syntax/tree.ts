import { createDiagnostic, type DecodeTextOptions, type Diagnostic, decodeText, hasErrors } from "@pcd-sdk/core";
import { type Declaration, type DirectiveSyntax, parseDeclaration, parseDirective } from "@pcd-sdk/symbols/syntax";
import { LIMITS } from "../limits.ts";
import { checkArguments } from "../options.ts";
import { writtenPath } from "../source/includes.ts";
import { openParentheses } from "./items.ts";
import { type LineSyntax, readLine } from "./line.ts";

const NAMES_A_FILE = /^(INCLUDE|(ELSE)?IFN?EXIST)$/;

/** One line of a source file, with all that is needed to write it again. */
export interface SyntaxLine extends LineSyntax {
  /** Counted from 1. */
  readonly line: number;
  /** As written, without its line end. */
  readonly text: string;
  /** CRLF, LF or CR, and nothing for a last line without one. */
  readonly lineEnd: string;
  /** `skipped` within `$SKIP`, and `arguments` where it continues a list in parentheses. Its kind means nothing then. */
  readonly context?: "skipped" | "arguments";
  /** The parts of a well-formed declaration. */
  readonly declaration?: Declaration;
  readonly directive?: DirectiveSyntax;
  /** The file that `$INCLUDE` or `$IFEXIST` names. */
  readonly path?: string;
}

/** A source file as it is written: no macro is expanded, no condition decided and no comment dropped. */
export interface SyntaxTree {
  readonly lines: readonly SyntaxLine[];
  /** The encoding in which the file was read. */
  readonly encoding: string;
  readonly hasBom: boolean;
}

/** What {@link readIl} returns. The tree has no lines if the file is not text. */
export interface ReadIlResult {
  readonly tree: SyntaxTree;
  readonly diagnostics: readonly Diagnostic[];
}

/** Reads IL into a syntax tree, for formatters and editors. It does not judge the lines: `assemble` does. */
export function readIl(content: string | Uint8Array, fileName: string, options: DecodeTextOptions = {}): ReadIlResult {
  checkArguments(content, fileName, options);
  const { text, encoding, hasBom, diagnostics } = decodeText(content, fileName, options);
  const pieces = text.split(/(\r\n|\n|\r)/);
  const overlong = pieces.findIndex(({ length }) => length > LIMITS.lineLength);
  const findings = [...diagnostics];
  if (overlong >= 0) {
    const position = { file: fileName, line: overlong / 2 + 1, column: 1 };
    findings.push(
      createDiagnostic("il/limit-exceeded", `The line is longer than ${LIMITS.lineLength} characters`, position),
    );
  }
  return { tree: { lines: hasErrors(findings) ? [] : readLines(pieces), encoding, hasBom }, diagnostics: findings };
}

/** `pieces` holds each line and then its line end. */
function readLines(pieces: readonly string[]): SyntaxLine[] {
  const lines: SyntaxLine[] = [];
  let skipDepth = 0;
  let parentheses = 0;
  for (let index = 0; index < pieces.length; index += 2) {
    const text = pieces[index] ?? "";
    const lineEnd = pieces[index + 1] ?? "";
    if (text === "" && lineEnd === "") break;
    const syntax = { ...readLine(text), line: index / 2 + 1, text, lineEnd };
    const directive = syntax.kind === "directive" ? parseDirective(syntax.code, syntax.column) : undefined;
    if (directive?.name === "ENDSKIP" && skipDepth > 0) skipDepth--;
    if (skipDepth > 0) lines.push({ ...syntax, context: "skipped" });
    else if (parentheses > 0) lines.push({ ...syntax, context: "arguments" });
    else if (directive && NAMES_A_FILE.test(directive.name))
      lines.push({ ...syntax, directive, path: writtenPath(directive.argument) });
    else if (directive) lines.push({ ...syntax, directive });
    else lines.push(withDeclaration(syntax));
    if (directive?.name === "SKIP") skipDepth++;
    if (skipDepth === 0 && !directive) parentheses = Math.max(0, parentheses + openParentheses(syntax.code));
  }
  return lines;
}

function withDeclaration(line: SyntaxLine): SyntaxLine {
  const parsed = line.kind === "declaration" ? parseDeclaration(line.code, line.column) : undefined;
  return parsed?.ok ? { ...line, declaration: parsed.value } : line;
}
