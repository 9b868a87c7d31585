import { symbolKey } from "@pcd-sdk/core";
import { addressInCopy, nameInCopies } from "@pcd-sdk/core/internal";
import type { ChartBody, ChartSymbol } from "../model/document.ts";
import type { ChartTemplateOptions } from "./cursors.ts";
import { type Draft, invalidChart } from "./draft.ts";

// Strings and characters are passed over. `T#5S` is a time, and no name of the template.
const WORD = /"[^"\n]*"|'[^'\n]*'|[\p{L}\d_#]+(?:\.[\p{L}_#][\p{L}\d_#]*)*/gu;

/** Gives what one copy of a template has drawn its own names and addresses. */
export class TemplateCopy {
  readonly #index: number;
  readonly #options: ChartTemplateOptions;
  readonly #symbolNames = new Map<string, string>();
  readonly #elementNames: ReadonlySet<string>;
  readonly #drawn: Draft;

  constructor(drawn: Draft, index: number, options: ChartTemplateOptions) {
    this.#drawn = drawn;
    this.#index = index;
    this.#options = options;
    this.#elementNames = new Set(drawn.elements.map(({ name }) => symbolKey(name)));
    const onPages = drawn.elements.flatMap(({ body }) => (typeof body === "object" ? body.symbols : []));
    for (const symbol of [...drawn.symbols, ...onPages].filter(({ name }) => name !== "")) {
      this.#symbolNames.set(symbolKey(symbol.name), this.#indexed(nameInCopies(symbol, options)));
    }
  }

  /** Renames in place, since the template's last place points at these elements. */
  addTo(target: Draft): void {
    const onPage = (page: string | undefined): string | undefined =>
      page === undefined ? target.page : this.#grouped(page);
    target.symbols.push(...this.#drawn.symbols.map((symbol) => this.#symbol(symbol)));
    target.pages.push(
      ...this.#drawn.pages.map((page) => ({ ...page, name: this.#grouped(page.name), parent: onPage(page.parent) })),
    );
    for (const element of this.#drawn.elements) {
      const { name, comment, page, next, body } = element;
      const renamed = {
        name: this.#grouped(name),
        comment: comment && this.#indexed(comment),
        page: onPage(page),
        next: next.map((link) => this.link(link)),
        body: body && this.#body(body),
      };
      target.elements.push(Object.assign(element, renamed));
    }
  }

  /** A link to a step outside the template keeps its name. */
  link(name: string): string {
    return this.#elementNames.has(symbolKey(name)) ? this.#grouped(name) : this.#indexed(name);
  }

  #body(body: ChartBody): ChartBody {
    if (typeof body === "string") return this.#renamedIn(body);
    return { ...body, symbols: body.symbols.map((symbol) => this.#symbol(symbol)) };
  }

  #symbol<Symbol extends ChartSymbol>(symbol: Symbol): Symbol {
    const { name, expression, initialValue, contents, comment } = symbol;
    return {
      ...symbol,
      name: this.#symbolNames.get(symbolKey(name)) ?? name,
      expression: /^\d+$/.test(expression)
        ? addressInCopy(symbol, this.#index - 1, this.#options, invalidChart)
        : this.#renamedIn(expression),
      initialValue: initialValue && this.#renamedIn(initialValue),
      contents: contents?.map((line) => this.#renamedIn(line)),
      comment: this.#indexed(comment),
    };
  }

  #renamedIn(il: string): string {
    return il.replace(
      WORD,
      (word) => this.#symbolNames.get(symbolKey(word)) ?? (/^(["']|T#)/i.test(word) ? word : this.#indexed(word)),
    );
  }

  #grouped(name: string): string {
    return this.#indexed(this.#options.prefix ? `${this.#options.prefix}.${name}` : name);
  }

  #indexed(text: string): string {
    return text.replaceAll("#", String(this.#index));
  }
}
