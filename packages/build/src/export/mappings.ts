import { type PcdSymbol, symbolKey } from "@pcd-sdk/core";
import type { CatalogOptions } from "@pcd-sdk/device-catalog";
import type { Program } from "@pcd-sdk/isa";
import { createDeviceSymbols, type Device, type ModuleMapping, type SlotModule } from "@pcd-sdk/model";

/** The device with each media mapping at the address that it has in the program. PG5 makes the symbols itself. */
export function fixMappings(device: Device, program: Program): Device {
  const addresses = publicAddresses(program);
  const fixModule = (module: SlotModule): SlotModule => {
    const mappings = program.device?.modules?.find(({ slot }) => slot === module.slot)?.mappings ?? [];
    const written: ModuleMapping = typeof module.mapping === "object" ? module.mapping : {};
    const fixed = mappings.map(({ direction, symbol }) => {
      const key = `${direction}s` as const;
      return [key, { ...written[key], address: addresses.get(symbolKey(symbol)) }];
    });
    return fixed.length > 0 ? { ...module, mapping: Object.fromEntries(fixed) } : module;
  };
  return { ...device, modules: device.modules?.map(fixModule) };
}

/** The symbols of the RIO stations, which PG5's project files cannot hold, with their addresses in the program. */
export function remoteSymbols(device: Device, program: Program, options: CatalogOptions): PcdSymbol[] {
  const addresses = publicAddresses(program);
  return createDeviceSymbols({ ...device, modules: [] }, options).map(({ dynamic, ...symbol }) =>
    dynamic ? { ...symbol, address: addresses.get(symbolKey(symbol.name)) } : symbol,
  );
}

function publicAddresses({ symbols }: Program): Map<string, number | undefined> {
  return new Map(
    symbols.filter(({ scope }) => scope === "public").map(({ name, address }) => [symbolKey(name), address]),
  );
}
