import { type Diagnostic, hasErrors } from "@pcd-sdk/core";
import type { Chart, GraftecDocument } from "../model/document.ts";
import { linkElements } from "../model/graph.ts";
import { ChartPlaces } from "../model/place.ts";
import { checkBranches } from "./branches.ts";
import { searchStates } from "./reachability.ts";
import { checkLinks, checkNames, checkPages, checkReachable, repeatedNames } from "./structure.ts";

/** The checks that need no look into the bodies. */
export function checkCharts({ fileName, charts }: GraftecDocument, maxStates: number): Diagnostic[] {
  const placesOf = (chart: Chart): ChartPlaces => new ChartPlaces(fileName, chart);
  return [
    ...repeatedNames(charts).map((chart) =>
      placesOf(chart).report("graftec/duplicate-name", undefined, "another chart has this name"),
    ),
    ...charts.flatMap((chart) => checkChart(chart, placesOf(chart), maxStates)),
  ];
}

function checkChart(chart: Chart, places: ChartPlaces, maxStates: number): Diagnostic[] {
  const nodes = linkElements(chart);
  const form = [...checkNames(chart, places), ...checkPages(chart, places), ...checkLinks(nodes, places)];
  if (hasErrors(form)) return form;
  const { paired, diagnostics } = checkBranches(nodes, places);
  const behaviour = hasErrors(diagnostics) ? [] : searchStates(nodes, places, { maxStates, paired });
  return [...form, ...checkReachable(nodes, places), ...diagnostics, ...behaviour];
}
