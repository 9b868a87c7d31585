import type { DeviceBuild, ProjectBuild } from "@pcd-sdk/build";
import type { Diagnostic, Encoding } from "@pcd-sdk/core";
import type { Catalog } from "@pcd-sdk/device-catalog";
import { type CrossReference, createCrossReference } from "@pcd-sdk/linker";
import type { Device } from "@pcd-sdk/model";
import { DocumentedFiles, type NameFile } from "./files.ts";
import { indexBuiltSymbols, indexDeclaredSymbols, type SymbolIndex } from "./symbol-index.ts";

/** All that the pages about one device are made from. */
export interface DocumentedDevice {
  readonly build: DeviceBuild;
  /** Absent for loose sources. */
  readonly configuration?: Device;
  readonly catalog?: Catalog;
  /** Absent if the device does not build. */
  readonly crossReference?: CrossReference;
  /** Its own, and those of the project as a whole. */
  readonly diagnostics: readonly Diagnostic[];
  readonly files: DocumentedFiles;
  readonly symbols: SymbolIndex;
  readonly nameFile: NameFile;
}

export function documentDevice(
  { project, catalog, devices, diagnostics: all }: ProjectBuild,
  build: DeviceBuild,
  nameFile: NameFile,
  givenEncoding: Encoding | undefined,
): DocumentedDevice {
  const configuration = project?.devices.find(({ name }) => name === build.name);
  const encoding = configuration?.build?.encoding ?? givenEncoding;
  const files = new DocumentedFiles(build.sources, nameFile, encoding);
  const crossReference = build.ok ? createCrossReference(build.program) : undefined;
  const symbols = crossReference
    ? indexBuiltSymbols(crossReference, nameFile)
    : indexDeclaredSymbols(files.all, nameFile, encoding);
  const ofDevices = new Set(devices.flatMap((device) => device.diagnostics));
  const diagnostics = [...all.filter((finding) => !ofDevices.has(finding)), ...build.diagnostics];
  return { build, configuration, catalog, crossReference, diagnostics, files, symbols, nameFile };
}
