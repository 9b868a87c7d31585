import { decodeText, splitLines } from "@pcd-sdk/core";
import { writeFupla } from "@pcd-sdk/fupla";
import type { Chart, ChartBody, ChartElement, ChartSymbol, GraftecDocument } from "../model/document.ts";
import { requireDocument } from "../model/graph.ts";
import { FORMAT_VERSION } from "./schema.ts";

/** The text of a `.chart.json`. The same document gives the same text, with one line of code on each line. */
export function writeGraftec(document: GraftecDocument): string {
  requireDocument(document);
  const { symbols, preamble, charts } = document;
  const stored = {
    formatVersion: FORMAT_VERSION,
    symbols: symbols.map(storeSymbol),
    preamble: preamble ? splitLines(preamble) : undefined,
    charts: charts.map(storeChart),
  };
  return `${JSON.stringify(stored, undefined, 2)}\n`;
}

function storeSymbol({
  name,
  type,
  expression,
  count,
  initialValue,
  size,
  contents,
  scope,
  comment,
}: ChartSymbol): object {
  return {
    name,
    type,
    expression: expression || undefined,
    count,
    initialValue,
    size,
    contents,
    scope,
    comment: comment || undefined,
  };
}

function storeChart({ name, number, scope, comment, pages, elements }: Chart): object {
  const storedPages = pages.map((page) => ({ name: page.name, parent: page.parent, comment: page.comment }));
  return {
    name,
    number,
    scope,
    comment,
    pages: pages.length > 0 ? storedPages : undefined,
    elements: elements.map(storeElement),
  };
}

function storeElement({ kind, name, initial, number, comment, page, next, body }: ChartElement): object {
  return { kind, name, initial: initial || undefined, number, comment, page, next, ...storeBody(body) };
}

/** Pages are stored as the lines of their file, so that nothing of them is lost. */
function storeBody(body: ChartBody | undefined): object {
  if (body === undefined) return {};
  if (typeof body === "string") return { il: splitLines(body) };
  const bytes = writeFupla({ ...body, storage: { encoding: "utf-8", hasBom: true, ending: "" } });
  return { fupla: splitLines(decodeText(bytes, body.fileName).text) };
}
