import { checkOptions, symbolKey } from "@pcd-sdk/core";
import type { PageSymbol } from "@pcd-sdk/fupla";
import type { Chart, ChartSymbol, GraftecDocument } from "../model/document.ts";
import { requireDocument } from "../model/graph.ts";
import type { AfterStep, ChartStart } from "./cursors.ts";
import { createDraft, invalidChart, requireFunction, requireName } from "./draft.ts";
import { rowsOf, Sequence } from "./sequence.ts";

/** Options of a chart. */
export interface ChartOptions extends Pick<Chart, "scope" | "comment"> {
  /** A fixed SB number. Without it the linker chooses. */
  readonly number?: number;
}

/** Builds a Graftec file. Each call adds to it and returns it, so calls may be chained or not. */
export interface GraftecBuilder {
  /** Adds symbols for bodies in IL. A Fupla body brings its own. */
  declare(...symbols: readonly PageSymbol[]): GraftecBuilder;
  /** Adds IL before the charts, such as an `$INCLUDE` or a macro. */
  preamble(il: string): GraftecBuilder;
  chart(name: string, draw: (chart: ChartStart) => void, options?: ChartOptions): GraftecBuilder;
  /** The document so far, to check, compile, draw or save. Later calls do not change it. */
  build(): GraftecDocument;
}

/** A symbol may be added again, as by each copy of a template that shares it. */
function withSymbols(document: GraftecDocument, added: readonly ChartSymbol[]): GraftecDocument {
  const symbols = new Map(document.symbols.map((symbol) => [symbolKey(symbol.name), symbol]));
  for (const symbol of added) {
    const first = symbols.get(symbolKey(symbol.name)) ?? symbol;
    if (first.type !== symbol.type || first.expression !== symbol.expression) {
      throw invalidChart(`Two different symbols are called ${symbol.name}`);
    }
    symbols.set(symbolKey(symbol.name), first);
  }
  return { ...document, symbols: [...symbols.values()] };
}

function withChart(
  document: GraftecDocument,
  name: string,
  draw: (chart: ChartStart) => void,
  options: ChartOptions,
): GraftecDocument {
  checkOptions(options, { number: "number", scope: "string", comment: "string" });
  const draft = createDraft();
  const start: ChartStart = {
    // One class serves for all places; the interfaces keep steps and transitions alternating.
    initialStep: (step, body, stepOptions) =>
      new Sequence(draft, "transition").step(step, body, { ...stepOptions, initial: true }) as unknown as AfterStep,
  };
  const what = `What draws the chart ${requireName(name)}`;
  const drawn: unknown = requireFunction(draw, what)(start);
  if (drawn instanceof Promise) throw invalidChart(`${what} must not be async`);
  const chart = { ...options, name, pages: draft.pages, elements: draft.elements };
  return withSymbols({ ...document, charts: [...document.charts, chart] }, draft.symbols);
}

function withPreamble(document: GraftecDocument, il: string): GraftecDocument {
  if (typeof il !== "string") throw invalidChart("A preamble must be IL, as a string");
  return { ...document, preamble: document.preamble ? `${document.preamble}\n${il}` : il };
}

function builderOf(start: GraftecDocument): GraftecBuilder {
  let document = start;
  const change = (edit: (before: GraftecDocument) => GraftecDocument): GraftecBuilder => {
    const before = document;
    const after = edit(before);
    if (document !== before)
      throw invalidChart("Nothing can be added to a file while one of its charts is being drawn");
    document = after;
    return builder;
  };
  const builder: GraftecBuilder = {
    declare: (...symbols) => change((before) => withSymbols(before, rowsOf(symbols))),
    preamble: (il) => change((before) => withPreamble(before, il)),
    chart: (name, draw, options = {}) => change((before) => withChart(before, name, draw, options)),
    build: () => document,
  };
  return builder;
}

/**
 * Starts a Graftec file in code, or goes on with one that was read.
 *
 * @throws `graftec/invalid-chart` from any call of the builder, for a mistake that the types did not catch.
 */
export function createGraftec(file: string | GraftecDocument): GraftecBuilder {
  if (typeof file === "string") return builderOf({ fileName: file, symbols: [], charts: [] });
  requireDocument(file);
  return builderOf(file);
}
