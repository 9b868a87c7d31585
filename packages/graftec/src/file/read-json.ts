import { createDiagnostic, type Diagnostic, formatJsonPath, type JsonPath, type Locate, readJson } from "@pcd-sdk/core";
import { readFupla } from "@pcd-sdk/fupla";
import * as z from "zod";
import type { ChartElement, ChartSource } from "../model/document.ts";
import { failed, type ReadGraftecResult } from "./result.ts";
import { FORMAT_VERSION, fileSchema, type StoredElement } from "./schema.ts";

/** Reads our own stored form. */
export function readChartJson(text: string, fileName: string): ReadGraftecResult {
  const { value, locate, diagnostics: syntaxFaults } = readJson(text, fileName);
  if (value === undefined) return failed(fileName, syntaxFaults);
  const version = z.object({ formatVersion: z.number() }).safeParse(value).data?.formatVersion ?? 0;
  if (version > FORMAT_VERSION) {
    const message = `The file has format version ${version}, and this release reads up to ${FORMAT_VERSION}`;
    return failed(fileName, [createDiagnostic("graftec/newer-format", message, locate(["formatVersion"]))]);
  }
  const { data, error } = fileSchema.safeParse(value);
  if (!data)
    return failed(
      fileName,
      error.issues.map((issue) => schemaFault(issue, locate)),
    );

  const diagnostics: Diagnostic[] = [];
  const charts = data.charts.map((chart, chartIndex) => ({
    ...chart,
    elements: chart.elements.map((element, index) =>
      toElement(element, ["charts", chartIndex, "elements", index], locate, diagnostics),
    ),
    source: { position: locate(["charts", chartIndex, "name"]), lines: [] },
  }));
  const symbols = data.symbols.map((symbol, index) => ({ ...symbol, line: locate(["symbols", index, "name"]).line }));
  const source = { position: locate([]), lines: placesOf(data.preamble, ["preamble"], locate) };
  return { document: { fileName, symbols, preamble: data.preamble?.join("\n"), charts, source }, diagnostics };
}

function schemaFault(issue: z.core.$ZodIssue, locate: Locate): Diagnostic {
  const parent = issue.path.filter((step) => typeof step !== "symbol");
  const steps = issue.code === "unrecognized_keys" ? [...parent, ...issue.keys.slice(0, 1)] : parent;
  const path = formatJsonPath(steps);
  return createDiagnostic("graftec/invalid-file", `${path || "The file"}: ${issue.message}`, locate(steps), { path });
}

function placesOf(lines: readonly string[] | undefined, path: JsonPath, locate: Locate): ChartSource["lines"] {
  return lines?.map((_, index) => locate([...path, index])) ?? [];
}

function toElement(stored: StoredElement, path: JsonPath, locate: Locate, diagnostics: Diagnostic[]): ChartElement {
  const { il, fupla, ...element } = stored;
  const position = locate([...path, "name"]);
  const source = { position, lines: placesOf(il ?? fupla, [...path, il ? "il" : "fupla"], locate) };
  if (!fupla) return { ...element, ...(il && { body: il.join("\n") }), source };
  const page = readFupla(`${fupla.join("\r\n")}\r\n`, position.file);
  for (const found of page.diagnostics) diagnostics.push({ ...found, ...(source.lines[found.line - 1] ?? position) });
  return { ...element, body: page.document, source };
}
