/**
 * Builds IL, Fupla pages, Graftec charts and symbol tables into a program for a Saia PCD.
 *
 * @example
 * ```ts
 * import { buildSources } from "@pcd-sdk/build";
 * import { renderDiagnostics } from "@pcd-sdk/core";
 *
 * const result = buildSources({ "main.src": "COB 0\n 0\n STH I 0\n OUT O 32\nECOB" });
 * if (!result.ok) console.error(renderDiagnostics(result.diagnostics));
 * ```
 *
 * @module build
 */
export { backUpProject, restoreProject } from "./backup/backup.ts";
export { type ExportProjectOptions, type ExportProjectResult, exportProject } from "./export/export-project.ts";
export { formatInspection } from "./inspect/format.ts";
export { type InspectPathOptions, inspectPath } from "./inspect/inspect.ts";
export type {
  BackupInspection,
  FolderInspection,
  FuplaInspection,
  GraftecInspection,
  IlInspection,
  Inspection,
  InspectPathResult,
  MapInspection,
  ProgramInspection,
  ProjectInspection,
  SymbolsInspection,
} from "./inspect/types.ts";
export { buildProject } from "./project/build-project.ts";
export { type InitProjectOptions, initProject } from "./project/init.ts";
export {
  type OpenProgramOptions,
  type OpenProgramResult,
  type OpenProgramsResult,
  openProgram,
  openPrograms,
} from "./project/open-program.ts";
export { saveBuild } from "./project/outputs.ts";
export type {
  BuildProjectOptions,
  BuiltDevice,
  DeviceBuild,
  DeviceInput,
  ProjectBuild,
  ProjectBuildInfo,
  ProjectPaths,
  ProjectSource,
} from "./project/types.ts";
export { type WatchProjectOptions, watchProject } from "./project/watch.ts";
export { buildSources } from "./sources/build-sources.ts";
export { type BuildCache, createBuildCache } from "./sources/cache.ts";
export type { SourceKind } from "./sources/compile.ts";
export type {
  BuildFailure,
  BuildOptions,
  BuildResult,
  BuildSuccess,
  BuiltFile,
  CompilerOptions,
  SourceFiles,
} from "./sources/options.ts";
export type { WriteOptions } from "./write-files.ts";
