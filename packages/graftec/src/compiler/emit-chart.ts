import type { Diagnostic, GeneratedLine } from "@pcd-sdk/core";
import { type CompileFuplaOptions, compileFuplaBody, type FuplaDocument } from "@pcd-sdk/fupla";
import type { Chart, ChartElement } from "../model/document.ts";
import { type ChartNode, linkElements } from "../model/graph.ts";
import { ChartPlaces } from "../model/place.ts";
import { IlText } from "./il-text.ts";

const LINK_INDENT = " ".repeat(8);

/** Writes the charts of one file as SB, IST, ST and TR blocks. */
export class ChartEmitter {
  readonly declarations: IlText = new IlText();
  readonly code: IlText = new IlText();
  readonly diagnostics: Diagnostic[] = [];
  simulationOnly = false;
  readonly #fileName: string;
  readonly #options: CompileFuplaOptions;
  #fuplaBodies = 0;

  constructor(fileName: string, options: CompileFuplaOptions) {
    this.#fileName = fileName;
    this.#options = options;
  }

  emit(chart: Chart): void {
    const places = new ChartPlaces(this.#fileName, chart);
    const { name, number = "", scope, comment } = chart;
    if (!isDeclared(chart)) {
      const keyword = scope === "local" ? "EQU" : "PEQU";
      this.declarations.add(`${name} ${keyword} SB ${number}`.trimEnd(), places.of(), comment);
    }
    this.code.add("");
    this.code.add(`SB ${isDeclared(chart) ? number : name}`, places.of(), comment);
    const nodes = linkElements(chart);
    for (const node of nodes) this.#emitElement(chart, node, places);
    this.code.add("ESB", places.of());
  }

  #emitElement(chart: Chart, { element, previous, next }: ChartNode, places: ChartPlaces): void {
    const place = places.of(element);
    const { kind, initial, number = "", body = "", comment } = element;
    const type = kind === "step" ? "ST" : "TR";
    const symbol = symbolOf(chart, element);
    if (!isDeclared(element)) this.declarations.add(`${symbol} EQU ${type} ${number}`.trimEnd(), place, comment);
    this.code.add("");
    this.code.add(`  ${kind === "step" && initial ? "IST" : type} ${symbol}`, place, comment);
    for (const node of previous) this.code.add(`${LINK_INDENT}I ${symbolOf(chart, node.element)}`, place);
    for (const node of next) this.code.add(`${LINK_INDENT}O ${symbolOf(chart, node.element)}`, place);
    if (typeof body === "string") this.code.addCode(body, (line) => places.inBody(element, line, place));
    else this.#emitFupla(body, element, places);
    this.code.add(`  E${type}`, place);
  }

  #emitFupla(document: FuplaDocument, element: ChartElement, places: ChartPlaces): void {
    const prefix = `body${++this.#fuplaBodies}`;
    const compiled = compileFuplaBody(document, {
      ...this.#options,
      kind: element.kind,
      prefix,
      fileName: this.#fileName,
    });
    const move = (from?: GeneratedLine): GeneratedLine => {
      const place = places.inBody(element, from?.line ?? 0);
      return { ...place, origin: { ...from?.origin, ...place.origin } };
    };
    this.declarations.addFragment(compiled.declarations, move);
    this.code.addFragment(compiled.body, move);
    this.simulationOnly ||= compiled.simulationOnly;
    for (const { related: _, ...found } of compiled.diagnostics) {
      this.diagnostics.push({ ...found, ...move(found), message: `${places.describe(element)}: ${found.message}` });
    }
  }
}

function isDeclared({ number }: Chart | ChartElement): boolean {
  return typeof number === "string";
}

function symbolOf(chart: Chart, element: ChartElement): string {
  return isDeclared(element) ? String(element.number) : `${chart.name}_${element.name}`;
}
