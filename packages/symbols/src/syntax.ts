/**
 * The grammar of declarations, expressions and directives that IL and symbol files share. It is for compilers and
 * editors: reading and writing symbol files needs none of it.
 *
 * @example
 * ```ts
 * import { parseDeclaration, splitComment } from "@pcd-sdk/symbols/syntax";
 *
 * const parsed = parseDeclaration(splitComment("Light EQU O 32 ; in the hall").code);
 * if (parsed?.ok && parsed.value.kind === "definition") console.log(parsed.value.name, parsed.value.type); // Light O
 * ```
 *
 * @module symbols/syntax
 */
export { type Constant, evaluateExpression, typeOfResult } from "./syntax/evaluate.ts";
export { closesMacro, type LineKind, type LineSyntax, opensMacro, splitIlLine } from "./syntax/il-line.ts";
export { parseDirective, skipQuoted, splitComment } from "./syntax/line.ts";
export { replaceNames, splitFieldFormat } from "./syntax/names.ts";
export { applyOperator } from "./syntax/operators.ts";
export { parseDeclaration, parseExpression, parseSymbolValue } from "./syntax/parse.ts";
export { encodeQuoted, formatTextField, packCharacters } from "./syntax/strings.ts";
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
} from "./syntax/tree.ts";
export { isReservedWord, isSymbolName } from "./syntax/words.ts";
