import { type Diagnostic, symbolKey } from "@pcd-sdk/core";
import type { FuplaDocument } from "@pcd-sdk/fupla";
import type { ChartSymbol, GraftecDocument } from "../model/document.ts";
import { ChartPlaces } from "../model/place.ts";

export interface SharedSymbols {
  /** A page file without pages, which Fupla's compiler turns into declarations. */
  readonly document: FuplaDocument;
  readonly diagnostics: readonly Diagnostic[];
}

function meaningOf({ type, expression, count, initialValue, size, contents }: ChartSymbol): string {
  return JSON.stringify([type, expression.trim(), count ?? 1, initialValue, size, contents]);
}

/** Joins the symbols of the file and of its Fupla bodies, so that each is declared once and all bodies see it. */
export function shareSymbols({ fileName, symbols, charts }: GraftecDocument): SharedSymbols {
  const own = new Map(symbols.map((symbol) => [symbolKey(symbol.name), symbol]));
  const shared = new Map<string, ChartSymbol>();
  const diagnostics: Diagnostic[] = [];
  for (const chart of charts) {
    const places = new ChartPlaces(fileName, chart);
    for (const element of chart.elements) {
      const named =
        typeof element.body === "object"
          ? element.body.symbols.filter(({ name, hidden }) => name !== "" && !hidden)
          : [];
      for (const symbol of named) {
        const key = symbolKey(symbol.name);
        const first = own.get(key) ?? shared.get(key);
        if (first === undefined || (first.scope === "external" && shared.has(key))) {
          shared.set(key, { ...symbol, line: places.inBody(element, symbol.line ?? 0).line });
        } else if (symbol.scope !== "external" && meaningOf(first) !== meaningOf(symbol)) {
          const message = `its page defines ${symbol.name} differently from the rest of the file`;
          diagnostics.push(places.report("graftec/symbol-conflict", element, message));
        }
      }
    }
  }
  const rows = [...symbols, ...shared.values()].map((symbol, index) => ({ ...symbol, id: index + 1 }));
  return { document: { fileName, format: "fxp", codePage: 1252, blocks: [], symbols: rows }, diagnostics };
}
