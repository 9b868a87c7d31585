import {
  compileFupla,
  createFupla,
  type FuplaBox,
  type FuplaDocument,
  type FuplaPage,
  type PageBuilder,
  readFupla,
  writeFupla,
} from "../../src/index.ts";

export function onePage(draw: (page: PageBuilder) => void) {
  return createFupla("Hall.fup").page("Pumps", draw).build();
}

/** As it comes from a file, with line numbers. */
export function saved(document: FuplaDocument) {
  return readFupla(writeFupla(document), document.fileName).document;
}

export function firstPage(document: FuplaDocument) {
  return document.blocks[0].pages[0];
}

/** The builder refuses most faults, so tests put them in afterwards. */
export function editPage(document: FuplaDocument, edit: (page: FuplaPage) => Partial<FuplaPage>): FuplaDocument {
  const [block, ...others] = document.blocks;
  const [page, ...rest] = block.pages;
  return { ...document, blocks: [{ ...block, pages: [{ ...page, ...edit(page) }, ...rest] }, ...others] };
}

export function editBoxes(document: FuplaDocument, edit: (box: FuplaBox) => Partial<FuplaBox>) {
  return editPage(document, ({ boxes }) => ({ boxes: boxes.map((box) => ({ ...box, ...edit(box) })) }));
}

export function editSymbol(document: FuplaDocument, name: string, change: object): FuplaDocument {
  return {
    ...document,
    symbols: document.symbols.map((symbol) => (symbol.name === name ? { ...symbol, ...change } : symbol)),
  };
}

export function findings(document: FuplaDocument, options = {}) {
  return compileFupla(document, options).diagnostics;
}
