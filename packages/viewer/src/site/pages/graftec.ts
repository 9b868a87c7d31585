import { renderFuplaPage } from "@pcd-sdk/fupla";
import { type Chart, type ChartBody, renderChart } from "@pcd-sdk/graftec";
import { type Content, markup } from "../../markup.ts";
import { listPages, type SourceOf } from "../../program/sources.ts";
import type { DocumentedDevice } from "../device.ts";
import { type DocumentedFile, elementAnchor } from "../files.ts";
import { tokenize } from "../il-tokens.ts";
import { figure, type SitePage, section } from "../layout.ts";
import { highlight } from "./il.ts";

type DrawBody = (body: ChartBody | undefined) => Content;

function drawChart(chart: Chart, drawBody: DrawBody): Content {
  const elements = chart.elements.map(
    ({ kind, name, initial, comment, body }) =>
      markup`<h3 id="${elementAnchor(chart.name, name)}">${name} <span class="hint">${initial ? "initial " : ""}${kind}${
        comment && ` · ${comment}`
      }</span></h3>\n${drawBody(body)}`,
  );
  return markup`<h2 id="${elementAnchor(chart.name)}">${chart.name}</h2>
${chart.comment && markup`<p>${chart.comment}</p>`}${figure(() => renderChart(chart))}${elements}`;
}

/** Each chart of a file, followed by the code of its steps and transitions. */
export function graftecPage(
  { symbols }: DocumentedDevice,
  { href = "" }: DocumentedFile,
  { document, fileName }: SourceOf<"graftec">,
): SitePage {
  const drawBody: DrawBody = (body) => {
    if (!body) return false;
    if (typeof body !== "string") {
      return listPages(body).map(({ page }) => figure(() => renderFuplaPage(body, page, { heading: false })));
    }
    const { lines } = tokenize(body, fileName);
    return markup`<pre class="il">${lines.map((tokens) => markup`<span>${highlight(tokens, symbols, fileName)}</span>`)}</pre>\n`;
  };
  const charts = document.charts.map((chart) => drawChart(chart, drawBody));
  return { file: href, title: fileName, body: [charts, section("Preamble", drawBody(document.preamble))] };
}
