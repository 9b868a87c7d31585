/**
 * Graftec sequential charts: build them in code, check them, compile them to IL and draw them.
 *
 * @example
 * ```ts
 * import { createGraftec, writeGraftec } from "@pcd-sdk/graftec";
 *
 * const document = createGraftec("gate.chart.json")
 *   .chart("Gate", (chart) =>
 *     chart
 *       .initialStep("Closed", "RES O 32")
 *       .transition("Request", "STH I 0")
 *       .step("Open", "SET O 32")
 *       .transition("Passed", "STH I 1")
 *       .goTo("Closed"),
 *   )
 *   .build();
 * console.log(writeGraftec(document));
 * ```
 *
 * @module graftec
 */
export { type ChartOptions, createGraftec, type GraftecBuilder } from "./builder/create-graftec.ts";
export type {
  AfterStep,
  AfterTransition,
  BodyInput,
  ChartStart,
  ChartTemplate,
  ChartTemplateOptions,
  ElementOptions,
  SequenceEnd,
  SequenceParts,
  StepOptions,
} from "./builder/cursors.ts";
export {
  type CompiledGraftec,
  type CompileGraftecOptions,
  checkGraftec,
  compileGraftec,
} from "./compiler/compile-graftec.ts";
export { readGraftec } from "./file/read-graftec.ts";
export type { ReadGraftecResult } from "./file/result.ts";
export { writeGraftec } from "./file/write-graftec.ts";
export type {
  Chart,
  ChartBody,
  ChartElement,
  ChartPage,
  ChartSource,
  ChartSymbol,
  GraftecDocument,
} from "./model/document.ts";
export { type RenderChartOptions, renderChart } from "./picture/render-chart.ts";
