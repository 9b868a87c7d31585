import { type IToken, Lexer } from "chevrotain";
import { Grammar } from "./grammar.ts";
import { readPlainExpression, readPlainSymbolValue } from "./plain.ts";
import { CloseBracket, CloseParenthesis, OpenBracket, OpenParenthesis, TOKENS, Unary } from "./tokens.ts";
import type {
  Declaration,
  Definition,
  DefinitionKeyword,
  Expression,
  Parsed,
  SymbolValueSyntax,
  SyntaxProblem,
} from "./tree.ts";
import { DEFINITION_KEYWORDS, isPrefixWord, isSymbolName } from "./words.ts";

/** How deep brackets, signs and prefixes may nest in one expression. */
const MAX_NESTING = 64;

const DEFINITION = new RegExp(`^(\\s*)(\\S+)\\s+(${DEFINITION_KEYWORDS.join("|")})(?![\\w.:])\\s*`, "i");
const NAME_LIST = /^\s*(EXTN|PUBL)(?![\w.:])\s*/i;

let tools: { readonly lexer: Lexer; readonly grammar: Grammar } | undefined;

/** Parses an expression or an operand. `column` is where the text stands in its line. */
export function parseExpression(text: string, column = 1): Parsed<Expression> {
  const value = readPlainExpression(text, column);
  return value ? { ok: true, value } : parseWith(text, column, (grammar) => grammar.expression());
}

/** Parses what follows EQU, such as `R FLOAT 10 [4] := 1.5`. `column` is where the text stands in its line. */
export function parseSymbolValue(text: string, column = 1): Parsed<SymbolValueSyntax> {
  const value = readPlainSymbolValue(text, column);
  return value ? { ok: true, value } : parseWith(text, column, (grammar) => grammar.symbolValue());
}

/** Parses a line, without its comment, that defines, imports or publishes symbols. Undefined for any other line. */
export function parseDeclaration(code: string, column = 1): Parsed<Declaration> | undefined {
  const definition = DEFINITION.exec(code);
  if (definition) return parseDefinition(definition, column);
  const list = NAME_LIST.exec(code);
  if (!list) return undefined;
  const kind = list[1]?.toUpperCase() === "EXTN" ? "external" : "public";
  return parseNames(kind, code.slice(list[0].length), column + list[0].length);
}

function parseDefinition(match: RegExpExecArray, column: number): Parsed<Declaration> {
  const headLength = match[0].length;
  const parsed = parseSymbolValue(match.input.slice(headLength).trimEnd(), column + headLength);
  if (!parsed.ok) return parsed;
  const { type, format, ram, isString, value, valueText, count, initialValues } = parsed.value;
  const definition: Definition = {
    kind: "definition",
    keyword: match[3]?.toUpperCase() as DefinitionKeyword,
    name: match[2] ?? "",
    column: column + (match[1]?.length ?? 0),
    type,
    format,
    ram,
    isString,
    value,
    valueText,
    count,
    initialValues,
  };
  return { ok: true, value: definition };
}

function parseNames(kind: "external" | "public", text: string, column: number): Parsed<Declaration> {
  if (isSymbolName(text)) return { ok: true, value: { kind, names: [{ name: text, column }] } };
  return parseWith(text, column, (grammar) => ({
    kind,
    names: kind === "external" ? grammar.externalNames() : grammar.publicNames(),
  }));
}

function parseWith<T>(text: string, column: number, rule: (grammar: Grammar) => T): Parsed<T> {
  tools ??= {
    lexer: new Lexer([...TOKENS], { positionTracking: "onlyOffset", recoveryEnabled: false }),
    grammar: new Grammar(),
  };
  const { lexer, grammar } = tools;
  const { tokens, errors } = lexer.tokenize(text);
  const problem = errors[0] ? strayCharacter(text, errors[0].offset, column) : checkNesting(tokens, column);
  if (problem) return { ok: false, problem };
  grammar.start(tokens, text, column);
  const value = rule(grammar);
  if (grammar.badLiteral) return { ok: false, problem: grammar.badLiteral };
  const [error] = grammar.errors;
  if (!error) return { ok: true, value };
  const { startOffset, image } = error.token;
  const offset = image === "" ? text.trimEnd().length : startOffset;
  return { ok: false, problem: { message: error.message, column: column + offset, length: image.length || 1 } };
}

function strayCharacter(text: string, offset: number, column: number): SyntaxProblem {
  const character = text.charAt(offset);
  const isQuote = character === '"' || character === "'";
  const message = isQuote ? `The closing ${character} is missing` : `Did not expect ${JSON.stringify(character)} here`;
  return { message, column: column + offset, length: 1 };
}

/** The grammar calls itself for each open bracket, sign and prefix, so their number is limited before it runs. */
function checkNesting(tokens: readonly IToken[], column: number): SyntaxProblem | undefined {
  if (tokens.length <= MAX_NESTING) return undefined;
  const outerDepths: number[] = [];
  let depth = 0;
  for (const { tokenType, image, startOffset } of tokens) {
    if (tokenType === CloseParenthesis || tokenType === CloseBracket) outerDepths.pop();
    if (tokenType === OpenParenthesis || tokenType === OpenBracket) outerDepths.push(++depth);
    else if (tokenType.CATEGORIES?.includes(Unary) || isPrefixWord(image)) depth++;
    else depth = outerDepths.at(-1) ?? 0;
    if (depth > MAX_NESTING) {
      return { message: `The expression nests more than ${MAX_NESTING} deep`, column: column + startOffset, length: 1 };
    }
  }
  return undefined;
}
