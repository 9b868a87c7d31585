import type { CatalogOptions } from "../catalog.ts";
import type { Currents, Module } from "../entries.ts";
import { layOutRack, type Rack, type RackConfig, type RackUnit } from "./layout.ts";

/** The load on one bus of a supply, in mA. */
export interface BusLoad {
  /** Absent if the catalogue does not know it. */
  readonly availableMa?: number;
  /** The sum of the known draws. */
  readonly usedMa: number;
  /** The types whose draw is unknown and so missing from `usedMa`. */
  readonly unknown: readonly string[];
  readonly status: "ok" | "overload" | "unknown";
}

/** A supply and the modules that it feeds: those of its own unit and of the passive holders after it. */
export interface SupplyBudget {
  /** The type of the feeding unit. */
  readonly type: string;
  /** 0 for the CPU, 1 for the first holder. */
  readonly unit: number;
  readonly slots: readonly number[];
  readonly v5: BusLoad;
  readonly vPlus: BusLoad;
}

type Consumer = Pick<Module, "type" | "draw">;

export const BUSES = [
  ["v5", "+5 V"],
  ["vPlus", "V+"],
] as const;

/** The load on the +5 V and V+ buses of each supply of a station. */
export function powerBudget(config: RackConfig, options?: CatalogOptions): SupplyBudget[] {
  return budgetOf(layOutRack(config, options));
}

/** A load as `59 of 600 mA`, or `at least 59 of ? mA` where figures are unknown. @internal */
export function formatBusLoad({ usedMa, availableMa, unknown }: BusLoad): string {
  return `${unknown.length > 0 ? "at least " : ""}${usedMa} of ${availableMa ?? "?"} mA`;
}

export function budgetOf(rack: Rack): SupplyBudget[] {
  return rack.units.flatMap(({ entry }, unit) => {
    if (!entry.supply) return [];
    const slots = unitsFedBy(rack.units, unit).flatMap((fed) => fed.slots);
    const consumers: Consumer[] = slots.flatMap(({ module, card }) => [module ?? [], card ?? []].flat());
    if (unit === 0)
      consumers.push(...rack.cards.map(({ card }) => card), ...rack.unplaced.map((type) => ({ type, draw: {} })));
    const v5 = busLoad("v5", entry.supply, consumers);
    const vPlus = busLoad("vPlus", entry.supply, consumers);
    return [{ type: entry.type, unit, slots: slots.map(({ slot }) => slot), v5, vPlus }];
  });
}

function unitsFedBy(units: readonly RackUnit[], first: number): RackUnit[] {
  const next = units.findIndex(({ entry }, index) => index > first && entry.supply);
  return units.slice(first, next < 0 ? undefined : next);
}

function busLoad(bus: keyof Currents, supply: Currents, consumers: readonly Consumer[]): BusLoad {
  const availableMa = supply[bus];
  const usedMa = consumers.reduce((sum, { draw }) => sum + (draw[bus] ?? 0), 0);
  const unknown = [...new Set(consumers.filter(({ draw }) => draw[bus] === undefined).map(({ type }) => type))];
  if (availableMa === undefined) return { usedMa, unknown, status: consumers.length > 0 ? "unknown" : "ok" };
  return {
    availableMa,
    usedMa,
    unknown,
    status: usedMa > availableMa ? "overload" : unknown.length > 0 ? "unknown" : "ok",
  };
}
