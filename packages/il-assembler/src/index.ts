/**
 * The assembler and the formatter for the instruction list (IL) of the Saia PCD.
 *
 * @example
 * ```ts
 * import { assemble } from "@pcd-sdk/il-assembler";
 *
 * const result = assemble("PB 1\nSTH I 0\nOUT O 32\nEPB", "light.src");
 * if (result.ok) console.log(result.module.code.words.length); // 4
 * ```
 *
 * @module il-assembler
 */
export { analyzeIl } from "./analysis/analyze.ts";
export type * from "./analysis/types.ts";
export { assemble } from "./assemble.ts";
export { type AssembleAllOptions, type AssembledFile, assembleAll } from "./assemble-all.ts";
export { type AssemblyCache, createAssemblyCache } from "./cache.ts";
export { type FormatIlResult, formatIl } from "./format.ts";
export type { AssembleFindings, AssembleOptions, AssembleResult, SourceFile } from "./options.ts";
export { findInclude } from "./source/find-include.ts";
export { type IlToken, type LineKind, type LineSyntax, tokenizeIl } from "./syntax/line.ts";
export { type ReadIlResult, readIl, type SyntaxLine, type SyntaxTree } from "./syntax/tree.ts";
