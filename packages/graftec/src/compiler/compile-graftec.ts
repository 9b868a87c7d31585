import { checkOptions, type Diagnostic, type GeneratedIl, hasErrors, requireInteger } from "@pcd-sdk/core";
import { type CompileFuplaOptions, compileFuplaBody } from "@pcd-sdk/fupla";
import { checkCharts } from "../checks/check-charts.ts";
import type { GraftecDocument } from "../model/document.ts";
import { requireDocument } from "../model/graph.ts";
import { ChartEmitter } from "./emit-chart.ts";
import { IlText } from "./il-text.ts";
import { shareSymbols } from "./symbols.ts";

/** Options of {@link compileGraftec} and {@link checkGraftec}. */
export interface CompileGraftecOptions extends Pick<CompileFuplaOptions, "fboxes" | "findPublic"> {
  /** How many sets of active steps the search for deadlocks may visit in one chart. Default 50,000. */
  readonly maxStates?: number;
}

/** What {@link compileGraftec} returns. */
export interface CompiledGraftec extends GeneratedIl {
  /** A Fupla body uses a box that works only in the virtual PCD. */
  readonly simulationOnly: boolean;
}

const DEFAULT_STATES = 50_000;
const MOST_STATES = 5_000_000;

/** Checks the charts, and compiles them to plain IL. The step `Fill` of the chart `Mixer` has the symbol `Mixer_Fill`. */
export function compileGraftec(document: GraftecDocument, options: CompileGraftecOptions = {}): CompiledGraftec {
  requireDocument(document);
  checkOptions(options, { maxStates: "number", fboxes: "object[]", findPublic: "function" });
  const { maxStates = DEFAULT_STATES, fboxes, findPublic } = options;
  const checked = checkCharts(document, requireInteger("maxStates", maxStates, 1, MOST_STATES));
  const shared = shareSymbols(document);
  const declared = compileFuplaBody(shared.document, { kind: "step", prefix: "symbols", fboxes, findPublic });
  const emitter = new ChartEmitter(document.fileName, { fboxes, findPublic });
  if (!hasErrors(checked)) for (const chart of document.charts) emitter.emit(chart);

  const out = new IlText();
  out.add("; Generated from a chart file. Edit the chart, not this text.");
  out.addFragment(declared.symbols);
  out.addCode(document.preamble ?? "", (line) => document.source?.lines[line - 1]);
  out.addFragment(emitter.declarations);
  out.addFragment(emitter.code);
  const diagnostics = [...checked, ...shared.diagnostics, ...declared.diagnostics, ...emitter.diagnostics];
  return { il: out.il, lines: out.lines, diagnostics, simulationOnly: emitter.simulationOnly };
}

/** Checks the structure and behaviour of each chart, and its Fupla bodies. Bodies in IL are checked by a build. */
export function checkGraftec(document: GraftecDocument, options?: CompileGraftecOptions): readonly Diagnostic[] {
  return compileGraftec(document, options).diagnostics;
}
