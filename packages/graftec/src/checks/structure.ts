import { type Diagnostic, suggest, symbolKey } from "@pcd-sdk/core";
import { checkSymbolName } from "@pcd-sdk/symbols";
import { isSymbolName } from "@pcd-sdk/symbols/syntax";
import type { Chart, ChartElement, ChartPage } from "../model/document.ts";
import { type ChartNode, initialSteps } from "../model/graph.ts";
import type { ChartPlaces } from "../model/place.ts";

/** The items whose name an earlier one has. */
export function repeatedNames<Item extends { readonly name: string }>(items: readonly Item[]): Item[] {
  const seen = new Set<string>();
  return items.filter(({ name }) => seen.size === seen.add(symbolKey(name)).size);
}

export function* checkNames(chart: Chart, places: ChartPlaces): Generator<Diagnostic> {
  const problem = checkSymbolName(chart.name) ?? numberProblem(chart.number);
  if (problem) yield places.report("graftec/invalid-name", undefined, problem);
  for (const element of chart.elements) {
    const fits = element.name !== "" && isSymbolName(`a${element.name}`);
    const fault = fits
      ? numberProblem(element.number)
      : "a name has letters, digits and _; free text goes into the comment";
    if (fault) yield places.report("graftec/invalid-name", element, fault);
  }
  for (const element of repeatedNames(chart.elements)) {
    yield places.report("graftec/duplicate-name", element, "another step or transition has this name");
  }
  for (const { name } of repeatedNames(chart.pages)) {
    yield places.report("graftec/duplicate-name", undefined, `two pages are called ${name}`);
  }
}

function numberProblem(number: number | string | undefined): string | undefined {
  const fits = typeof number === "string" ? isSymbolName(number) : Number.isInteger(number ?? 0);
  return fits ? undefined : `its number "${number}" is neither a whole number nor a symbol`;
}

export function* checkPages({ pages, elements }: Chart, places: ChartPlaces): Generator<Diagnostic> {
  const byName = new Map(pages.map((page) => [page.name, page]));
  for (const element of elements.filter(({ page }) => page !== undefined && !byName.has(page))) {
    yield places.report("graftec/unknown-page", element, `the chart has no page ${element.page}`);
  }
  for (const page of pages.filter((candidate) => !leadsToTop(candidate, byName))) {
    yield places.report(
      "graftec/unknown-page",
      undefined,
      `the page ${page.name} lies in an unknown page or in itself`,
    );
  }
}

function leadsToTop(page: ChartPage, byName: ReadonlyMap<string, ChartPage>): boolean {
  let current: ChartPage | undefined = page;
  for (let depth = 0; current && depth <= byName.size; depth++) {
    if (current.parent === undefined) return true;
    current = byName.get(current.parent);
  }
  return false;
}

export function* checkLinks(nodes: readonly ChartNode[], places: ChartPlaces): Generator<Diagnostic> {
  const names = nodes.map(({ element }) => element.name);
  const known = new Set(names.map(symbolKey));
  if (initialSteps(nodes).length === 0) yield places.report("graftec/no-initial-step", undefined, "no step is initial");
  for (const { element, next } of nodes) {
    for (const name of element.next.filter((target) => !known.has(symbolKey(target)))) {
      yield unknownElement(element, name, names, places);
    }
    for (const { element: target } of next.filter((node) => node.element.kind === element.kind)) {
      const message = `it leads to the ${target.kind} ${target.name}, but steps and transitions must alternate`;
      yield places.report("graftec/alternation", element, message);
    }
    if (element.next.length > 0) continue;
    yield element.kind === "step"
      ? places.report("graftec/dead-end", element, "no transition follows it")
      : places.report("graftec/open-transition", element, "it leads to no step");
  }
}

function unknownElement(from: ChartElement, name: string, names: readonly string[], places: ChartPlaces): Diagnostic {
  const similar = suggest(name, names);
  const details = similar === undefined ? {} : { advice: `Did you mean ${similar}?` };
  return places.report("graftec/unknown-element", from, `it leads to ${name}, which the chart does not have`, details);
}

/** Reports the first element of each stretch that nothing leads to. */
export function* checkReachable(nodes: readonly ChartNode[], places: ChartPlaces): Generator<Diagnostic> {
  const reached = new Set<ChartNode>();
  const reach = (starts: readonly ChartNode[]): number => {
    const found = new Set(starts);
    for (const node of found) {
      reached.add(node);
      for (const target of node.next) if (!reached.has(target)) found.add(target);
    }
    return found.size;
  };
  reach(initialSteps(nodes));
  for (const node of [...nodes.filter(({ previous }) => previous.length === 0), ...nodes]) {
    if (reached.has(node)) continue;
    const followers = reach([node]) - 1;
    const message = `no path leads to it from an initial step${followers > 0 ? `, nor to the ${followers} after it` : ""}`;
    yield places.report("graftec/unreachable", node.element, message);
  }
}
