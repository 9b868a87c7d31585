import type { SymbolType, ValueFormat } from "@pcd-sdk/core";
import type { Operator } from "@pcd-sdk/core/internal";

export type { Operator };

/** An expression of IL. Each node has the column at which it starts, counted from 1. */
export type Expression = { readonly column: number } & (
  | { readonly kind: "integer"; readonly value: number }
  | { readonly kind: "float"; readonly value: number; readonly isIeee: boolean }
  | { readonly kind: "time"; readonly milliseconds: number }
  /** What stands between double quotes, with `<13>` and the like as written. */
  | { readonly kind: "string"; readonly text: string }
  /** What stands between single quotes. */
  | { readonly kind: "characters"; readonly text: string }
  | { readonly kind: "name"; readonly name: string }
  /** `$`, the current program line. */
  | { readonly kind: "here" }
  /** A type or field letter before a value, in upper case: `R 5`, `B 3`. An FB parameter has the prefix `=`. */
  | { readonly kind: "prefixed"; readonly prefix: string; readonly operand: Expression }
  | { readonly kind: "element"; readonly array: Expression; readonly index: Expression }
  | { readonly kind: "unary"; readonly operator: "+" | "-" | "!"; readonly operand: Expression }
  | { readonly kind: "binary"; readonly operator: Operator; readonly left: Expression; readonly right: Expression }
  /** An `@` function. The name is in upper case, without the `@`. */
  | { readonly kind: "call"; readonly name: string; readonly operands: readonly Expression[] }
);

/** The words after which a symbol gets its meaning. */
export type DefinitionKeyword = "EQU" | "PEQU" | "LEQU" | "GEQU" | "TEQU" | "DEF" | "LDEF" | "GDEF";

/** The words that give a symbol its type: `R FLOAT`, `RAM TEXT`. */
export interface TypeSyntax {
  readonly type?: SymbolType | undefined;
  readonly format?: ValueFormat | undefined;
  readonly ram?: boolean | undefined;
  /** Marked `STR`. */
  readonly isString?: boolean | undefined;
}

/** A symbol's name as written, without the groups that enclose the line. */
export interface NameSyntax {
  readonly name: string;
  readonly column: number;
}

/** What follows EQU: `type value [count] := values`. */
export interface SymbolValueSyntax extends TypeSyntax {
  /** Absent where the linker is to choose the address. For `STR "..."` it is a string. */
  readonly value?: Expression | undefined;
  /** `value` as written. */
  readonly valueText?: string | undefined;
  readonly count?: Expression | undefined;
  readonly initialValues?: readonly Expression[] | undefined;
}

/** A line that gives a name its meaning. */
export interface Definition extends NameSyntax, SymbolValueSyntax {
  readonly kind: "definition";
  readonly keyword: DefinitionKeyword;
}

/** One name of an `EXTN` line. */
export interface ExternalName extends NameSyntax, TypeSyntax {
  readonly count?: Expression | undefined;
}

/** What a line declares. */
export type Declaration =
  | Definition
  | { readonly kind: "external"; readonly names: readonly ExternalName[] }
  | { readonly kind: "public"; readonly names: readonly NameSyntax[] };

/** What is wrong with a line, and where in it. */
export interface SyntaxProblem {
  readonly message: string;
  readonly column: number;
  readonly length: number;
}

/** The result of parsing one line or a part of one. */
export type Parsed<T> =
  | { readonly ok: true; readonly value: T }
  | { readonly ok: false; readonly problem: SyntaxProblem };

/** `$NAME argument`. */
export interface DirectiveSyntax {
  /** In upper case, without the `$`. */
  readonly name: string;
  readonly column: number;
  /** The rest of the line without its comment, trimmed. */
  readonly argument: string;
  readonly argumentColumn: number;
}
