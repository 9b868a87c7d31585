import type { BlockType, Origin, Position, SymbolScope, SymbolType, ValueFormat } from "@pcd-sdk/core";
import type { Operator } from "@pcd-sdk/core/internal";
import type { OperandType } from "./table/types.ts";

/** An operator with two operands, as IL writes it. */
export type LinkOperator = Operator;

/** A 32-bit value that is known already, or that only the linker can work out. */
export type LinkValue =
  | number
  /** The address or value of `symbols[symbol]`, plus `offset`. It has that symbol's type. */
  | { readonly kind: "symbol"; readonly symbol: number; readonly offset: number }
  /** A `T#` constant, to be counted in units of the time base. */
  | { readonly kind: "time"; readonly milliseconds: number }
  /** Line `offset` of `sections[section]`, counted from the start of the block in which that code ends up. */
  | { readonly kind: "label"; readonly section: number; readonly offset: number }
  /** It has the type of its left side, or else of its right side. */
  | {
      readonly kind: "operation";
      readonly operator: LinkOperator;
      readonly left: LinkValue;
      readonly right: LinkValue;
    };

/** A symbol that a module defines or takes from another. Labels, macros and redefinable symbols are not among them. */
export interface ObjectSymbol {
  /** With its groups. */
  readonly name: string;
  readonly scope: SymbolScope;
  /** Absent for a constant, and where it follows from an external symbol that was declared without a type. */
  readonly type?: SymbolType;
  readonly format?: ValueFormat;
  readonly ram?: boolean;
  /** The number of elements of an array. */
  readonly count?: number;
  /** The address or the constant's bits. Absent for a dynamic, an external and a string symbol. */
  readonly value?: LinkValue;
  /** The content of a string symbol. */
  readonly text?: string;
  /** The linker chooses the address. */
  readonly dynamic?: boolean;
  /** The value as written, where it names another symbol. */
  readonly expression?: string;
  /** First-time data as raw register values, from the symbol's address upward. */
  readonly firstTimeValues?: readonly LinkValue[];
  /** For a symbol that is local to a block or a macro call: which one, such as `PB 3` or `Blink#2`. */
  readonly owner?: string;
  readonly comment?: string;
  readonly tags?: readonly string[];
  readonly position: Position;
}

/** A step or transition of a sequential block. */
export interface ObjectStep {
  readonly type: "ST" | "TR";
  readonly number: LinkValue;
  /** An index into the module's code. */
  readonly start: number;
  readonly length: number;
  readonly position: Position;
}

/** A whole block, from its opening to its closing instruction. */
export interface BlockSection {
  readonly kind: "block";
  readonly type: Exclude<BlockType, "ST" | "TR">;
  readonly number: LinkValue;
  /** An index into the module's code. */
  readonly start: number;
  readonly length: number;
  /** What an SB holds. Their code lies within the section's. */
  readonly steps: readonly ObjectStep[];
  readonly position: Position;
}

/** Code that the linker puts into a block, or that stays between the blocks of a `$VERBATIM` module (`loose`). */
export interface SegmentSection {
  readonly kind: "init" | "cob-segment" | "xob-segment" | "loose";
  /** Absent for `$INIT`, and for a `$COBSEG` that leaves the choice to the linker. */
  readonly number?: LinkValue;
  /** An index into the module's code. */
  readonly start: number;
  readonly length: number;
  readonly position: Position;
}

/** A stretch of a module's code that the linker moves as one. */
export type ObjectSection = BlockSection | SegmentSection;

/** An operand that the linker has to check and encode. */
export interface CodeFixup {
  /** The index of the operand's first word in the module's code. */
  readonly at: number;

  /** In upper case, with the X of an indexed form. */
  readonly mnemonic: string;
  /** Which operand, counted from 0. */
  readonly operand: number;
  /** Absent where it is the type of `value`, which rests on an external symbol that was declared without one. */
  readonly type?: OperandType | undefined;
  /** An R or F is to be encoded in the short form. */
  readonly short?: boolean;
  readonly value: LinkValue;
  /** The column of the operand. The file and the line are those of the word. */
  readonly column: number;
}

/** The code of a module. All arrays are equally long, with one entry for each program line. */
export interface ObjectCode {
  readonly words: Uint32Array;
  /** An index into the module's `files`. */
  readonly file: Int32Array;
  /** Counted from 1. Code of a macro has the line of the outermost call. */
  readonly line: Int32Array;
  /** The index of the symbol that the operand in this word names, or -1. */
  readonly symbol: Int32Array;
  /** For code made from a page or a chart: an index into the module's `origins`, or -1. */
  readonly origin?: Int32Array;
}

/** A symbol's value written out in a text, as by `Level.04T`. */
export interface TextField {
  readonly value: LinkValue;
  /** Absent for a plain number, and where the type is that of `value`. */
  readonly type?: SymbolType;
  /** What follows the dot, such as `04T`. Empty for the bare number. */
  readonly format: string;
}

/** Bytes, and fields whose characters only the linker knows. */
export type TextPart = Uint8Array | TextField;

/** A text. It is in RAM if its symbol says so or its number is 4000 or more. */
export interface ObjectText {
  readonly number: LinkValue;
  /** Its symbol says that it is in RAM. */
  readonly ram?: boolean;
  readonly parts: readonly TextPart[];
  /** The stated length, to be filled up with spaces. */
  readonly length?: number;
  readonly position: Position;
}

/** A DB, filled up with zeros to its stated length. */
export interface ObjectDataBlock {
  readonly number: LinkValue;
  /** Its symbol says that it is in RAM. */
  readonly ram?: boolean;
  readonly values: readonly LinkValue[];
  readonly position: Position;
}

/** An item of a DBX: a big-endian number, or characters that spaces and a last NUL fill up unless `size` is 0. */
export type ExtendedDataItem =
  | { readonly kind: "number"; readonly size: number; readonly value: LinkValue }
  | { readonly kind: "text"; readonly size: number; readonly parts: readonly TextPart[] };

/** A DBX, or a `$DBXSEG` piece of one. */
export interface ObjectExtendedDataBlock {
  readonly number: LinkValue;
  /** Pieces of one number are joined in link order. */
  readonly isSegment: boolean;
  readonly items: readonly ExtendedDataItem[];
  readonly position: Position;
}

/** A range for dynamic addresses, from `$AUTO`. */
export interface AutoRange {
  readonly type: SymbolType;
  readonly ram: boolean;
  readonly first: number;
  readonly last: number;
  readonly position: Position;
}

/** A use of a symbol outside the code: in a declaration, a text or a DB. */
export interface SymbolMention extends Position {
  readonly symbol: number;
}

/** One assembled source file. It is plain data, which `structuredClone` copies. */
export interface ObjectModule {
  /** The source file, and then every file that it included. */
  readonly files: readonly string[];
  /** Marked `$VERBATIM`: the linker is to add nothing and to require nothing. */
  readonly verbatim: boolean;
  readonly code: ObjectCode;
  /** The boxes, steps and transitions that generated code comes from. */
  readonly origins?: readonly Origin[];
  /** In the order of the code, which they cover without gaps. */
  readonly sections: readonly ObjectSection[];
  readonly fixups: readonly CodeFixup[];
  readonly symbols: readonly ObjectSymbol[];
  readonly mentions: readonly SymbolMention[];
  readonly texts: readonly ObjectText[];
  readonly dataBlocks: readonly ObjectDataBlock[];
  readonly extendedDataBlocks: readonly ObjectExtendedDataBlock[];
  readonly autoRanges: readonly AutoRange[];
}
