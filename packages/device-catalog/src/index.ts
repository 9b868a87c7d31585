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
 * @module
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
