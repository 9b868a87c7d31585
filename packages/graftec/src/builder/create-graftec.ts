import { symbolKey } from "@pcd-sdk/core";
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

/** Builds a Graftec file. Each call returns a new builder. */
export interface GraftecBuilder {
  /** Adds symbols for bodies in IL. A Fupla body brings its own. */
  declare(...symbols: readonly PageSymbol[]): GraftecBuilder;
  /** Adds IL before the charts, such as an `$INCLUDE` or a macro. */
  preamble(il: string): GraftecBuilder;
  chart(name: string, draw: (chart: ChartStart) => void, options?: ChartOptions): GraftecBuilder;
  /** The document, to check, compile, draw or save. */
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
  options?: ChartOptions,
): GraftecDocument {
  const draft = createDraft();
  requireFunction(
    draw,
    `What draws the chart ${requireName(name)}`,
  )({
    // One class serves for all places; the interfaces keep steps and transitions alternating.
    initialStep: (step, body, stepOptions) =>
      new Sequence(draft, "transition").step(step, body, { ...stepOptions, initial: true }) as unknown as AfterStep,
  });
  const chart = { ...options, name, pages: draft.pages, elements: draft.elements };
  return withSymbols({ ...document, charts: [...document.charts, chart] }, draft.symbols);
}

function builderOf(document: GraftecDocument): GraftecBuilder {
  return {
    declare: (...symbols) => builderOf(withSymbols(document, rowsOf(symbols))),
    preamble: (il) => builderOf({ ...document, preamble: document.preamble ? `${document.preamble}\n${il}` : il }),
    chart: (name, draw, options) => builderOf(withChart(document, name, draw, options)),
    build: () => document,
  };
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
