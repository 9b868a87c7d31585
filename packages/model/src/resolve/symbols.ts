import { checkOptions, type PcdSymbol } from "@pcd-sdk/core";
import type { CatalogOptions } from "@pcd-sdk/device-catalog";
import type { Device, RioStation } from "../types/device.ts";
import { type FittedModule, fittedModules, mappingsOf, type NamedMapping } from "./mappings.ts";

/**
 * The public symbols that a device's configuration adds to its program: for each mapping the array
 * `S.IO.Slot0.DigitalInput` and its elements `IO.Slot0.DigitalInput0`, and the same below `RIO.<name>` for RIO stations.
 */
export function createDeviceSymbols(device: Device, options: CatalogOptions = {}): PcdSymbol[] {
  checkOptions(options, ["catalog"]);
  const mapped = fittedModules(device, options).flatMap((module) =>
    mappingsOf(module).flatMap((mapping) => mappingSymbols(module, mapping)),
  );
  const lost = (device.rioStations ?? []).map(
    (rio): PcdSymbol => ({
      name: lostSymbol(rio),
      type: "F",
      dynamic: true,
      scope: "public",
      comment: `${rio.name} does not answer`,
    }),
  );
  return [...mapped, ...lost];
}

export function lostSymbol(rio: RioStation): string {
  return `S.RIO.${rio.name}.Lost`;
}

function mappingSymbols({ config, entry }: FittedModule, mapping: NamedMapping): PcdSymbol[] {
  const { symbol, type, count, address, signal, direction } = mapping;
  const place = `${entry.type} in slot ${config.slot}`;
  const array: PcdSymbol = {
    name: symbol,
    type,
    ...(address === undefined ? { dynamic: true } : { address }),
    count,
    scope: "public",
    comment: `The ${signal} ${direction}s of ${place}`,
  };
  const elements = mapping.elements.map(
    ({ name, offset }): PcdSymbol => ({
      name,
      expression: `${symbol}+${offset}`,
      scope: "public",
      comment: `${place}, ${signal} ${direction} ${offset}`,
    }),
  );
  return [array, ...elements];
}
