import { decodeValue, isMedium, type PcdSymbol, symbolKey, tagWidth } from "@pcd-sdk/core";
import type { FirstTimeData } from "@pcd-sdk/isa";
import type { Unit, UnitSymbol } from "../unit.ts";
import type { Resolved, Resolver } from "./resolver.ts";

type Writable<T> = { -readonly [Key in keyof T]: T[Key] };

/** The first-time data of one symbol. */
export interface FirstTimeSource {
  readonly data: FirstTimeData;
  readonly origin: UnitSymbol;
}

/** The symbols that a program carries, and their first-time data. */
export interface ProgramSymbols {
  readonly symbols: readonly PcdSymbol[];
  /** Where each comes from. */
  readonly origins: readonly UnitSymbol[];
  readonly firstTimeSources: readonly FirstTimeSource[];
}

/** The name of a symbol that is local to a block or macro call, where its file has others of that name. */
export function qualifiedName({ source }: UnitSymbol): string {
  return source.owner === undefined ? source.name : `__${source.owner.replace(/[^\p{L}\d_]+/gu, "_")}.${source.name}`;
}

/** The symbols that are local to a block or macro call and have a namesake in their file. */
export function findNamesakes(unit: Unit): ReadonlySet<UnitSymbol> {
  const owned = unit.symbols.filter(({ source }) => source.owner !== undefined);
  const counts = new Map<string, number>();
  for (const { source } of owned.length > 0 ? unit.symbols : []) {
    counts.set(symbolKey(source.name), (counts.get(symbolKey(source.name)) ?? 0) + 1);
  }
  return new Set(owned.filter(({ source }) => counts.get(symbolKey(source.name)) !== 1));
}

export function collectSymbols(units: readonly Unit[], resolver: Resolver): ProgramSymbols {
  const symbols: PcdSymbol[] = [];
  const origins: UnitSymbol[] = [];
  const firstTimeSources: FirstTimeSource[] = [];
  for (const unit of units) {
    const namesakes = findNamesakes(unit);
    for (const origin of unit.symbols) {
      const { name, scope, text, firstTimeValues, position } = origin.source;
      const resolved = scope === "external" || text !== undefined ? undefined : resolver.symbol(origin);
      if (!resolved && (text === undefined || scope === "external")) continue;
      const symbol = describe(namesakes.has(origin) ? qualifiedName(origin) : name, origin, resolved);
      if (firstTimeValues && resolved && isMedium(resolved.type)) {
        const values = firstTimeValues.map((value) => resolver.number(unit, value, position));
        firstTimeSources.push({ data: { type: resolved.type, address: resolved.value, values }, origin });
        symbol.initialValues = decodeAll(values, resolved);
      }
      symbols.push(symbol);
      origins.push(origin);
    }
  }
  return { symbols, origins, firstTimeSources };
}

function describe(name: string, { source }: UnitSymbol, resolved: Resolved | undefined): Writable<PcdSymbol> {
  const symbol: Writable<PcdSymbol> = { name };
  if (resolved?.type) {
    symbol.type = resolved.type;
    symbol.address = resolved.value;
  } else {
    symbol.value = resolved ? decodeAll([resolved.value], resolved)[0] : source.text;
  }
  const format = resolved?.format ?? (resolved?.type === "R" ? "int32" : undefined);
  if (format) symbol.format = format;
  if (source.count !== undefined) symbol.count = source.count;
  if (resolved?.ram) symbol.ram = true;
  if (source.dynamic) symbol.dynamic = true;
  if (source.expression) symbol.expression = source.expression;
  if (source.comment) symbol.comment = source.comment;
  if (source.tags) symbol.tags = source.tags;
  symbol.scope = source.scope;
  symbol.file = source.position.file;
  symbol.line = source.position.line;
  return symbol;
}

function decodeAll(raw: readonly number[], { format }: Resolved): number[] {
  const tag = { type: "R", address: 0, format } as const;
  const width = raw.length % tagWidth(tag) === 0 ? tagWidth(tag) : 0;
  if (width === 0) return [...raw];
  return Array.from({ length: raw.length / width }, (_, index) => Number(decodeValue(tag, raw, index * width)));
}
