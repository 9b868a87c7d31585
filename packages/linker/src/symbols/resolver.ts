import { type PcdSymbol, type Position, type SymbolType, suggest, symbolKey, type ValueFormat } from "@pcd-sdk/core";
import { toTicks } from "@pcd-sdk/core/internal";
import type { LinkValue } from "@pcd-sdk/isa";
import { applyOperator, typeOfResult } from "@pcd-sdk/symbols/syntax";
import type { Findings } from "../findings.ts";
import type { Settings } from "../settings/settings.ts";
import type { Unit, UnitSymbol } from "../unit.ts";

/** A worked-out value. */
export interface Resolved {
  readonly value: number;
  readonly type?: SymbolType | undefined;
  readonly format?: ValueFormat | undefined;
  readonly ram?: boolean | undefined;
  /** The dynamic symbol that it depends on. */
  readonly root?: UnitSymbol | undefined;
  /** It comes from a `T#` time, and counts in the time base. */
  readonly isTicks?: boolean;
}

const DEEPEST_REFERENCE = 1000;
const MOST_SUGGESTIONS = 20;
const BEING_RESOLVED = Symbol("being resolved");
const NO_FLOAT_ARITHMETIC = "A float cannot be calculated with";

function isFloat({ type, format }: Resolved): boolean {
  return !type && (format === "ffp" || format === "ieee");
}

/**
 * Works out values and symbols, each symbol once. A dynamic symbol that is not placed yet counts as address 0. Where
 * there is no value, it reports why and returns undefined.
 */
export class Resolver {
  readonly #settings: Settings;
  readonly #system: ReadonlyMap<string, PcdSymbol>;
  readonly #units: readonly Unit[];
  readonly #findings: Findings;
  readonly #results: (Resolved | typeof BEING_RESOLVED | null | undefined)[];
  #depth = 0;
  #suggestions = 0;

  constructor(units: readonly Unit[], settings: Settings, system: readonly PcdSymbol[], findings: Findings) {
    this.#units = units;
    this.#settings = settings;
    this.#system = new Map(system.map((symbol) => [symbolKey(symbol.name), symbol]));
    this.#findings = findings;
    this.#results = new Array(units.reduce((count, unit) => count + unit.symbols.length, 0));
  }

  value(unit: Unit, value: LinkValue, at: Position): Resolved | undefined {
    if (typeof value === "number") return { value };
    if (this.#depth >= DEEPEST_REFERENCE) {
      this.#findings.add(
        "link/circular-definition",
        `Symbols refer to each other more than ${DEEPEST_REFERENCE} deep`,
        at,
      );
      return undefined;
    }
    this.#depth++;
    const resolved = this.#compute(unit, value, at);
    this.#depth--;
    return resolved;
  }

  /** For a value that ends up as data, such as an element of a DB. */
  number(unit: Unit, value: LinkValue, at: Position): number {
    if (typeof value === "number") return value;
    const resolved = this.value(unit, value, at);
    if (resolved?.root) resolved.root.isAddressTaken = true;
    return resolved?.value ?? 0;
  }

  symbol(symbol: UnitSymbol): Resolved | undefined {
    const known = this.#results[symbol.id];
    if (known === BEING_RESOLVED) {
      this.#findings.add(
        "link/circular-definition",
        `${symbol.source.name} is defined by itself`,
        symbol.source.position,
      );
      return undefined;
    }
    if (known !== undefined) return known ?? undefined;
    this.#results[symbol.id] = BEING_RESOLVED;
    const resolved = symbol.source.scope === "external" ? this.#external(symbol) : this.#defined(symbol);
    this.#results[symbol.id] = resolved ?? null;
    return resolved;
  }

  #compute(unit: Unit, value: Exclude<LinkValue, number>, at: Position): Resolved | undefined {
    switch (value.kind) {
      case "symbol": {
        const symbol = unit.symbols[value.symbol];
        const base = symbol && this.symbol(symbol);
        if (!base || value.offset === 0) return base;
        if (!isFloat(base)) return { ...base, value: (base.value + value.offset) | 0 };
        this.#findings.add("link/invalid-value", NO_FLOAT_ARITHMETIC, at);
        return undefined;
      }
      case "time":
        return { value: this.#ticks(value.milliseconds, at), isTicks: true };
      case "label":
        return { value: value.offset + (unit.sectionShifts[value.section] ?? 0) };
      case "operation":
        return this.#operation(unit, value, at);
    }
  }

  #operation(
    unit: Unit,
    { operator, ...sides }: Extract<LinkValue, { kind: "operation" }>,
    at: Position,
  ): Resolved | undefined {
    const left = this.value(unit, sides.left, at);
    const right = this.value(unit, sides.right, at);
    if (!left || !right) return undefined;
    const hasFloat = isFloat(left) || isFloat(right);
    const value = hasFloat ? undefined : applyOperator(operator, left.value, right.value);
    const root = left.root ?? right.root;
    const type = typeOfResult(operator, left.type, right.type);
    // A time that is multiplied or divided may have been converted on purpose.
    const isTicks = (operator === "+" || operator === "-") && (left.isTicks || right.isTicks);
    if (value !== undefined) return { value, type, root, isTicks };
    if (root && root.address === undefined) return { value: 0, type, root };
    this.#findings.add("link/invalid-value", hasFloat ? NO_FLOAT_ARITHMETIC : "Division by zero", at);
    return undefined;
  }

  #ticks(milliseconds: number, at: Position): number {
    const unitMs = this.#settings.timersCountMs ? 1 : this.#settings.timeBaseMs;
    const ticks = toTicks(milliseconds, unitMs);
    if (ticks >= 2 ** 31) {
      this.#findings.add("link/invalid-value", `${milliseconds} ms is too long for a time base of ${unitMs} ms`, at);
    } else if (ticks * unitMs !== milliseconds) {
      const message = `${milliseconds} ms becomes ${ticks * unitMs} ms, since the time base is ${unitMs} ms`;
      this.#findings.add("link/time-rounded", message, at);
    }
    return ticks;
  }

  #defined(symbol: UnitSymbol): Resolved | undefined {
    const { name, type, format, ram, value, dynamic, position } = symbol.source;
    if (dynamic) return { value: symbol.address ?? 0, type, format, ram, root: symbol };
    if (value === undefined) {
      this.#findings.add("link/invalid-value", `${name} is a string, and has no number`, position);
      return undefined;
    }
    const base = this.value(symbol.unit, value, position);
    if (!base) return undefined;
    const inherited = type === undefined || type === base.type ? base : undefined;
    return {
      value: base.value,
      type: type ?? base.type,
      format: format ?? inherited?.format,
      ram: ram ?? inherited?.ram,
      root: base.root,
    };
  }

  #external({ source, definition }: UnitSymbol): Resolved | undefined {
    const { name, type, position } = source;
    const system = definition ? undefined : this.#system.get(symbolKey(name));
    if (!definition && !system) {
      this.#findings.add("link/undefined-external", `No file makes ${name} public`, position, this.#adviceOn(name));
      return undefined;
    }
    const resolved = definition
      ? this.symbol(definition)
      : { value: Number(system?.address ?? system?.value), type: system?.type };
    if (!resolved || type === undefined || type === resolved.type) return resolved;
    if (type === "K" && resolved.type === undefined) return resolved;
    const message = `${name} is declared as ${type}, but defined as ${resolved.type ?? "a constant"}`;
    this.#findings.addClash("link/type-mismatch", message, position, definition?.source.position ?? position);
    return undefined;
  }

  #adviceOn(name: string): string | undefined {
    if (++this.#suggestions > MOST_SUGGESTIONS) return undefined;
    const symbols = this.#units.flatMap((unit) => unit.symbols);
    const local = symbols.find(({ source }) => source.scope === "local" && symbolKey(source.name) === symbolKey(name));
    if (local) return `It is local to ${local.unit.name}: define it there with PEQU.`;
    const publics = symbols.filter(({ source }) => source.scope === "public").map(({ source }) => source.name);
    const near = suggest(name, [...publics, ...Array.from(this.#system.values(), (symbol) => symbol.name)]);
    return near && `Did you mean ${near}?`;
  }
}
