/**
 * Projects and device configurations: their types and schemas, checks, editing from code, and PG5's project files.
 *
 * @example
 * ```ts
 * import { addDevice, checkProject, createProject, saveProject } from "@pcd-sdk/model";
 *
 * const project = addDevice(createProject("School"), {
 *   name: "Boiler",
 *   cpu: "PCD3.M5540",
 *   station: 10,
 *   modules: [{ slot: 0, type: "PCD3.W340", mapping: true }],
 * });
 * if (checkProject(project).length === 0) saveProject(project, "school");
 * ```
 *
 * @module model
 */
export { type CheckIoUseOptions, checkIoUse } from "./checks/io-use.ts";
export { type CheckProjectOptions, checkProject } from "./checks/project.ts";
export { copyLibrary, type FoundLibrary, includeFolders, listLibraries } from "./disk/libraries.ts";
export { openProject, saveProject } from "./disk/open.ts";
export type { FileSystemOptions, OpenedProject, OpenProjectOptions, OpenProjectResult } from "./disk/opened-project.ts";
export { createPathResolver, type PathResolver, type ResolvedPath } from "./disk/path-resolver.ts";
export {
  addDevice,
  createProject,
  getDevice,
  removeDevice,
  setChannel,
  setFile,
  setModule,
  updateDevice,
} from "./edit.ts";
export { type ReadSelfDownloadResult, readSelfDownload } from "./pg5/self-download.ts";
export { type WritePg5ProjectOptions, type WritePg5ProjectResult, writePg5Project } from "./pg5/write-project.ts";
export { type ReadProjectResult, readProject, writeProject } from "./project-file.ts";
export { type ResolveDeviceOptions, resolveDevice } from "./resolve/device.ts";
export { createDeviceSymbols } from "./resolve/symbols.ts";
export { deviceSchema } from "./schema/device.ts";
export { createProjectJsonSchema, projectSchema } from "./schema/project.ts";
export type {
  Channel,
  ChannelBase,
  EtherChannel,
  Gateway,
  IpNode,
  Modem,
  ProfiChannel,
  SerialChannel,
} from "./types/channel.ts";
export type {
  BuildSettings,
  Device,
  MediaMap,
  MemorySettings,
  ModuleMapping,
  OnlineSettings,
  PasswordSettings,
  ProgramFile,
  RioStation,
  ScaledRange,
  SlotModule,
} from "./types/device.ts";
export { deviceFolder, programFiles } from "./types/device.ts";
export { type Library, PROJECT_FILE, type Project } from "./types/project.ts";
