import { symbolKey } from "@pcd-sdk/core";
import type { FuplaSymbol } from "../model/document.ts";
import { invalidPage } from "./invalid-page.ts";

type Row = Omit<FuplaSymbol, "id">;

function keyOf(row: Row): string {
  return row.name === "" ? ` ${row.type} ${row.expression}` : symbolKey(row.name);
}

function describe({ type, expression, count, initialValue }: Row): string {
  const parts = [type, expression, count === undefined ? "" : `[${count}]`, initialValue ? `:= ${initialValue}` : ""];
  return parts.filter((part) => part !== "").join(" ");
}

/** The symbol table of a file that is being built. Each name, and each value on a connector, gets one row. */
export class SymbolRegistry {
  readonly #byId: Map<number, FuplaSymbol>;
  readonly #byKey: Map<string, FuplaSymbol>;
  #lastId: number;

  constructor(symbols: readonly FuplaSymbol[]) {
    this.#byId = new Map(symbols.map((symbol) => [symbol.id, symbol]));
    this.#byKey = new Map(symbols.map((symbol) => [keyOf(symbol), symbol]));
    this.#lastId = symbols.reduce((last, { id }) => Math.max(last, id), 0);
  }

  get symbols(): FuplaSymbol[] {
    return [...this.#byId.values()];
  }

  find(name: string): FuplaSymbol | undefined {
    return this.#byKey.get(symbolKey(name));
  }

  /** The id of a symbol, which is added if it is new. A definition takes the place of an external of its name. */
  use(row: Row): number {
    const known = this.#byKey.get(keyOf(row));
    if (!known) return this.#store({ ...row, id: ++this.#lastId });
    const hasExternal = known.scope === "external" || row.scope === "external";
    const agrees = hasExternal
      ? known.type === row.type || known.type === "" || row.type === ""
      : describe(known) === describe(row);
    if (!agrees) throw invalidPage(`${row.name} is defined both as ${describe(known)} and as ${describe(row)}`);
    return known.scope === "external" && row.scope !== "external" ? this.#store({ ...row, id: known.id }) : known.id;
  }

  #store(symbol: FuplaSymbol): number {
    this.#byId.set(symbol.id, symbol);
    this.#byKey.set(keyOf(symbol), symbol);
    return symbol.id;
  }
}
