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
 * @module
 */
export { MAX_FUPLA_FILE_SIZE, type ReadFuplaResult, readFupla } from "./file/read-fupla.ts";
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
export {
  type FuplaValues,
  MAX_PICTURE_ELEMENTS,
  type RenderFuplaPageOptions,
  renderFuplaPage,
} from "./picture/render-page.ts";
