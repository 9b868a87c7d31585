import { type Content, type Markup, markup } from "../../markup.ts";
import type { DocumentedDevice } from "../device.ts";
import { type DocumentedFile, LINES_PER_PART } from "../files.ts";
import type { Token } from "../il-tokens.ts";
import { inParts, link, pager, type SitePage } from "../layout.ts";
import type { SymbolIndex } from "../symbol-index.ts";

/** A line of IL, coloured, with each symbol linked to its cross-reference. */
export function highlight(tokens: readonly Token[], symbols: SymbolIndex, fileName: string): Content {
  return tokens.map(({ kind, text, candidates }): Content => {
    if (candidates) return link(symbols.find(candidates, fileName)?.href, text);
    return kind === "plain" ? text : markup`<span class="${kind}">${text}</span>`;
  });
}

export function ilPages({ symbols }: DocumentedDevice, { source, parts, lines }: DocumentedFile): SitePage[] {
  const slices = inParts(lines, LINES_PER_PART);
  return parts.map((file, part) => {
    const drawn = slices[part]?.map((tokens, index): Markup => {
      const line = part * LINES_PER_PART + index + 1;
      return markup`<span id="L${line}" data-line="${line}">${highlight(tokens, symbols, source.fileName)}</span>`;
    });
    return {
      file,
      title: source.fileName,
      body: [pager(parts, part, "Part"), markup`<pre class="il">${drawn}</pre>\n`],
    };
  });
}
