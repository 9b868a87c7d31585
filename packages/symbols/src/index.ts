/**
 * Symbol tables and symbol files of Saia PCD projects: `.sy5`, `.rxp`, text tables, spreadsheets and linker maps.
 *
 * @example
 * ```ts
 * import { readSymbolFile } from "@pcd-sdk/symbols";
 *
 * const { symbols } = readSymbolFile("Symbol;Type;Address\nHall.Light;O;32", "hall.csv");
 * console.log(symbols[0]?.address); // 32
 * ```
 *
 * @module symbols
 */

export { compileSymbolFile, readSymbolFile, SYMBOL_FILE_EXTENSIONS } from "./files/read-symbol-file.ts";
export { compileSymbols } from "./files/write-il.ts";
export { checkConversion, type WriteSymbolFileOptions, writeSymbolFile } from "./files/write-symbol-file.ts";
export type { LinkMap, MapModule, MapSymbol } from "./map/link-map.ts";
export { type ReadMapResult, readMap } from "./map/read-map.ts";
export { writeMap } from "./map/write-map.ts";
export { checkSymbols, renameGroup, renameSymbol, setRegisterFormat } from "./table/edit.ts";
export { type ParseSymbolEntryOptions, type ParseSymbolEntryResult, parseSymbolEntry } from "./table/entry.ts";
export { groupSymbols, type SymbolGroup } from "./table/groups.ts";
export { type MergeSymbolsResult, mergeSymbols } from "./table/merge.ts";
export { type CheckSymbolNameOptions, checkSymbolName } from "./table/names.ts";
export { findSymbols, type SymbolFilter } from "./table/search.ts";
export type { ReadSymbolFileResult, SymbolDefinition } from "./table/symbol-definition.ts";
export { formatSymbolValue } from "./table/symbol-text.ts";
export { formatSymbolType } from "./table/symbol-types.ts";
export { type CompiledTagsModule, compileTagsModule } from "./table/tags-module.ts";
