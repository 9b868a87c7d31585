/**
 * Links the object modules of a Saia PCD program: dynamic addresses, segments, checks, the map and the cross-reference.
 *
 * @example
 * ```ts
 * import { assemble } from "@pcd-sdk/il-assembler";
 * import { link } from "@pcd-sdk/linker";
 *
 * const assembled = assemble("Cycles PEQU R\nCOB 0\n0\nINC Cycles\nECOB", "main.src");
 * const linked = assembled.ok ? link([assembled.module]) : assembled;
 * if (linked.ok) console.log(linked.program.symbols[0]?.address); // 2000
 * ```
 *
 * @module linker
 */
export { type LinkResult, link } from "./link.ts";
export { formatBlockName, formatCallTree } from "./reports/call-tree.ts";
export { createCrossReference } from "./reports/cross-reference.ts";
export type {
  BlockCall,
  BlockEntry,
  CodePlace,
  CrossReference,
  DataEntry,
  SymbolUses,
  Use,
  UseKind,
} from "./reports/cross-reference-types.ts";
export type { LinkOptions } from "./settings/options.ts";
export { createSystemSymbols } from "./settings/system-symbols.ts";
