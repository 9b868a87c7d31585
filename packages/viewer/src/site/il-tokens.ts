import { decodeText, splitLines } from "@pcd-sdk/core";
import { type AssembleOptions, analyzeIl, type IlDeclaration, type IlToken, tokenizeIl } from "@pcd-sdk/il-assembler";

/** A piece of a line of IL. */
export interface Token extends IlToken {
  /** For a name: what it may stand for, the innermost group first. */
  readonly candidates?: readonly string[];
}

/** The pieces of each line, and what the file declares. */
export interface ReadLines {
  readonly lines: readonly Token[][];
  readonly declarations?: readonly IlDeclaration[];
}

/** A name that the assembler has not looked up, as in a skipped line, stands for itself. */
export function tokenize(content: string | Uint8Array, fileName: string, options: AssembleOptions = {}): ReadLines {
  const { declarations, uses } = analyzeIl(content, fileName, options);
  const meanings = new Map<string, readonly string[]>();
  for (const { name, position, call, candidates = [name] } of [...declarations, ...uses] as typeof uses) {
    if (position.file === fileName && !call) meanings.set(`${position.line}:${position.column}`, candidates);
  }
  const texts = splitLines(decodeText(content, fileName, { encoding: options.encoding }).text);
  if (texts.at(-1) === "") texts.pop();
  const lines = texts.map((text, index) =>
    tokenizeIl(text).map((token) =>
      token.kind === "name"
        ? { ...token, candidates: meanings.get(`${index + 1}:${token.column}`) ?? [token.text] }
        : token,
    ),
  );
  return { lines, declarations: declarations.filter(({ position, call = position }) => call.file === fileName) };
}
