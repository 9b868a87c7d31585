/* PG5's own last build of a device, which it leaves in the device's folder. */
import { PcdError, symbolKey } from "@pcd-sdk/core";
import type { Program, ProgramModule } from "@pcd-sdk/isa";
import { resolveDevice, updateDevice } from "@pcd-sdk/model";
import type { Plan, Target } from "./plan.ts";

/** The path of the device's `.pcd`. Throws `build/no-pg5-build`. */
export function findPg5Build({ opened, paths, folder }: Plan, target: Target): string {
  if (opened?.format !== "pg5") throw new PcdError("build/no-pg5-build", `${folder} is not a PG5 project`);
  const file = paths.resolve(`${target.name}.pcd`, target.folder);
  if (file.kind === "file") return file.path;
  throw new PcdError("build/no-pg5-build", `There is no ${file.name}: build the device in PG5 first`);
}

/** The program with its project's hardware, less any mapping to a symbol that this build does not have. */
export function withDevice(program: Program, { opened }: Plan, { name }: Target): Program {
  if (!opened) return program;
  const project = updateDevice(opened.project, name, { password: undefined });
  const device = resolveDevice(project, name, { catalog: opened.catalog });
  const names = new Set(program.symbols.map((symbol) => symbolKey(symbol.name)));
  const placed = (module: ProgramModule): ProgramModule => ({
    ...module,
    mappings: module.mappings.filter(({ address, symbol }) => address !== undefined || names.has(symbolKey(symbol))),
  });
  const rioStations = device.rioStations?.map((station) => ({ ...station, modules: station.modules.map(placed) }));
  return { ...program, device: { ...device, modules: device.modules?.map(placed), rioStations } };
}
