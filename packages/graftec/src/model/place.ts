import {
  type Code,
  createDiagnostic,
  type Diagnostic,
  type DiagnosticDetails,
  type GeneratedLine,
} from "@pcd-sdk/core";
import type { Chart, ChartElement } from "./document.ts";

/** Gives positions and diagnostics that name a chart and its elements. A chart built in code has only line 1. */
export class ChartPlaces {
  readonly #file: string;
  readonly #chart: Chart;

  constructor(file: string, chart: Chart) {
    this.#file = file;
    this.#chart = chart;
  }

  of(element?: ChartElement): GeneratedLine {
    const { line = 1, column = 1, length } = (element ?? this.#chart).source?.position ?? {};
    const origin = { chart: this.#chart.name, ...(element && { [element.kind]: element.name }) };
    return { file: this.#file, line, column, length, origin };
  }

  /** `line` counts from 1 within the element's code. */
  inBody(element: ChartElement, line: number, place: GeneratedLine = this.of(element)): GeneratedLine {
    const position = element.source?.lines[line - 1];
    return position ? { ...place, line: position.line, column: position.column, length: position.length } : place;
  }

  describe(element?: ChartElement): string {
    return `Chart ${this.#chart.name}${element ? `, ${element.kind} ${element.name}` : ""}`;
  }

  report(code: Code, element: ChartElement | undefined, message: string, details?: DiagnosticDetails): Diagnostic {
    const place = this.of(element);
    return createDiagnostic(code, `${this.describe(element)}: ${message}`, place, { origin: place.origin, ...details });
  }
}
