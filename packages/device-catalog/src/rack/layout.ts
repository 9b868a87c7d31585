import { type Code, type JsonPath, PcdError, requireInteger, suggest } from "@pcd-sdk/core";
import { CATALOG, type CatalogOptions, findEntry, findModule } from "../catalog.ts";
import type { Cpu, Holder, Module, Rio } from "../entries.ts";

/** A module in an I/O slot. */
export interface RackModule {
  /** Counted from 0 through the CPU and all holders. */
  readonly slot: number;
  readonly type: string;
  /** The PCD7 interface card on a communication module. */
  readonly card?: string;
  /** The texts of its label, one for each channel: digital ones by address, analogue inputs before outputs. */
  readonly labels?: readonly string[];
}

/** A PCD7 card in a socket of the CPU. */
export interface RackCard {
  /** `A`, `A1`, `A2`, `M1` or `M2`. */
  readonly socket: string;
  readonly type: string;
}

/** The hardware of one station, by catalogue types. A device of a project has this shape. */
export interface RackConfig {
  /** The CPU, or the head of a RIO station. */
  readonly cpu: string;
  /** In the order of the chain. */
  readonly holders?: readonly string[];
  readonly modules?: readonly RackModule[];
  readonly cards?: readonly RackCard[];
}

/** An I/O slot and what is in it. */
export interface RackSlot {
  readonly slot: number;
  /** The first of its 16 addresses. */
  readonly base: number;
  readonly module?: Module;
  readonly card?: Module;
  readonly labels?: readonly string[];
  /** The wide module of the slot before, which covers this one too. */
  readonly coveredBy?: Module;
}

/** The CPU, RIO head or a holder, with its slots. */
export interface RackUnit {
  readonly entry: Cpu | Rio | Holder;
  readonly slots: readonly RackSlot[];
}

/** A configuration with its types looked up and its modules placed. */
export interface Rack {
  readonly head: Cpu | Rio;
  readonly units: readonly RackUnit[];
  readonly cards: readonly { readonly socket: string; readonly card: Module }[];
  /** The types that are unknown or have no place. `checkRack` says why. */
  readonly unplaced: readonly string[];
}

export interface Problem {
  readonly code: Code;
  readonly path: JsonPath;
  readonly message: string;
}

export const ADDRESSES_PER_SLOT = 16;
export const MOST_SLOTS = 64;

/** The first I/O address of a slot. @internal */
export function baseAddress(slot: number): number {
  return requireInteger("The slot", slot, 0, MOST_SLOTS - 1) * ADDRESSES_PER_SLOT;
}

/** Places the modules of a configuration. Throws `catalog/unknown-type` if the CPU is not in the catalogue. */
export function layOutRack(config: RackConfig, options: CatalogOptions = {}): Rack {
  const head = findHead(config, options);
  if (!head) throw new PcdError("catalog/unknown-type", unknownType(config.cpu, "CPU or RIO", options));
  return arrange(head, config, options).rack;
}

export function findHead(config: RackConfig, options: CatalogOptions): Cpu | Rio | undefined {
  if (typeof config?.cpu !== "string") throw new PcdError("core/invalid-argument", "A rack needs the type of its cpu");
  const entry = findEntry(config.cpu, options);
  return entry?.kind === "cpu" || entry?.kind === "rio" ? entry : undefined;
}

export function unknownType(type: string, what: string, options: CatalogOptions): string {
  const entry = findEntry(type, options);
  if (entry) return `${entry.type} is not a ${what}: ${entry.description}`;
  const types = (options.catalog ?? CATALOG).map((candidate) => candidate.type);
  const near =
    types.findLast((candidate) => candidate.endsWith(`.${String(type).toUpperCase()}`)) ?? suggest(String(type), types);
  return `The catalogue has no ${what} ${type}${near ? `. Did you mean ${near}?` : ""}`;
}

/** The rack, and why each of its unplaced parts is so. */
export function arrange(
  head: Cpu | Rio,
  config: RackConfig,
  options: CatalogOptions,
): { rack: Rack; problems: Problem[] } {
  const problems: Problem[] = [];
  const unplaced: string[] = [];
  const refuse = (type: string, code: Code, path: JsonPath, message: string): [] => {
    unplaced.push(type);
    problems.push({ code, path, message });
    return [];
  };
  const lookUp = (type: string, path: JsonPath): Module[] => {
    const module = findModule(type, options);
    return module ? [module] : refuse(type, "catalog/unknown-type", path, unknownType(type, "module", options));
  };

  const holders = (config.holders ?? []).flatMap((type, index) => {
    const entry = findEntry(type, options);
    return entry?.kind === "holder"
      ? [entry]
      : refuse(type, "catalog/unknown-type", ["holders", index], unknownType(type, "holder", options));
  });
  const entries = [head, ...holders];
  const slotCount = entries.reduce((sum, entry) => sum + entry.slots, 0);
  const slots = Array.from({ length: slotCount }, (_, slot): RackSlot => ({ slot, base: slot * ADDRESSES_PER_SLOT }));

  for (const [index, { slot, type, card: cardType, labels }] of (config.modules ?? []).entries()) {
    const [module] = lookUp(type, ["modules", index, "type"]);
    if (!module) continue;
    const obstacle = obstacleTo(module, slot, slots);
    if (obstacle) {
      refuse(type, obstacle.code, ["modules", index, "slot"], obstacle.message);
      continue;
    }
    const [card] = cardType === undefined ? [] : lookUp(cardType, ["modules", index, "card"]);
    for (const free of slots.slice(slot, slot + (module.width ?? 1))) {
      slots[free.slot] = free.slot === slot ? { ...free, module, card, labels } : { ...free, coveredBy: module };
    }
  }

  const cards = (config.cards ?? []).flatMap(({ socket, type }, index) =>
    lookUp(type, ["cards", index, "type"]).map((card) => ({ socket, card })),
  );
  const units = entries.map((entry) => ({ entry, slots: slots.splice(0, entry.slots) }));
  return { rack: { head, units, cards, unplaced }, problems };
}

function obstacleTo(module: Module, first: number, slots: readonly RackSlot[]): Omit<Problem, "path"> | undefined {
  for (let offset = 0; offset < (module.width ?? 1); offset++) {
    const slot = slots[first + offset];
    const occupant = slot?.module ?? slot?.coveredBy;
    if (!slot) {
      const message = `${module.type} needs slot ${first + offset}, but the CPU and its holders have ${slots.length} slots, counted from 0`;
      return { code: "catalog/does-not-fit", message };
    }
    if (occupant) return { code: "catalog/slot-taken", message: `Slot ${slot.slot} already holds ${occupant.type}` };
  }
  return undefined;
}
