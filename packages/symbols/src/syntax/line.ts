import type { DirectiveSyntax } from "./tree.ts";

const QUOTED = /"(?:<">|[^"])*"|'(?:'|(?:<\w+>|[^']){1,4})'/y;
const QUOTE_BEFORE_SEMICOLON = /^[^;"']*["']/;
const DIRECTIVE = /^(\s*)\$([A-Za-z]\w*)\s*/;

/**
 * The index after the string or character constant that starts at `index`, or `index + 1` if none starts there.
 * @internal
 */
export function skipQuoted(text: string, index: number): number {
  const character = text[index];
  if (character !== '"' && character !== "'") return index + 1;
  QUOTED.lastIndex = index;
  return QUOTED.test(text) ? QUOTED.lastIndex : index + 1;
}

/** Cuts a line at the first semicolon outside quotes. The comment is what follows that semicolon. */
export function splitComment(line: string): { readonly code: string; readonly comment?: string } {
  const semicolon = line.indexOf(";");
  if (semicolon < 0) return { code: line };
  if (!QUOTE_BEFORE_SEMICOLON.test(line)) return { code: line.slice(0, semicolon), comment: line.slice(semicolon + 1) };
  for (let index = 0; index < line.length; index = skipQuoted(line, index)) {
    if (line[index] === ";") return { code: line.slice(0, index), comment: line.slice(index + 1) };
  }
  return { code: line };
}

/** Reads a line that starts with `$NAME`. Undefined for any other line. `column` is where the text stands in its line. */
export function parseDirective(line: string, column = 1): DirectiveSyntax | undefined {
  const [head, indent = "", name = ""] = DIRECTIVE.exec(line) ?? [];
  if (head === undefined) return undefined;
  const argument = splitComment(line.slice(head.length)).code.trimEnd();
  return { name: name.toUpperCase(), column: column + indent.length, argument, argumentColumn: column + head.length };
}
