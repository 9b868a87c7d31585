import { checkOptions } from "@pcd-sdk/core";
import { ANALOGUE_MODULES } from "./data/analogue.ts";
import { COMMUNICATION_MODULES } from "./data/communication.ts";
import { COUNTING_MODULES } from "./data/counting.ts";
import { CPUS } from "./data/cpus.ts";
import { DIGITAL_MODULES } from "./data/digital.ts";
import { HOLDERS, RIOS } from "./data/holders.ts";
import { MEMORY_MODULES } from "./data/memory.ts";
import type { CatalogEntry, Cpu, Module } from "./entries.ts";

/** A list of hardware. Of two entries with one type, the later counts. */
export type Catalog = readonly CatalogEntry[];

/** The built-in hardware. Add your own with `[...CATALOG, ...entries]`. */
export const CATALOG: Catalog = [
  ...CPUS,
  ...HOLDERS,
  ...RIOS,
  ...DIGITAL_MODULES,
  ...ANALOGUE_MODULES,
  ...COUNTING_MODULES,
  ...COMMUNICATION_MODULES,
  ...MEMORY_MODULES,
];

/** Options of everything that looks hardware up. */
export interface CatalogOptions {
  /** Default: {@link CATALOG}. */
  readonly catalog?: Catalog;
}

/** The form in which types are compared: `PCD3.E110`, `pcd3e110` and `PCD3 E110` are one. */
function typeKey(type: string): string {
  return String(type)
    .toUpperCase()
    .replace(/[^A-Z0-9]/g, "");
}

const entryKeys = new WeakMap<CatalogEntry, string>();

/** Remembered, because checking a large project looks up thousands of types. */
function keyOf(entry: CatalogEntry): string {
  const key = entryKeys.get(entry) ?? typeKey(entry.type);
  entryKeys.set(entry, key);
  return key;
}

/** The entry of a type, written in any letter case and with or without the dot. */
export function findEntry(type: string, options: CatalogOptions = {}): CatalogEntry | undefined {
  checkOptions(options, ["catalog"]);
  const { catalog = CATALOG } = options;
  const key = typeKey(type);
  return catalog.findLast((entry) => keyOf(entry) === key);
}

/** The CPU of a type, with its limits. */
export function findCpu(type: string, options?: CatalogOptions): Cpu | undefined {
  const entry = findEntry(type, options);
  return entry?.kind === "cpu" ? entry : undefined;
}

/** The module or card of a type. */
export function findModule(type: string, options?: CatalogOptions): Module | undefined {
  const entry = findEntry(type, options);
  return entry !== undefined && "draw" in entry ? entry : undefined;
}

/** The entries whose type, kind or description hold every word of the query. */
export function searchCatalog(query: string, options: CatalogOptions = {}): CatalogEntry[] {
  checkOptions(options, ["catalog"]);
  const { catalog = CATALOG } = options;
  const words = String(query).toLowerCase().split(/\s+/);
  const current = new Map(catalog.map((entry) => [keyOf(entry), entry]));
  return [...current].flatMap(([key, entry]) => {
    const text = `${entry.type} ${key} ${entry.kind} ${entry.description}`.toLowerCase();
    return words.every((word) => containsWord(text, word)) ? [entry] : [];
  });
}

/** A bare number must stand alone, so that `16 inputs` does not find the 8 inputs of an E116. */
function containsWord(text: string, word: string): boolean {
  return /^\d{1,2}$/.test(word) ? text.split(/[ ,;]+/).includes(word) : text.includes(word);
}
