import type { BlockType, PcdSymbol, Position } from "@pcd-sdk/core";

/** A name and where it is written: in the file, in an include, or in the definition of a macro that was called. */
export interface IlName {
  readonly name: string;
  readonly position: Required<Position>;
  /** Where a macro's argument has made the name, `position` is that of the parameter, and this is the outermost call. */
  readonly call?: Position;
}

/** A symbol or a label, by its full name, with as much of its type and value as is known before linking. */
export interface IlDeclaration extends IlName, PcdSymbol {
  /** The block or macro call to which it is local. */
  readonly owner?: string;
}

/** A name in a value, a condition, a macro's arguments or a PUBL. It is the full name, if the symbol is known. */
export interface IlUse extends IlName {
  /** Absent for a symbol of another file, and for an unknown one. */
  readonly declaration?: IlDeclaration;
  /** Only for an unknown name: the full names that were tried, the innermost group first, in any letter case. */
  readonly candidates?: readonly string[];
}

/** Something that goes on from its position to `endLine` of the same file. Unclosed, it ends where the assembler gave up. */
export interface IlRegion extends IlName {
  readonly endLine: number;
}

/** A macro's definition. One that was refused has no parameters. */
export interface IlMacro extends IlRegion {
  readonly parameters: readonly string[];
}

/** What the assembler has understood of a file and its includes. Each list is in the order of reading. */
export interface IlAnalysis {
  readonly declarations: readonly IlDeclaration[];
  readonly labels: readonly IlDeclaration[];
  readonly uses: readonly IlUse[];
  /** Blocks, steps and transitions, named like `PB Heating`, and without a type segments such as `$INIT`. */
  readonly blocks: readonly (IlRegion & { readonly type?: BlockType })[];
  readonly groups: readonly IlRegion[];
  readonly macros: readonly IlMacro[];
  /** `macro` is absent if none has the name. */
  readonly macroCalls: readonly (IlRegion & { readonly macro?: IlMacro })[];
  /** The name is the path as written, and `file` what `readInclude` has found for it. */
  readonly includes: readonly (IlName & { readonly file?: string })[];
  /** The lines that `$IF` or `$SKIP` leaves out. Those of a macro are not listed, since they differ from call to call. */
  readonly skipped: readonly { readonly file: string; readonly line: number; readonly endLine: number }[];
}
