import { type FuplaPage, renderFuplaPage } from "@pcd-sdk/fupla";
import { type Content, markup } from "../../markup.ts";
import { listPages, type NumberedPage, pageTitle, type SourceOf } from "../../program/sources.ts";
import { symbolsById, symbolsOnPage } from "../declared-symbols.ts";
import type { DocumentedDevice } from "../device.ts";
import type { DocumentedFile } from "../files.ts";
import { FILTER, figure, link, pager, type SitePage, section, table } from "../layout.ts";
import { symbolTable } from "./symbols.ts";

const LOST_SYMBOLS = markup`<p class="problem">This file has lost its symbols. Dashed connectors stand in for them.</p>\n`;

function describeBlock({ block }: NumberedPage): string {
  return block ? [block.type, block.expression, block.name].filter(Boolean).join(" ") : "";
}

function describeState({ comment, disabled, condition }: FuplaPage): string {
  return [comment, disabled && "disabled", condition && `depends on ${condition.symbol}`].filter(Boolean).join(" · ");
}

/** The contents of a Fupla file, one file for each page, and all pages together for printing. */
export function fuplaPages(
  { symbols, nameFile }: DocumentedDevice,
  { href = "", parts }: DocumentedFile,
  { document, fileName }: SourceOf<"fupla">,
): SitePage[] {
  const byId = symbolsById(document);
  const sheets = listPages(document).map((place) => ({
    ...place,
    title: pageTitle(place),
    caption: markup`<p class="hint">${[describeBlock(place), describeState(place.page)].filter(Boolean).join(" · ")}</p>\n`,
    picture: figure(() => renderFuplaPage(document, place.page, { heading: false })),
  }));
  const symbolsOf = (page: FuplaPage): Content => {
    const found = symbolsOnPage(page, byId).flatMap(({ name }) => symbols.find([name], fileName) ?? []);
    return section("Symbols on this page", symbolTable([...new Set(found)]));
  };
  const pages = sheets.map(({ title, caption, picture, page }, index) => ({
    file: parts[index] ?? "",
    title,
    body: [pager(parts, index, "Page", { href, label: fileName }), caption, picture, symbolsOf(page)],
  }));
  const together = {
    file: nameFile(fileName, "print"),
    title: fileName,
    body: sheets.map(
      ({ number, title, caption, picture }) =>
        markup`<section class="sheet"><h2>${number}. ${title}</h2>${caption}${picture}</section>\n`,
    ),
  };
  const rows = sheets.map((sheet, index) => [
    sheet.number,
    link(parts[index], sheet.title),
    describeBlock(sheet),
    describeState(sheet.page),
  ]);
  const contents = [
    document.symbolsLost === true && LOST_SYMBOLS,
    markup`<nav aria-label="Printing">${link(together.file, "All pages, for printing")}</nav>\n`,
    FILTER,
    table(["Page", "Name", "Block", "Comment"], rows),
  ];
  return [{ file: href, title: fileName, body: contents }, ...pages, together];
}
