import { MEDIUM_SIZES, type Medium, requireInteger, symbolKey } from "@pcd-sdk/core";
import { addressInCopy, compact, nameInCopies } from "@pcd-sdk/core/internal";
import { replaceNames } from "@pcd-sdk/symbols/syntax";

import type { FuplaBox } from "../model/box.ts";
import type { FuplaDocument, FuplaSymbol } from "../model/document.ts";
import { candidateNames, isTypedExpression } from "../model/expressions.ts";
import type { FuplaPage } from "../model/page.ts";
import { symbolUses } from "../model/symbol-uses.ts";
import { invalidPage, requireKnownKeys } from "./invalid-page.ts";
import type { SymbolRegistry } from "./symbol-registry.ts";
import { requireSymbolName } from "./symbols.ts";

/** How the pages of a template are copied. */
export interface TemplateOptions {
  /** Default 1. */
  readonly copies?: number;
  /** What `#` stands for in the first copy. Each further copy adds 1. Default 1. */
  readonly firstIndex?: number;
  /** A group to put the template's symbols in, such as `Floor2.Room#`. External symbols stay where they are. */
  readonly prefix?: string;
  /** The names of symbols that do not get the prefix. */
  readonly shared?: readonly string[];
  /**
   * By how much each further copy moves the fixed addresses of its own symbols, such as `{ I: 4, O: 1 }`. It is needed
   * for each medium of which the copies have such a symbol.
   */
  readonly addressStep?: Readonly<Partial<Record<Medium, number>>>;
}

/** What the copies go into. */
export interface TemplateTarget {
  readonly symbols: SymbolRegistry;
  nextBoxId(): number;
}

const MAX_COPIES = 1000;
const MAX_INDEX = 1_000_000;

/** One copy of a template, with its names and ids. */
class Copy {
  readonly #symbols: ReadonlyMap<number, FuplaSymbol>;
  readonly #named: ReadonlyMap<string, FuplaSymbol>;
  readonly #ids = new Map<number, number>();
  readonly #number: number;
  readonly #options: TemplateOptions;
  readonly #target: TemplateTarget;

  constructor(template: FuplaDocument, number: number, options: TemplateOptions, target: TemplateTarget) {
    this.#symbols = new Map(template.symbols.map((symbol) => [symbol.id, symbol]));
    this.#named = new Map(template.symbols.map((symbol) => [symbolKey(symbol.name), symbol]));
    this.#number = number;
    this.#options = options;
    this.#target = target;
    const blockSymbols = new Set(template.blocks.map(({ symbolId }) => symbolId));
    const used = new Set(
      template.blocks.flatMap(({ pages }) => pages.flatMap(symbolUses)).map(({ symbolId }) => symbolId),
    );
    for (const symbol of template.symbols) {
      if (used.has(symbol.id) || !blockSymbols.has(symbol.id))
        this.#ids.set(symbol.id, target.symbols.use(this.#symbol(symbol)));
    }
  }

  page(page: FuplaPage): FuplaPage {
    const boxIds = new Map(page.boxes.map(({ id }) => [id, this.#target.nextBoxId()]));
    return compact({
      ...page,
      line: undefined,
      name: this.#indexed(page.name),
      comment: this.#indexed(page.comment),
      condition: page.condition && { ...page.condition, symbol: this.#renamedIn(page.condition.symbol) },
      boxes: page.boxes.map((box) => this.#box(box, boxIds.get(box.id) ?? box.id)),
      connectors: page.connectors.map((connector) => compact({ ...this.#withSymbol(connector), line: undefined })),
      nets: page.nets.map(({ type, ends }) => ({
        type,
        ends: ends.map((end) => (end.kind === "pin" ? { ...end, box: boxIds.get(end.box) ?? end.box } : end)),
      })),
      notes: page.notes.map((note) => ({ ...note, text: this.#indexed(note.text) })),
    });
  }

  #box(box: FuplaBox, id: number): FuplaBox {
    return compact({
      ...box,
      id,
      line: undefined,
      name: box.name && this.#indexed(box.name),
      reference: box.reference && this.#indexed(box.reference),
      constants: box.constants.map((constant) => this.#withSymbol(constant)),
      statics: box.statics.map((variable) => this.#withSymbol(variable)),
      dynamics: box.dynamics.map((variable) => this.#withSymbol(variable)),
    });
  }

  #withSymbol<T extends { readonly symbolId?: number }>(user: T): T {
    if (user.symbolId === undefined) return user;
    if (!this.#symbols.has(user.symbolId))
      throw invalidPage(`The template lacks its symbol with the id ${user.symbolId}`);
    return { ...user, symbolId: this.#ids.get(user.symbolId) };
  }

  #symbol(symbol: FuplaSymbol): FuplaSymbol {
    const isFixed = /^\d+$/.test(symbol.expression);
    return compact({
      ...symbol,
      line: undefined,
      name: isTypedExpression(symbol) ? this.#renamedIn(symbol.name) : this.#name(symbol),
      expression: isFixed
        ? addressInCopy(symbol, this.#number, this.#options, invalidPage)
        : this.#renamedIn(symbol.expression, symbol.name),
      initialValue: symbol.initialValue && this.#renamedIn(symbol.initialValue, symbol.name),
      contents: symbol.contents?.map((line) => this.#renamedIn(line, symbol.name)),
      comment: this.#indexed(symbol.comment),
    });
  }

  #name(symbol: FuplaSymbol): string {
    const name = this.#indexed(nameInCopies(symbol, this.#options));
    return name === symbol.name ? name : requireSymbolName(name);
  }

  /** Follows the renaming in an expression such as `Table+3`, which belongs to the symbol `owner`. */
  #renamedIn(expression: string, owner = ""): string {
    return replaceNames(expression, (name) => {
      const [symbol] = candidateNames(name, owner).flatMap((full) => this.#named.get(symbolKey(full)) ?? []);
      return symbol && this.#name(symbol);
    });
  }

  #indexed(text: string): string {
    return text.replaceAll("#", String((this.#options.firstIndex ?? 1) + this.#number));
  }
}

/** The pages of all copies of a template. Their symbols go into the target. */
export function copyTemplate(template: FuplaDocument, options: TemplateOptions, target: TemplateTarget): FuplaPage[] {
  requireKnownKeys(options, ["copies", "firstIndex", "prefix", "shared", "addressStep"], "The options of a template");
  requireKnownKeys(options.addressStep ?? {}, Object.keys(MEDIUM_SIZES), "The address steps");
  if (!Array.isArray(template?.blocks))
    throw invalidPage("A template is a document, built in code or read from a file");
  const { copies = 1, firstIndex = 1, shared = [] } = options;
  requireInteger("firstIndex", firstIndex, 0, MAX_INDEX);
  if (!Array.isArray(shared)) throw invalidPage("shared must be a list of names");
  const names = new Set(template.symbols.map(({ name }) => symbolKey(name)));
  const unknown = shared.find((name) => !names.has(symbolKey(String(name))));
  if (unknown !== undefined) throw invalidPage(`The template has no symbol ${unknown} to share`);
  const pages = template.blocks.flatMap((block) => block.pages);
  return Array.from({ length: requireInteger("copies", copies, 1, MAX_COPIES) }).flatMap((_, number) => {
    const copy = new Copy(template, number, options, target);
    return pages.map((page) => copy.page(page));
  });
}
