export { type Constant, evaluateExpression, typeOfResult } from "./evaluate.ts";
export { parseDirective, skipQuoted, splitComment } from "./line.ts";
export { applyOperator } from "./operators.ts";
export { parseDeclaration, parseExpression, parseSymbolValue } from "./parse.ts";
export { encodeQuoted, formatTextField, packCharacters } from "./strings.ts";
export type {
  Declaration,
  Definition,
  DefinitionKeyword,
  DirectiveSyntax,
  Expression,
  ExternalName,
  NameSyntax,
  Operator,
  Parsed,
  SymbolValueSyntax,
  SyntaxProblem,
  TypeSyntax,
} from "./tree.ts";
export { isReservedWord, isSymbolName } from "./words.ts";
