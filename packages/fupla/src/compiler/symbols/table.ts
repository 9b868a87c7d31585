import { type GeneratedLine, type PcdSymbol, symbolKey, type ValueFormat } from "@pcd-sdk/core";
import { evaluateExpression } from "@pcd-sdk/symbols/syntax";
import type { FuplaSymbol } from "../../model/document.ts";
import type { Report } from "../report.ts";
import { findSymbolFault, parseValue } from "./check.ts";
import { typeOfExpression } from "./expression-type.ts";
import { fromRoot, type Operand, spellName } from "./operand.ts";

const MAX_DEFINITION_DEPTH = 100;
const FORMATS: Readonly<Record<string, Operand["format"]>> = { FLOAT: "float", IEEE: "ieee", DOUBLE: "double" };

/** The symbols of a page file, as operands. */
export class SymbolTable {
  readonly symbols: readonly FuplaSymbol[];
  /** The ids that pages and blocks have asked for. */
  readonly used: Set<number> = new Set();
  readonly #byId = new Map<number, FuplaSymbol>();
  readonly #byName = new Map<string, FuplaSymbol>();
  readonly #operands = new Map<FuplaSymbol, Operand | undefined>();
  readonly #report: Report;
  readonly #findExternal: ((name: string) => PcdSymbol | undefined) | undefined;

  constructor(symbols: readonly FuplaSymbol[], report: Report, findExternal?: (name: string) => PcdSymbol | undefined) {
    this.symbols = symbols;
    this.#report = report;
    this.#findExternal = findExternal;
    for (const symbol of symbols) {
      this.#byId.set(symbol.id, symbol);
      const key = symbolKey(symbol.name);
      if (symbol.scope !== "external" || !this.#byName.has(key)) this.#byName.set(key, symbol);
    }
  }

  byId(id: number): FuplaSymbol | undefined {
    return this.#byId.get(id);
  }

  byName(name: string): FuplaSymbol | undefined {
    return this.#byName.get(symbolKey(fromRoot(name)));
  }

  /** The operand of a symbol that is used at `place`. Reports it there if it has none. */
  use(id: number, place: GeneratedLine): Operand | undefined {
    const symbol = this.#byId.get(id);
    this.used.add(id);
    const operand = symbol && this.operand(symbol);
    if (operand === undefined) {
      const name = JSON.stringify(symbol?.name || symbol?.expression || `#${id}`);
      const fault = symbol ? findSymbolFault(symbol) : "the file does not define it";
      this.#report.add("fupla/unusable-symbol", place, `symbol ${name} cannot be used: ${fault}`);
    }
    return operand;
  }

  /** Absent for a faulty symbol. */
  operand(symbol: FuplaSymbol, depth = 0): Operand | undefined {
    if (!this.#operands.has(symbol)) {
      // Stands in while the expression is evaluated, in case it names this symbol.
      this.#operands.set(symbol, { text: symbol.name, type: undefined });
      this.#operands.set(symbol, findSymbolFault(symbol) === undefined ? this.#resolve(symbol, depth) : undefined);
    }
    return this.#operands.get(symbol);
  }

  #resolve(symbol: FuplaSymbol, depth: number): Operand {
    const [word = "", qualifier = ""] = symbol.type.split(" ");
    const name = spellName(symbol.name);
    const declared = { text: name, type: word || undefined, format: FORMATS[qualifier], count: symbol.count };
    if (symbol.scope === "external" && symbol.name !== "") {
      const own = this.byName(symbol.name);
      return (own?.scope !== "external" && this.#named(symbol.name, depth + 1)) || this.#external(declared);
    }
    const written = symbol.expression.trim();
    const expression = parseValue(written);
    if (expression === undefined) return { ...declared, isDynamic: true };
    if (isParameter(written)) return { ...declared, text: written.replace(/\s/g, ""), isParameter: true };

    const lookUp = (used: string): Operand | undefined => this.#named(used, depth + 1);
    const inherited = typeOfExpression(expression, lookUp);
    const known = evaluateExpression(expression, (used) => {
      const { value, type, format } = lookUp(used) ?? {};
      return value === undefined ? undefined : { value, format: type === "K" && format ? "ffp" : undefined };
    });
    const type = declared.type ?? inherited.type;
    const needsType = type !== "K" && inherited.type === "K";
    return {
      text: name || (needsType ? `${type} ${written}` : written),
      type,
      format: declared.format ?? (type === inherited.type ? inherited.format : undefined),
      value: known?.value,
      count: symbol.count,
      isOpaque: inherited.isOpaque,
    };
  }

  #named(name: string, depth: number): Operand | undefined {
    const symbol = this.byName(name);
    if (symbol === undefined) return this.#external({ text: name, type: undefined });
    return depth > MAX_DEFINITION_DEPTH ? undefined : this.operand(symbol, depth);
  }

  #external(declared: Operand): Operand {
    const found = this.#findExternal?.(fromRoot(declared.text));
    if (found === undefined) return { ...declared, isOpaque: true };
    // A time has neither a type nor, before linking, a value.
    const isConstant = found.value !== undefined || (declared.type === undefined && found.expression === undefined);
    const type = found.type ?? (isConstant ? "K" : declared.type);
    const number = found.type === "K" ? found.address : found.value;
    const value = typeof number === "number" ? number : undefined;
    return { ...declared, type, value, format: declared.format ?? formatOf(found.format) };
  }
}

function formatOf(format: ValueFormat | undefined): Operand["format"] {
  return format === "ffp" ? "float" : FORMATS[format?.toUpperCase() ?? ""];
}

/** Whether an expression is an FB parameter, such as `=1`. */
function isParameter(expression: string): boolean {
  return /^\s*=\s*\d+\s*$/.test(expression);
}
