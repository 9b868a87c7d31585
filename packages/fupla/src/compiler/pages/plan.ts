import type { GeneratedLine } from "@pcd-sdk/core";
import type { FuplaBlock, FuplaDocument } from "../../model/document.ts";
import type { FuplaPage } from "../../model/page.ts";
import { atLine } from "../report.ts";
import type { Unit } from "../unit.ts";

export interface PlannedPage {
  readonly page: FuplaPage;
  /** Counted from 1 through the whole file. */
  readonly number: number;
  readonly place: GeneratedLine;
  /** By itself or with its block. */
  readonly isDisabled: boolean;
}

export interface PlannedBlock {
  readonly block: FuplaBlock;
  readonly place: GeneratedLine;
  readonly pages: readonly PlannedPage[];
}

/** Numbers the pages of a document and gives each page and block its place. */
export function planBlocks(document: FuplaDocument, unit: Unit): PlannedBlock[] {
  let number = 0;
  return document.blocks.map((block) => {
    const name = block.symbolId === undefined ? undefined : unit.symbols.byId(block.symbolId)?.name;
    const place = { ...atLine(unit.place, block), origin: name ? { block: name } : {} };
    const pages = block.pages.map((page) => {
      number += 1;
      const origin = { ...place.origin, page: number, ...(page.name && { pageName: page.name }) };
      return { page, number, place: { ...atLine(place, page), origin }, isDisabled: block.disabled || page.disabled };
    });
    return { block, place, pages };
  });
}

export function activePages(blocks: readonly PlannedBlock[]): PlannedPage[] {
  return blocks.flatMap(({ pages }) => pages.filter(({ isDisabled }) => !isDisabled));
}
