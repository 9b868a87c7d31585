import { type Content, type Markup, markup } from "../../markup.ts";
import type { DocumentedDevice } from "../device.ts";
import type { DocumentedFiles } from "../files.ts";
import { FILTER, link, pager, type SitePage, table } from "../layout.ts";
import type { IndexedSymbol, SymbolUse } from "../symbol-index.ts";

export function symbolTable(symbols: readonly IndexedSymbol[]): Content {
  return table(
    ["Symbol", "Type", "Address or value", "Scope", "Comment"],
    symbols.map(({ href, name, type, value, scope, comment }) => [link(href, name), type, value, scope, comment]),
  );
}

/** One line for each place, with all that is done there. */
export function listUses(uses: readonly SymbolUse[], files: DocumentedFiles): Markup {
  const places = new Map<string, { readonly place: Markup; readonly kinds: Set<string> }>();
  for (const use of uses.filter(({ file }) => file !== undefined)) {
    const place = files.linkTo(use);
    places.set(place.text, { place, kinds: (places.get(place.text)?.kinds ?? new Set<string>()).add(use.kind) });
  }
  const items = [...places.values()].map(
    ({ place, kinds }) => markup`<li>${place} <span class="hint">${[...kinds].join(", ")}</span></li>`,
  );
  return markup`<ul class="uses">${items}</ul>`;
}

export function symbolsPage({ symbols, build }: DocumentedDevice, file: string): SitePage {
  const all = symbols.parts.flatMap((part) => part.symbols);
  const remark = !build.ok && markup`<p class="hint">As the sources declare them. Dynamic addresses need a build.</p>`;
  return { file, title: "Symbols", body: all.length > 0 ? [remark, FILTER, symbolTable(all)] : markup`<p>None.</p>` };
}

export function crossReferencePages({ symbols: { parts }, files }: DocumentedDevice): SitePage[] {
  const names = parts.map(({ file }) => file);
  return parts.map(({ file, symbols }, index) => {
    const rows = symbols.map((symbol) => [
      markup`<span id="${symbol.anchor}">${symbol.name}</span><div class="hint">${symbol.comment}</div>`,
      `${symbol.type} ${symbol.value}`,
      files.linkTo(symbol),
      listUses(symbol.uses, files),
    ]);
    const list = table(["Symbol", "Address or value", "Defined in", "Used in"], rows) || markup`<p>No symbols.</p>`;
    return { file, title: "Cross-reference", body: [pager(names, index, "Part"), list] };
  });
}
