import type { ProjectSource } from "@pcd-sdk/build";
import { type Encoding, type Origin, symbolKey } from "@pcd-sdk/core";
import { type AssembleOptions, findInclude } from "@pcd-sdk/il-assembler";
import type { Markup } from "../markup.ts";
import { listPages, type OpenedSource, openSource } from "../program/sources.ts";
import { type ReadLines, tokenize } from "./il-tokens.ts";
import { inParts, link } from "./layout.ts";

/** A place in a source. */
export interface Place {
  readonly file?: string;
  readonly line?: number;
  readonly origin?: Origin;
}

/** A source with the files of the site that show it. */
export interface DocumentedFile extends ReadLines {
  readonly source: OpenedSource;
  /** Where it starts. Absent for a symbol table, which the list of symbols shows. */
  readonly href?: string;
  /** One for each Fupla page, or for each part of a long IL file. */
  readonly parts: readonly string[];
}

export type NameFile = (...parts: readonly (string | number)[]) => string;

export const LINES_PER_PART = 4000;

function documentFile(source: OpenedSource, nameFile: NameFile, options: AssembleOptions): DocumentedFile {
  const { fileName, content } = source;
  if (source.kind === "symbols") return { source, parts: [], lines: [] };
  const href = nameFile(fileName);
  if (source.kind === "graftec") return { source, href, parts: [], lines: [] };
  if (source.kind === "fupla") {
    return {
      source,
      href,
      parts: listPages(source.document).map(({ number }) => nameFile(fileName, number)),
      lines: [],
    };
  }
  const { lines, declarations } = tokenize(content, fileName, options);
  const parts = inParts(lines, LINES_PER_PART).map((_, part) => (part === 0 ? href : nameFile(fileName, part + 1)));
  return { source, href, parts, lines, declarations };
}

export function elementAnchor(chart: string, element?: string): string {
  return ["chart", chart, ...(element === undefined ? [] : [element])].map(symbolKey).join("-");
}

/** The sources of a device, and where in the site each place in them is. */
export class DocumentedFiles {
  readonly all: readonly DocumentedFile[];
  /** Diagnostics name a file by its path, and programs by its name. */
  readonly #byName = new Map<string, DocumentedFile>();

  constructor(sources: readonly ProjectSource[], nameFile: NameFile, encoding: Encoding | undefined) {
    const names = sources.map(({ fileName }) => fileName);
    const readInclude = (path: string, from: string) => sources[names.indexOf(findInclude(names, path, from) ?? "")];
    this.all = sources.map((source) => {
      const file = documentFile(openSource(source, encoding), nameFile, { encoding, readInclude });
      this.#byName.set(source.fileName, file);
      if (!this.#byName.has(source.path)) this.#byName.set(source.path, file);
      return file;
    });
  }

  hrefOf({ file = "", line, origin }: Place): string | undefined {
    const { source, href, parts = [] } = this.#byName.get(file) ?? {};
    if (source?.kind === "fupla") return parts[(origin?.page ?? 0) - 1] ?? href;
    if (source?.kind === "graftec" && origin?.chart !== undefined) {
      return `${href}#${encodeURIComponent(elementAnchor(origin.chart, origin.step ?? origin.transition))}`;
    }
    const part = line === undefined ? undefined : parts[Math.floor((line - 1) / LINES_PER_PART)];
    return part === undefined ? href : `${part}#L${line}`;
  }

  /** The place in words, as a link. It never shows the folders of the machine that made the site. */
  linkTo(place: Place): Markup {
    const { file = "", line, origin } = place;
    const source = this.#byName.get(file)?.source;
    const name = source?.fileName ?? file.split(/[\\/]/).at(-1);
    const page = origin?.page === undefined ? undefined : `page ${origin.page}`;
    const element = origin?.step ?? origin?.transition ?? page;
    const hasLines = line !== undefined && (source?.kind === "il" || source?.kind === "include");
    return link(this.hrefOf(place), element ? `${name}, ${element}` : hasLines ? `${name}:${line}` : name);
  }
}
