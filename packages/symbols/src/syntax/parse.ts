import { type IToken, Lexer } from "chevrotain";
import { Grammar } from "./grammar.ts";
import { CloseBracket, CloseParenthesis, OpenBracket, OpenParenthesis, TOKENS, Unary } from "./tokens.ts";
import type { Declaration, DefinitionKeyword, Expression, Parsed, SymbolValueSyntax, SyntaxProblem } from "./tree.ts";
import { DEFINITION_KEYWORDS, isPrefixWord, NAME_PATTERN, TYPE_WORDS } from "./words.ts";

/** How deep brackets, signs and prefixes may nest in one expression. */
const MAX_NESTING = 64;

// Most lines of a program have one of these shapes, and are read without the cost of the lexer.
const PLAIN_NUMBER = /^(?:([IOFRTCK])[ \t]+)?(\d{1,9})$/;
const PLAIN_NAME = new RegExp(`^(${NAME_PATTERN})(?:\\+(\\d{1,9}))?$`);
const PLAIN_TYPE = /^([IOFRTC])(?:([ \t]+)(\d{1,9}))?$/;

const DEFINITION = new RegExp(`^(\\s*)(\\S+)\\s+(${DEFINITION_KEYWORDS.join("|")})(?![\\w.:])\\s*`, "i");
const NAME_LIST = /^\s*(EXTN|PUBL)(?![\w.:])\s*/i;

let tools: { readonly lexer: Lexer; readonly grammar: Grammar } | undefined;

/** Parses an expression or an operand. `column` is where the text stands in its line. */
export function parseExpression(text: string, column = 1): Parsed<Expression> {
  const value = plainExpression(text, column);
  return value ? { ok: true, value } : parseWith(text, column, (grammar) => grammar.expression());
}

/** Parses what follows EQU, such as `R FLOAT 10 [4] := 1.5`. `column` is where the text stands in its line. */
export function parseSymbolValue(text: string, column = 1): Parsed<SymbolValueSyntax> {
  const plain = PLAIN_TYPE.exec(text);
  if (!plain) return parseWith(text, column, (grammar) => grammar.symbolValue());
  const [, letter = "", space = "", digits] = plain;
  const value = digits === undefined ? undefined : integer(digits, column + 1 + space.length);
  return { ok: true, value: { type: TYPE_WORDS.get(letter), value, valueText: digits } };
}

/** Parses a line, without its comment, that defines, imports or publishes symbols. Undefined for any other line. */
export function parseDeclaration(code: string, column = 1): Parsed<Declaration> | undefined {
  const definition = DEFINITION.exec(code);
  if (definition) {
    const [head, indent = "", name = "", word = ""] = definition;
    const parsed = parseSymbolValue(code.slice(head.length).trimEnd(), column + head.length);
    if (!parsed.ok) return parsed;
    const keyword = word.toUpperCase() as DefinitionKeyword;
    return { ok: true, value: { kind: "definition", keyword, name, column: column + indent.length, ...parsed.value } };
  }
  const [head, word = ""] = NAME_LIST.exec(code) ?? [];
  if (head === undefined) return undefined;
  return parseWith(
    code.slice(head.length),
    column + head.length,
    (grammar): Declaration =>
      word.toUpperCase() === "EXTN"
        ? { kind: "external", names: grammar.externalNames() }
        : { kind: "public", names: grammar.publicNames() },
  );
}

function plainExpression(text: string, column: number): Expression | undefined {
  const number = PLAIN_NUMBER.exec(text);
  if (number) {
    const digits = number[2] ?? "";
    const operand = integer(digits, column + text.length - digits.length);
    return number[1] === undefined ? operand : { kind: "prefixed", prefix: number[1], operand, column };
  }
  const named = PLAIN_NAME.exec(text);
  if (!named) return undefined;
  const name = named[1] ?? "";
  const left: Expression = { kind: "name", name, column };
  if (named[2] === undefined) return left;
  if (TYPE_WORDS.has(name.toUpperCase())) return undefined;
  return { kind: "binary", operator: "+", left, right: integer(named[2], column + name.length + 1), column };
}

function integer(digits: string, column: number): Expression {
  return { kind: "integer", value: Number(digits), column };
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
