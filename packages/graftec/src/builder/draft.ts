import { PcdError } from "@pcd-sdk/core";
import type { ChartElement, ChartPage, ChartSymbol } from "../model/document.ts";

export interface DraftElement extends ChartElement {
  next: string[];
}

/** A chart while it is built. */
export interface Draft {
  readonly elements: DraftElement[];
  readonly pages: ChartPage[];
  readonly symbols: ChartSymbol[];
  /** The page that new elements go to. */
  page: string | undefined;
}

export function createDraft(): Draft {
  return { elements: [], pages: [], symbols: [], page: undefined };
}

export function invalidChart(message: string): PcdError {
  return new PcdError("graftec/invalid-chart", message);
}

export function requireName(name: string): string {
  if (typeof name === "string" && name !== "") return name;
  throw invalidChart("A chart, page, step or transition needs a name");
}

export function requireFunction<Draw>(draw: Draw, what: string): Draw {
  if (typeof draw === "function") return draw;
  throw invalidChart(`${what} must be a function`);
}
