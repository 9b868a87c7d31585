import type { JsonPath } from "@pcd-sdk/core";
import { type CatalogOptions, findModule, type Module } from "@pcd-sdk/device-catalog";
import type { ProgramMapping } from "@pcd-sdk/isa";
import type { Device, MediaMap, RioStation, SlotModule } from "../types/device.ts";

export type Direction = ProgramMapping["direction"];
export const DIRECTIONS: readonly Direction[] = ["input", "output"];

/** A configured module with its catalogue entry. */
export interface FittedModule {
  readonly config: SlotModule;
  readonly entry: Module;
  /** From the device. */
  readonly path: JsonPath;
  readonly rio?: RioStation;
}

/** A mapping with the names of its single flags or registers. */
export interface NamedMapping extends ProgramMapping {
  readonly elements: readonly { readonly name: string; readonly offset: number }[];
}

/** The modules of a device and of its RIO stations, as far as the catalogue knows them. */
export function fittedModules(device: Device, options: CatalogOptions): FittedModule[] {
  const fit = (modules: readonly SlotModule[] | undefined, parent: JsonPath, rio?: RioStation): FittedModule[] =>
    (modules ?? []).flatMap((config, index) => {
      const entry = findModule(config.type, options);
      return entry ? [{ config, entry, path: [...parent, "modules", index], rio }] : [];
    });
  return [
    ...fit(device.modules, []),
    ...(device.rioStations ?? []).flatMap((rio, index) => fit(rio.modules, ["rioStations", index], rio)),
  ];
}

export function analogueChannels(entry: Module, direction: Direction): Module["analogueInputs"] {
  return direction === "input" ? entry.analogueInputs : entry.analogueOutputs;
}

/** The settings of one direction, or undefined if it is not mapped. */
export function mediaMapOf({ config, rio }: FittedModule, direction: Direction): MediaMap | undefined {
  const { mapping = rio !== undefined } = config;
  if (typeof mapping === "boolean") return mapping ? {} : undefined;
  return mapping[`${direction}s`];
}

export function mappingsOf(module: FittedModule): NamedMapping[] {
  return DIRECTIONS.flatMap((direction) => {
    const map = mediaMapOf(module, direction);
    return (map && planMapping(module, direction, map)) ?? [];
  });
}

/** The media that one direction of a module takes, or undefined if it has no channels in that direction. */
export function planMapping(
  { config, entry, rio }: FittedModule,
  direction: Direction,
  map: MediaMap,
): NamedMapping | undefined {
  const analogue = analogueChannels(entry, direction);
  const offsets = entry[`${direction}s`] ?? [];
  if (!analogue && offsets.length === 0) return undefined;
  const type = analogue ? "R" : (map.type ?? "F");
  // PG5 maps digital channels in whole bytes.
  const count = analogue?.count ?? (type === "R" ? 1 : 8 * Math.ceil((Math.max(...offsets) + 1) / 8));
  const stem = `${rio ? `RIO.${rio.name}` : "IO"}.Slot${config.slot}.${stemOf(entry, direction)}`;
  const elements = Array.from({ length: count }, (_, offset) => {
    const name = map.symbols?.[offset] || (type === "R" || offsets.includes(offset) ? `${stem}${offset}` : undefined);
    return name === undefined ? [] : [{ name, offset }];
  }).flat();
  const fixed = map.address === undefined ? {} : { address: map.address };
  return { direction, signal: analogue ? "analogue" : "digital", type, count, symbol: `S.${stem}`, ...fixed, elements };
}

/** The names are PG5's. */
function stemOf(entry: Module, direction: Direction): string {
  if (direction === "input" && entry.type === "PCD3.A810") return "StateOutput";
  return `${analogueChannels(entry, direction) ? "Analogue" : "Digital"}${direction === "input" ? "Input" : "Output"}`;
}
