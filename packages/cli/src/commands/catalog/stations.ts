import { PcdError } from "@pcd-sdk/core";
import type { Catalog, RackConfig } from "@pcd-sdk/device-catalog";
import type { Command } from "commander";
import type { CliContext } from "../../context.ts";
import { withLibraryPath } from "../../load-program.ts";

export interface StationOptions {
  readonly device?: string;
  readonly libraryPath?: string[];
}

/** A device or one of its RIO stations. */
export interface Station {
  readonly name: string;
  readonly rack: RackConfig;
  readonly catalog: Catalog;
}

export function withStationOptions(command: Command): Command {
  return withLibraryPath(command.option("--device <name>", "only this device of the project"));
}

/** The stations of a project, or undefined after reporting why it does not open. */
export async function openStations(
  path: string,
  options: StationOptions,
  { output, fileSystem }: CliContext,
): Promise<Station[] | undefined> {
  const { getDevice, openProject } = await import("@pcd-sdk/model");
  const opened = openProject(path, { fileSystem, libraryPaths: options.libraryPath });
  output.report(opened.diagnostics);
  if (!opened.ok) return undefined;
  const { project, catalog } = opened;
  const devices = options.device === undefined ? project.devices : [getDevice(project, options.device)];
  if (devices.length === 0) throw new PcdError("model/unknown-device", `The project ${project.name} has no devices`);
  return devices.flatMap((device) => [
    { name: device.name, rack: device, catalog },
    ...(device.rioStations ?? []).map((rio) => ({
      name: `${device.name}.${rio.name}`,
      rack: { ...rio, cpu: rio.type },
      catalog,
    })),
  ]);
}
