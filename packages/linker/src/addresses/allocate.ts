import type { DynamicKind, PcdSymbol, SymbolType } from "@pcd-sdk/core";
import { sizeOf, typeOfKind } from "@pcd-sdk/core/internal";
import type { Findings } from "../findings.ts";
import { dynamicRange, isDynamicKind, kindOf, type Settings } from "../settings/settings.ts";
import type { Unit, UnitSymbol } from "../unit.ts";
import type { AddressSet } from "./address-set.ts";

type Kind = DynamicKind | SymbolType;

/** Gives each dynamic symbol its previous address or else the lowest free one, in link order. */
export function allocate(
  units: readonly Unit[],
  previous: ReadonlyMap<UnitSymbol, PcdSymbol>,
  used: AddressSet,
  settings: Settings,
  findings: Findings,
): void {
  const symbols = units.flatMap((unit) => unit.symbols).filter(({ source }) => source.dynamic);
  keepPrevious(previous, used, settings);
  for (const [kind, unplaced] of placeTheRest(symbols, used, settings))
    reportOverflow(kind, unplaced, used, settings, findings);
  for (const [{ address, source }, before] of previous) {
    if (address === undefined || address === before.address) continue;
    const message = `${source.name} moves from ${before.type} ${before.address} to ${before.type} ${address}`;
    const advice =
      "Its old place is taken, too small or out of range. Its retained value and any tag list do not follow.";
    findings.add("link/address-moved", message, source.position, advice);
  }
}

function kindOfSymbol({ source }: UnitSymbol): Kind {
  return kindOf(source.type ?? "R", source.ram);
}

function keepPrevious(previous: ReadonlyMap<UnitSymbol, PcdSymbol>, used: AddressSet, settings: Settings): void {
  // An array that has grown must not push its neighbour away.
  const hasGrown = ([symbol, before]: [UnitSymbol, PcdSymbol]): number =>
    Number(sizeOf(symbol.source) > sizeOf(before));
  for (const [symbol, { address = 0 }] of [...previous].sort((a, b) => hasGrown(a) - hasGrown(b))) {
    const kind = kindOfSymbol(symbol);
    const size = sizeOf(symbol.source);
    const { first, last } = dynamicRange(settings, kind);
    if (address < first || address + size - 1 > last || used.hasAny(typeOfKind(kind), address, size)) continue;
    symbol.address = address;
    used.add(typeOfKind(kind), address, size);
  }
}

/** Returns the symbols for which there is no room. */
function placeTheRest(symbols: readonly UnitSymbol[], used: AddressSet, settings: Settings): Map<Kind, UnitSymbol[]> {
  const unplaced = new Map<Kind, UnitSymbol[]>();
  // No gap of a size ever opens behind the last one that was found, so no search starts over.
  const searchFrom = new Map<string, number>();
  for (const symbol of symbols.filter(({ address }) => address === undefined)) {
    const kind = kindOfSymbol(symbol);
    const size = sizeOf(symbol.source);
    const { first, last } = dynamicRange(settings, kind);
    const search = `${kind} ${size}`;
    symbol.address = used.findGap(typeOfKind(kind), { first: searchFrom.get(search) ?? first, last }, size);
    searchFrom.set(search, symbol.address ?? last + 1);
    if (symbol.address !== undefined) used.add(typeOfKind(kind), symbol.address, size);
    else if (unplaced.has(kind)) unplaced.get(kind)?.push(symbol);
    else unplaced.set(kind, [symbol]);
  }
  return unplaced;
}

function reportOverflow(
  kind: Kind,
  unplaced: readonly UnitSymbol[],
  used: AddressSet,
  settings: Settings,
  findings: Findings,
): void {
  const [{ source } = { source: undefined }] = unplaced;
  if (!source) return;
  const range = dynamicRange(settings, kind);
  const needed = unplaced.reduce((sum, symbol) => sum + sizeOf(symbol.source), 0);
  const shortfall = needed - used.countFree(typeOfKind(kind), range);
  const subject = unplaced.length > 1 ? `${source.name} and ${unplaced.length - 1} more` : source.name;
  const where = `The dynamic range ${kind} ${range.first}..${range.last}`;
  const message =
    shortfall > 0
      ? `${where} is ${shortfall} address(es) short: there is no room for ${subject}`
      : `${where} has no ${sizeOf(source)} free addresses in a row: there is no room for ${subject}`;
  const remedy = kind === "T" ? "Raise the last timer" : "Widen the range";
  const advice = isDynamicKind(kind) ? `${remedy} in the build options.` : "The CPU has no more.";
  findings.add("link/dynamic-overflow", message, source.position, advice);
}
