import { createToken, Lexer, type TokenType } from "chevrotain";
import { NAME_PATTERN } from "./words.ts";

function token(name: string, pattern: RegExp | string, label: string, ...categories: TokenType[]): TokenType {
  return createToken({ name, pattern, label, categories, line_breaks: false });
}

/** Any operator with two operands. */
export const Infix: TokenType = createToken({ name: "Infix", pattern: Lexer.NA });
/** Any operator with one operand. */
export const Unary: TokenType = createToken({ name: "Unary", pattern: Lexer.NA });

export const Time: TokenType = token("Time", /[Tt]#[\w.]*/, "a time");
export const Float: TokenType = token(
  "Float",
  /((\d+\.\d*|\.\d+)([Ee][-+]?\d+)?|\d+[Ee][-+]?\d+)[Ii]?(?![\w.])/,
  "a number",
);
// Takes all that starts like a number, so that `12AB` is one bad number rather than a number and a name.
export const Integer: TokenType = token("Integer", /\d[\w.]*/, "a number");
export const Name: TokenType = token("Name", new RegExp(NAME_PATTERN), "a name");
export const Quoted: TokenType = token("Quoted", /"(<">|[^"])*"/, "a string");
export const Characters: TokenType = token("Characters", /'('|(<'>|[^'])*)'/, "a character constant");
export const FunctionName: TokenType = token("FunctionName", /@\w*/, "a function");
export const Here: TokenType = token("Here", "$", '"$"');
export const Assign: TokenType = token("Assign", ":=", '":="');
export const Comma: TokenType = token("Comma", ",", '","');
export const OpenParenthesis: TokenType = token("OpenParenthesis", "(", '"("');
export const CloseParenthesis: TokenType = token("CloseParenthesis", ")", '")"');
export const OpenBracket: TokenType = token("OpenBracket", "[", '"["');
export const CloseBracket: TokenType = token("CloseBracket", "]", '"]"');
export const Equals: TokenType = token("Equals", /==?/, '"="', Infix);
export const Sign: TokenType = token("Sign", /[-+]/, "a sign", Infix, Unary);

/** All tokens, in the order in which the lexer tries them. */
export const TOKENS: readonly TokenType[] = [
  createToken({ name: "Space", pattern: /[ \t\f\v\u00a0]+/, group: Lexer.SKIPPED }),
  Time,
  Float,
  Integer,
  Name,
  Quoted,
  Characters,
  FunctionName,
  Here,
  Assign,
  Comma,
  OpenParenthesis,
  CloseParenthesis,
  OpenBracket,
  CloseBracket,
  Equals,
  Sign,
  token("Operator", /<<|>>|<>|<=|>=|!=|[*/%&^|<>]/, "an operator", Infix),
  token("Not", /[!~]/, '"!"', Unary),
  Infix,
  Unary,
];
