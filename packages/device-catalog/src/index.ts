/**
 * Saia PCD CPUs, holders and modules as data.
 *
 * @example
 * ```ts
 * import { findCpu } from "@pcd-sdk/device-catalog";
 *
 * console.log(findCpu("PCD3.M5540")?.limits.registers); // 16384
 * ```
 *
 * @module device-catalog
 */
export { type AnalogueScale, rawToSignal, signalToRaw } from "./analogue-scale.ts";
export {
  CATALOG,
  type Catalog,
  type CatalogOptions,
  findCpu,
  findEntry,
  findModule,
  searchCatalog,
} from "./catalog.ts";
export type {
  AnalogueChannels,
  AnalogueRange,
  CatalogEntry,
  Cpu,
  CpuLimits,
  CpuMemory,
  CpuPort,
  Currents,
  EntryBase,
  EntryEvidence,
  Evidence,
  EvidenceTopic,
  Holder,
  Module,
  ModuleKind,
  Rio,
  SlotSystem,
} from "./entries.ts";
export { type Fact, listFacts } from "./facts.ts";
export { renderLabels } from "./pictures/labels.ts";
export { type RenderRackOptions, renderRack } from "./pictures/rack.ts";
export { type CheckRackOptions, checkRack } from "./rack/check.ts";
export {
  baseAddress,
  layOutRack,
  type Rack,
  type RackCard,
  type RackConfig,
  type RackModule,
  type RackSlot,
  type RackUnit,
} from "./rack/layout.ts";
export { type BusLoad, formatBusLoad, powerBudget, type SupplyBudget } from "./rack/power.ts";
