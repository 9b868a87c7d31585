import { isPcdError } from "@pcd-sdk/core";
import { type Content, Markup, markup } from "../markup.ts";

/** A file of the site, by its name, and what leads to it. */
export interface Link {
  readonly href: string;
  readonly label: string;
}

/** A file of the site before it has its frame. */
export interface SitePage {
  readonly file: string;
  readonly title: string;
  readonly body: Content;
}

/** What all pages of a device have at their top. */
export interface Masthead {
  readonly name: string;
  readonly menu: readonly Link[];
}

export const HOME = "index.html";
export const STYLES_FILE = "site.css";
export const SCRIPT_FILE = "site.js";
const LONGEST_STEM = 60;
/** Windows has devices of these names, whatever the extension. */
const DEVICE_NAME = /^(con|prn|aux|nul|com\d|lpt\d)$/;

/** Gives out file names that differ from each other, and are safe in any file system and URL. */
export class FileNames {
  readonly #taken = new Set([HOME]);

  take(...parts: readonly (string | number)[]): string {
    const words = parts.map((part) => String(part).normalize("NFKD").toLowerCase().replace(/\p{M}/gu, ""));
    const stem = words.flatMap((word) => word.slice(-LONGEST_STEM).match(/[a-z\d]+/g) ?? []).join("-") || "file";
    let name = `${stem}${DEVICE_NAME.test(stem) ? "_" : ""}.html`;
    for (let copy = 2; this.#taken.has(name); copy++) name = `${stem}_${copy}.html`;
    this.#taken.add(name);
    return name;
  }
}

export function link(href: string | undefined, label: Content): Markup {
  return href === undefined ? markup`${label}` : markup`<a href="${href}">${label}</a>`;
}

/** Nothing if there are no rows. */
export function table(headings: readonly string[], rows: readonly (readonly Content[])[]): Content {
  const cells = rows.map((row) => markup`<tr>${row.map((cell) => markup`<td>${cell}</td>`)}</tr>\n`);
  const head = headings.map((heading) => markup`<th>${heading}</th>`);
  return rows.length > 0 && markup`<table><thead><tr>${head}</tr></thead><tbody>\n${cells}</tbody></table>\n`;
}

/** Names and their values. A row without a value is left out. */
export function facts(rows: Readonly<Record<string, Content>>): Markup {
  const given = Object.entries(rows).filter(([, value]) => value !== undefined && value !== "" && value !== false);
  return markup`<table class="facts">${given.map(([name, value]) => markup`<tr><th>${name}</th><td>${value}</td></tr>`)}</table>\n`;
}

/** Nothing if there is no content. */
export function section(heading: string, content: Content): Content {
  return content !== false && content !== undefined && markup`<h2>${heading}</h2>\n${content}`;
}

/** A picture, or the reason why it cannot be drawn. */
export function figure(draw: () => string): Markup {
  try {
    return markup`<figure>${new Markup(draw())}</figure>\n`;
  } catch (error) {
    if (!isPcdError(error)) throw error;
    return markup`<p class="problem">${error.message}</p>\n`;
  }
}

/** Links to the neighbours of one file in a series. */
export function pager(files: readonly string[], index: number, noun: string, up?: Link): Content {
  const [previous, next] = [files[index - 1], files[index + 1]];
  if (files.length < 2 && !up) return false;
  return markup`<nav aria-label="${noun}s">${up && link(up.href, up.label)}<span>${noun} ${index + 1} of ${files.length}</span>${
    previous && markup`<a rel="prev" href="${previous}" title="Key: p">← Previous</a>`
  }${next && markup`<a rel="next" href="${next}" title="Key: n">Next →</a>`}</nav>\n`;
}

export const FILTER: Markup = markup`<input class="filter" type="search" placeholder="Filter ( / )" aria-label="Filter" hidden>\n`;

export function inParts<Item>(items: readonly Item[], size: number): Item[][] {
  const count = Math.max(1, Math.ceil(items.length / size));
  return Array.from({ length: count }, (_, part) => items.slice(part * size, (part + 1) * size));
}

export function framePage({ name, menu }: Masthead, { file, title, body }: SitePage): string {
  const links = menu.map(({ href, label }) =>
    href === file ? markup`<a href="${href}" aria-current="page">${label}</a>` : link(href, label),
  );
  return markup`<!doctype html>
<html lang="en">
<head>
<meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<title>${title === name ? name : `${title} · ${name}`}</title>
<link rel="icon" href="data:,">
<link rel="stylesheet" href="${STYLES_FILE}">
<script src="${SCRIPT_FILE}" defer></script>
</head>
<body>
<header><strong>${name}</strong><nav aria-label="Sections">${links}</nav></header>
<main>
<h1>${title}</h1>
${body}</main>
</body>
</html>
`.text;
}
