/**
 * Addresses, values, diagnostics, errors and text decoding, shared by all packages of the SDK.
 *
 * @example
 * ```ts
 * import { decodeValue, R } from "@pcd-sdk/core";
 *
 * const temperature = { ...R(100), scale: 0.1 };
 * console.log(decodeValue(temperature, [215])); // 21.5
 * ```
 *
 * @module core
 */
export type { Address, BitMedium, Medium, WordMedium } from "./address.ts";
export {
  C,
  F,
  formatAddress,
  I,
  isBitMedium,
  isMedium,
  MEDIUM_SIZES,
  O,
  parseAddress,
  R,
  requireRange,
  T,
} from "./address.ts";
export { invalidArgument, requireArray, requireBytes, requireOneOf, requireType } from "./arguments.ts";
export { CODES, type Code } from "./codes/all.ts";
export type { CodeInfo } from "./codes/code-table.ts";
export { escapeCsv } from "./csv.ts";
export type { Diagnostic, DiagnosticDetails, Origin, Position, RelatedPosition } from "./diagnostic.ts";
export { createDiagnostic, hasErrors } from "./diagnostic.ts";
export type { AddressRange, DynamicKind } from "./dynamic-range.ts";
export { decodeString, type Encoding, encodeString } from "./encoding.ts";
export { isPcdError, PcdError, type PcdErrorOptions, requireInteger, throwIfAborted } from "./error.ts";
export type {
  BlockName,
  BreakpointSpec,
  CodeLocation,
  Comparison,
  CpuRegisters,
  PcdStatus,
  RestartKind,
  StatusFlagName,
} from "./execution.ts";
export type { FileSystem, FolderEntry } from "./file-system.ts";
export { decodeDouble, decodeFfp, decodeIeee, encodeDouble, encodeFfp, encodeIeee, FFP_MAX } from "./float.ts";
export type { GeneratedIl, GeneratedLine } from "./generated-il.ts";
export { formatJsonPath, type JsonPath, type Locate, type ReadJsonResult, readJson } from "./json.ts";
export { escapeMarkup } from "./markup.ts";
export { createMemoryFileSystem } from "./memory-file-system.ts";
export { checkOptions, type OptionKind, type OptionKinds } from "./options.ts";
export type { Progress, ProgressOptions } from "./progress.ts";
export type { AnyReference, ElementOf, Reference, RefinedReference, TagOf, ValueOf } from "./reference.ts";
export { type RenderDiagnosticsOptions, renderDiagnostics } from "./render-diagnostic.ts";
export { listElements, resolveReference, resolveSelection, resolveTag } from "./resolve.ts";
export { suggest } from "./suggest.ts";
export { type BlockType, type PcdSymbol, type SymbolScope, type SymbolType, symbolKey } from "./symbol.ts";
export { createSymbolLookup, type SymbolLookup } from "./symbol-lookup.ts";
export type { AnyTag, DataBlockTag, Tag, TagLabel, TagProperties, TextTag, Value, ValueFormat } from "./tag.ts";
export { decodeValue, encodeValue, formatTag, tagField, tagWidth } from "./tag.ts";
export { type DecodedText, type DecodeTextOptions, decodeText, splitLines } from "./text.ts";
export { type ParseValueOptions, parseValue } from "./value-text.ts";
