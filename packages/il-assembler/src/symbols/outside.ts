import { type PcdSymbol, symbolKey } from "@pcd-sdk/core";
import type { LinkValue } from "@pcd-sdk/isa";
import { applyOperator } from "@pcd-sdk/symbols/syntax";
import type { AssembleOptions } from "../options.ts";
import type { Place } from "../source/line.ts";
import { createEntry, type SymbolEntry, type SymbolTable } from "./table.ts";
import { floatValue, plainValue, stringValue, type Value } from "./value.ts";

const SYMBOL_FILE = /\.(sy5|rxp|txt|csv|xlsx?)$/i;

/** The symbols that a file sees without declaring them: the predefined ones, and the public ones of other files. */
export class OutsideSymbols {
  readonly #table: SymbolTable;
  readonly #predefined: ReadonlyMap<string, PcdSymbol>;
  readonly #findPublic: AssembleOptions["findPublic"];
  readonly #adopted = new Map<string, SymbolEntry>();

  constructor(table: SymbolTable, { predefined = [], findPublic }: AssembleOptions) {
    this.#table = table;
    this.#predefined = new Map(predefined.map((symbol) => [symbolKey(symbol.name), symbol]));
    this.#findPublic = findPublic;
  }

  /** The entry of an outside symbol. A public symbol becomes an external one of this file. */
  adopt(written: string, place: Place): SymbolEntry | undefined {
    const isFromRoot = written.startsWith(".");
    for (const prefix of isFromRoot ? [""] : place.line.scope.searched) {
      const key = prefix + symbolKey(isFromRoot ? written.slice(1) : written);
      const entry = this.#adopted.get(key) ?? this.#create(key, place);
      if (!entry) continue;
      this.#adopted.set(key, entry);
      return entry;
    }
    return undefined;
  }

  /**
   * For `$IFDEF`. Like PG5, it counts what the global symbol files publish but not what other sources do, which could
   * in turn depend on this file.
   */
  has(name: string): boolean {
    return this.#predefined.has(symbolKey(name)) || SYMBOL_FILE.test(this.#findPublic?.(name)?.file ?? "");
  }

  /** What another file says about an external symbol. */
  definitionOf(link: LinkValue): PcdSymbol | undefined {
    const entry = typeof link === "object" && link.kind === "symbol" ? this.#table.listed[link.symbol] : undefined;
    return entry?.kind === "external"
      ? (this.#findPublic?.(entry.name) ?? this.#predefined.get(symbolKey(entry.name)))
      : undefined;
  }

  /** The symbol of another file that gives a value its type and format. */
  #aliasedBy({ link, type }: Value): PcdSymbol | undefined {
    const definition = this.definitionOf(link);
    return type === undefined || type === (definition?.type ?? "K") ? definition : undefined;
  }

  /** A value with what its own file says of an external symbol: its type, its format, and its float or string. */
  complete(value: Value, place: Place): Value {
    const definition = this.#aliasedBy(value);
    if (!definition) return value;
    const { link, type = definition.type ?? "number", format = definition.format } = value;
    const isWhole = typeof link === "object" && link.kind === "symbol" && link.offset === 0;
    const isFloat = !definition.type && (format === "ffp" || format === "ieee") && definition.value !== undefined;
    const isString = typeof definition.value === "string";
    return isWhole && (isFloat || isString) ? givenValue(definition, place) : { ...value, type, format };
  }

  /** The number behind a value, as far as the other files tell it before linking. */
  numberOf(link: LinkValue): number | undefined {
    if (typeof link === "number") return link;
    if (link.kind === "operation") {
      const left = this.numberOf(link.left);
      const right = this.numberOf(link.right);
      return left === undefined || right === undefined ? undefined : applyOperator(link.operator, left, right);
    }
    const definition = this.definitionOf(link);
    const base = definition?.dynamic ? undefined : (definition?.address ?? definition?.value);
    return typeof base === "number" && Number.isInteger(base) && "offset" in link ? base + link.offset : undefined;
  }

  predefinedNames(): string[] {
    return [...this.#predefined.values()].map(({ name }) => name);
  }

  #create(key: string, place: Place): SymbolEntry | undefined {
    const symbol = this.#findPublic?.(key);
    const given =
      symbol === undefined ? this.#predefined.get(key) : typeof symbol.value === "string" ? symbol : undefined;
    if (given) return { ...createEntry(given.name, "given", place, {}), value: givenValue(given, place) };
    if (!symbol) return undefined;
    const { name, type, format, ram } = symbol;
    const count =
      symbol.count === undefined
        ? undefined
        : ({ kind: "integer", value: symbol.count, column: place.column } as const);
    const entry = createEntry(name, "external", place, { type, format: type && format, ram, count });
    this.#table.list(entry);
    return entry;
  }
}

function givenValue({ type, address, value = 0, format, count, ram = false }: PcdSymbol, place: Place): Value {
  if (typeof value === "string") return stringValue(value);
  const isFloat = format === "ffp" || format === "ieee" || !Number.isInteger(value);
  if (!type && isFloat) return floatValue(value, format === "ieee" ? "ieee" : "ffp", place);
  return { ...plainValue((address ?? value) | 0, type), format, count, ram };
}
