import { requireInteger } from "@pcd-sdk/core";
import { DEFAULT_CODE_PAGE } from "../file/header.ts";
import type { FuplaBlock, FuplaDocument } from "../model/document.ts";
import type { FuplaCondition, FuplaPage } from "../model/page.ts";
import { invalidPage, requireKnownKeys, requireLine } from "./invalid-page.ts";
import { layoutPage } from "./layout/layout-page.ts";
import type { PageBuilder } from "./page-builder.ts";
import { PageDraft } from "./page-draft.ts";
import { SymbolRegistry } from "./symbol-registry.ts";
import { formatLiteral, type PageSymbol, requireSymbolName, toSymbol, type WithNumber } from "./symbols.ts";
import { copyTemplate, type TemplateOptions } from "./template.ts";

/** Options that pages and blocks share. */
export interface BuildSwitches {
  /** It stays in the file, but is not compiled. */
  readonly disabled?: boolean;
  /** It is compiled only if a constant has this value. */
  readonly when?: { readonly constant: PageSymbol<"integer", false>; readonly equals: number };
}

/** Options of a page built in code. */
export interface PageOptions extends BuildSwitches {
  readonly comment?: string;
}

/** Options of a block built in code. */
export interface BlockOptions extends BuildSwitches {
  /** For a COB: the longest time that one run may take, in steps of 10 ms. Default 0, for none. */
  readonly supervisionTimeMs?: number;
}

/** Options of {@link createFupla}. */
export interface CreateFuplaOptions {
  /** The Windows code page in which the file is saved. Default 1252. */
  readonly codePage?: number;
}

/** A Fupla file that is being built. Each call adds to it and returns it, so calls may be chained or not. */
export interface FuplaBuilder {
  /** Starts a block, to which the following pages go. Pages before any block go to a COB named after the file. */
  block(name: string, type: WithNumber<"COB" | "PB" | "FB"> | `XOB ${number}`, options?: BlockOptions): FuplaBuilder;
  /** Adds a page, and lays it out. */
  page(name: string, draw: (page: PageBuilder) => void, options?: PageOptions): FuplaBuilder;
  /** Adds copies of the pages of another document, in which `#` becomes the index of the copy. */
  template(template: FuplaDocument, options?: TemplateOptions): FuplaBuilder;
  /** Adds symbols that no page needs to use. */
  declare(...symbols: readonly PageSymbol[]): FuplaBuilder;
  /** The document so far, to compile, draw or save. Later calls do not change it. */
  build(): FuplaDocument;
}

const EQUALS_CONDITION = 1;
const SUPERVISION_STEP_MS = 10;
const MAX_SUPERVISION_MS = 1_000_000;

function pagesOf(document: FuplaDocument): FuplaPage[] {
  return document.blocks.flatMap((block) => block.pages);
}

function nextId(things: readonly { readonly id?: number }[]): number {
  return 1 + things.reduce((last, { id = 0 }) => Math.max(last, id), 0);
}

function nextBoxId(document: FuplaDocument): number {
  return nextId(pagesOf(document).map((page) => ({ id: nextId(page.boxes) - 1 })));
}

function switches(
  { disabled, when }: BuildSwitches,
  symbols: SymbolRegistry,
): { disabled: boolean; condition?: FuplaCondition } {
  if (when === undefined) return { disabled: disabled === true };
  const { row } = toSymbol(when?.constant, "when.constant");
  requireKnownKeys(when, ["constant", "equals"], "The parts of when");
  if (row.name === "" || row.type !== "") throw invalidPage("when.constant must be a symbol for a whole number");
  symbols.use(row);
  const condition = { function: EQUALS_CONDITION, symbol: row.name, value: formatLiteral(when.equals, "integer") };
  return { disabled: disabled === true, condition };
}

function addBlock(document: FuplaDocument, name: string, type: string, options: BlockOptions): FuplaDocument {
  requireKnownKeys(options, ["disabled", "when", "supervisionTimeMs"], `The options of the block ${name}`);
  const [, kind, number = ""] = /^(COB|PB|FB|XOB(?= ))(?: (\d+))?$/.exec(type) ?? [];
  if (kind === undefined) throw invalidPage(`"${type}" is not COB, PB or FB with or without a number, or XOB with one`);
  const symbols = new SymbolRegistry(document.symbols);
  const known = symbols.find(requireSymbolName(name));
  if (known && document.blocks.some((block) => block.symbolId === known.id))
    throw invalidPage(`The file has two blocks called ${name}`);
  const symbolId = symbols.use({
    name,
    type: kind,
    expression: number,
    scope: kind === "PB" || kind === "FB" ? "public" : "local",
    comment: "",
  });
  const supervisionMs = requireInteger("supervisionTimeMs", options.supervisionTimeMs ?? 0, 0, MAX_SUPERVISION_MS);
  const supervisionTime = Math.ceil(supervisionMs / SUPERVISION_STEP_MS);
  const block: FuplaBlock = { symbolId, supervisionTime, ...switches(options, symbols), pages: [] };
  return { ...document, blocks: [...document.blocks, block], symbols: symbols.symbols };
}

function withDefaultBlock(document: FuplaDocument): FuplaDocument {
  if (document.blocks.length > 0) return document;
  if (document.format === "fxp") return { ...document, blocks: [{ supervisionTime: 0, disabled: false, pages: [] }] };
  const stem = document.fileName.replace(/^.*[\\/]|\.[^.]*$/g, "").replace(/\W/g, "_");
  return addBlock(document, `COB_${stem}`, "COB", {});
}

/** Adds the pages that `make` gives to the last block. */
function addPages(
  before: FuplaDocument,
  make: (symbols: SymbolRegistry, firstBoxId: number) => FuplaPage[],
): FuplaDocument {
  const document = withDefaultBlock(before);
  const symbols = new SymbolRegistry(document.symbols);
  const firstPageId = nextId(pagesOf(document));
  const pages = make(symbols, nextBoxId(document)).map((page, index) => ({ ...page, id: firstPageId + index }));
  const last = document.blocks.at(-1);
  const blocks = document.blocks.map((block) =>
    block === last ? { ...block, pages: [...block.pages, ...pages] } : block,
  );
  return { ...document, blocks, symbols: symbols.symbols };
}

function addPage(
  document: FuplaDocument,
  name: string,
  draw: (page: PageBuilder) => void,
  options: PageOptions,
): FuplaDocument {
  requireKnownKeys(options, ["disabled", "when", "comment"], `The options of the page ${name}`);
  if (typeof draw !== "function") throw invalidPage(`The page ${name} needs a function that adds its boxes`);
  const comment = requireLine(options.comment ?? "", "The comment of a page");
  return addPages(document, (symbols, firstBoxId) => {
    const draft = new PageDraft(symbols, firstBoxId);
    const drawn: unknown = draw(draft.builder);
    if (drawn instanceof Promise) throw invalidPage(`The function that draws the page ${name} must not be async`);
    return [
      layoutPage({
        name: requireLine(name, "The name of a page"),
        comment,
        ...switches(options, symbols),
        ...draft.finish(),
      }),
    ];
  });
}

function addTemplate(document: FuplaDocument, template: FuplaDocument, options: TemplateOptions): FuplaDocument {
  return addPages(document, (symbols, firstBoxId) => {
    let boxId = firstBoxId;
    return copyTemplate(template, options, { symbols, nextBoxId: () => boxId++ });
  });
}

function addSymbols(document: FuplaDocument, added: readonly PageSymbol[]): FuplaDocument {
  const symbols = new SymbolRegistry(document.symbols);
  for (const symbol of added) symbols.use(toSymbol(symbol, "declare").row);
  return { ...document, symbols: symbols.symbols };
}

function builderOf(start: FuplaDocument): FuplaBuilder {
  let document = start;
  const change = (edit: (before: FuplaDocument) => FuplaDocument): FuplaBuilder => {
    const before = document;
    const after = edit(before);
    if (document !== before) throw invalidPage("Nothing can be added to a file while one of its pages is being drawn");
    document = after;
    return builder;
  };
  const builder: FuplaBuilder = {
    block: (name, type, options = {}) => {
      if (document.format === "fxp") throw invalidPage("A page export has no blocks");
      return change((before) => addBlock(before, name, type, options));
    },
    page: (name, draw, options = {}) => change((before) => addPage(before, name, draw, options)),
    template: (template, options = {}) => change((before) => addTemplate(before, template, options)),
    declare: (...symbols) => change((before) => addSymbols(before, symbols)),
    build: () => document,
  };
  return builder;
}

/**
 * Starts a Fupla file in code, or goes on with one that was read. A name that ends in `.fxp` gives a page export.
 *
 * @example
 * ```ts
 * import { I, O } from "@pcd-sdk/core";
 * import { createFupla, fbox, not } from "@pcd-sdk/fupla";
 *
 * export const document = createFupla("Pump.fup")
 *   .page("Interlock", (page) => {
 *     const ready = page.add(fbox.and, { in: [I(0), not(I(1))] });
 *     page.write(O(32), ready.out);
 *   })
 *   .build();
 * ```
 *
 * @throws `fupla/invalid-page` from any call of the builder, for a mistake that the types did not catch.
 */
export function createFupla(file: string | FuplaDocument, options: CreateFuplaOptions = {}): FuplaBuilder {
  requireKnownKeys(options, ["codePage"], "The options of createFupla");
  const codePage = options.codePage === undefined ? undefined : requireInteger("codePage", options.codePage, 1, 65_535);
  if (typeof file === "string") {
    const format = /\.fxp$/i.test(file) ? "fxp" : "fup";
    return builderOf({ fileName: file, format, codePage: codePage ?? DEFAULT_CODE_PAGE, blocks: [], symbols: [] });
  }
  if (!Array.isArray(file?.blocks)) throw invalidPage("createFupla takes a file name or a document");
  if (file.symbolsLost) throw invalidPage(`${file.fileName} has lost symbols, whose ids new ones would take`);
  return builderOf({ ...file, codePage: codePage ?? file.codePage });
}
