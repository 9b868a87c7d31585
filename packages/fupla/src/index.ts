/**
 * Fupla pages: read and write PG5's files, build pages in code, compile them to IL and draw them.
 *
 * @example
 * ```ts
 * import { readFileSync } from "node:fs";
 * import { readFupla } from "@pcd-sdk/fupla";
 *
 * const { document } = readFupla(readFileSync("Hall.fup"), "Hall.fup");
 * for (const page of document.blocks.flatMap((block) => block.pages)) console.log(page.name, page.boxes.length);
 * ```
 *
 * @module fupla
 */

export {
  type BlockOptions,
  type BuildSwitches,
  type CreateFuplaOptions,
  createFupla,
  type FuplaBuilder,
  type PageOptions,
} from "./builder/create-fupla.ts";
export type {
  BoxArguments,
  BoxInputs,
  BoxOptions,
  BoxOutputs,
  ByKey,
  PageBuilder,
  Repeated,
} from "./builder/page-builder.ts";
export {
  type BoxOutput,
  type InvertedSignal,
  not,
  type PlainSignals,
  type Signal,
  type TargetType,
  type WriteTarget,
} from "./builder/signals.ts";
export {
  type DefineSymbolOptions,
  defineSymbol,
  type IsWritable,
  type PageSymbol,
  type PlaceType,
  type SymbolPlace,
  type WithNumber,
} from "./builder/symbols.ts";
export type { TemplateOptions } from "./builder/template.ts";
export {
  type CompiledFuplaBody,
  type CompileFuplaBodyOptions,
  compileFuplaBody,
  type IlFragment,
} from "./compiler/compile-body.ts";
export { compileFupla } from "./compiler/compile-fupla.ts";
export { findMissingFBoxes } from "./compiler/missing.ts";
export type { CompiledFupla, CompileFuplaOptions, FuplaProbe, MissingFBox } from "./compiler/result.ts";
export { defineFBox } from "./fboxes/define.ts";
export type {
  ConstantOperand,
  FBoxAdjust,
  FBoxBody,
  FBoxCode,
  FBoxConstant,
  FBoxContext,
  FBoxDefinition,
  FBoxDescription,
  FBoxEvidence,
  FBoxInstance,
  FBoxShape,
  FBoxShared,
  FBoxSpecification,
  FBoxText,
  IfStretched,
  PinNotation,
  PinNotations,
  PinOperands,
  PinSignal,
  StaticNotation,
} from "./fboxes/definition.ts";
export { FBOXES, fbox, findFBox } from "./fboxes/library.ts";
export { type ReadFuplaResult, readFupla } from "./file/read-fupla.ts";
export { writeFupla } from "./file/write-fupla.ts";
export type {
  FuplaAdjust,
  FuplaAdjustKind,
  FuplaBox,
  FuplaConstant,
  FuplaPin,
  FuplaPinRows,
  FuplaStretch,
  FuplaVariable,
  PinSide,
  WireType,
} from "./model/box.ts";
export type { FuplaBlock, FuplaDocument, FuplaStorage, FuplaSymbol } from "./model/document.ts";
export type {
  FuplaCondition,
  FuplaConnector,
  FuplaConnectorEnd,
  FuplaLooseEnd,
  FuplaNet,
  FuplaNetEnd,
  FuplaNote,
  FuplaPage,
  FuplaPinEnd,
  FuplaPoint,
  FuplaWire,
} from "./model/page.ts";
export type { FuplaElement, FuplaSection } from "./model/source.ts";
export { type FuplaValues, type RenderFuplaPageOptions, renderFuplaPage } from "./picture/render-page.ts";
