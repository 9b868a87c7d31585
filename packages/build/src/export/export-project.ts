import {
  createDiagnostic,
  createMemoryFileSystem,
  type Diagnostic,
  hasErrors,
  PcdError,
  type Position,
} from "@pcd-sdk/core";
import { posix } from "@pcd-sdk/core/internal";
import { getDevice, type OpenedProject, writePg5Project } from "@pcd-sdk/model";
import { requirePath } from "../arguments.ts";
import { wholeFile, withoutRepeats } from "../findings.ts";
import { buildInDetail, buildProject } from "../project/build-project.ts";
import type { Plan } from "../project/plan.ts";
import type { BuildProjectOptions, ProjectBuild } from "../project/types.ts";
import type { BuildFailure } from "../sources/options.ts";
import { type WriteOptions, writeFiles } from "../write-files.ts";
import { compareWithExport, findSimulationOnly } from "./checks.ts";
import { type DeviceExport, DeviceExporter } from "./export-device.ts";

/** Options of {@link exportProject}. The addresses are those of the maps in `outputFolder`, if there are any. */
export interface ExportProjectOptions extends BuildProjectOptions, WriteOptions {
  /** Exports code that works only in the virtual PCD, with a warning in place of the error. */
  readonly allowSimulationOnly?: boolean;
}

/** What {@link exportProject} returns. `written` has the paths of the files. */
export type ExportProjectResult =
  | { readonly ok: true; readonly written: readonly string[]; readonly diagnostics: readonly Diagnostic[] }
  | BuildFailure;

const DEFAULT_CODE_PAGE = 1252;

/**
 * Writes a project as a PG5 project folder in which pages and charts are plain IL and every address is fixed. It
 * builds the export in memory first, and writes nothing unless that gives the same programs.
 */
export function exportProject(path: string, folder: string, options: ExportProjectOptions = {}): ExportProjectResult {
  const target = requirePath(folder);
  const { result, plan, targets } = buildInDetail(path, options, { accept: requireProject, withoutPasswords: true });
  const diagnostics = [...result.diagnostics, ...checkMaps(result, options)];
  const opened = plan?.opened;
  if (!result.ok || !opened) return { ok: false, diagnostics };
  const inputs = targets.flatMap(({ build, reader, translations }) => {
    const device = getDevice(opened.project, build.name);
    const encoding = device.build?.encoding ?? options.encoding ?? DEFAULT_CODE_PAGE;
    return build.ok ? [{ opened, device, build, reader, translations, encoding }] : [];
  });
  const unreal = inputs.flatMap((input) => findSimulationOnly(input.build, placeOf(input)));
  diagnostics.push(...unreal.map((found) => (options.allowSimulationOnly ? asWarning(found) : found)));
  const files = createFiles(opened, inputs, diagnostics);
  if (!hasErrors(diagnostics)) diagnostics.push(...verify(files, inputs, options));
  if (hasErrors(diagnostics)) return { ok: false, diagnostics: withoutRepeats(diagnostics) };
  requireApart(files, target, opened, inputs);
  return { ok: true, written: writeFiles(files, target, options), diagnostics: withoutRepeats(diagnostics) };
}

function requireProject({ opened }: Plan): void {
  if (!opened) throw new PcdError("model/no-project", "Only a project can be exported, since PG5 needs its hardware");
}

/** With a mistyped folder, the export would have other addresses than the build that it is meant to match. */
function checkMaps({ fileSystem, outputFolder }: ProjectBuild, options: ExportProjectOptions): Diagnostic[] {
  if (options.outputFolder === undefined || options.fresh || fileSystem.kindOf(outputFolder) === "folder") return [];
  const message = `There is no folder ${outputFolder} to take the maps from`;
  return [createDiagnostic("core/file-not-found", message, wholeFile(outputFolder))];
}

function placeOf({ opened, device }: DeviceExport): Position {
  return opened.locate(["devices", opened.project.devices.indexOf(device)]);
}

function asWarning({ advice: _, ...diagnostic }: Diagnostic): Diagnostic {
  return { ...diagnostic, severity: "warning" };
}

function createFiles(
  { project, catalog, locate }: OpenedProject,
  inputs: readonly DeviceExport[],
  diagnostics: Diagnostic[],
): Map<string, Uint8Array> {
  const exported = inputs.map((input) => new DeviceExporter(input, diagnostics).export());
  // Each device has its own copy of the common files and of what it includes from libraries.
  const { commonFiles: _common, libraries: _libraries, ...rest } = project;
  const devices = exported.map(({ device }) => device);
  const written = writePg5Project({ ...rest, devices }, { catalog, encoding: inputs[0]?.encoding });
  diagnostics.push(...written.diagnostics.map((found) => ({ ...found, ...locate([]) })));
  return new Map([
    ...exported.flatMap(({ device, files }) =>
      [...files].map(([name, bytes]) => [`${device.name}/${name}`, bytes] as const),
    ),
    ...Object.entries(written.ok ? written.files : {}),
  ]);
}

function verify(
  files: ReadonlyMap<string, Uint8Array>,
  inputs: readonly DeviceExport[],
  { onProgress, signal }: ExportProjectOptions,
): Diagnostic[] {
  const fileSystem = createMemoryFileSystem(Object.fromEntries(files));
  return inputs.flatMap((input) => {
    const { build, encoding, opened } = input;
    const options = { fileSystem, encoding, catalog: opened.catalog, fresh: true, onProgress, signal };
    return compareWithExport(build.program, buildProject(build.name, options), placeOf(input));
  });
}

/** Not even `overwrite` lets an export take the place of what it was made from. */
function requireApart(
  files: ReadonlyMap<string, Uint8Array>,
  folder: string,
  { fileSystem, folder: home, projectFiles }: OpenedProject,
  inputs: readonly DeviceExport[],
): void {
  const keyOf = (path: string): string => fileSystem.realPath(path).toLowerCase();
  const sources = inputs.flatMap(({ build }) => build.sources.map(({ path }) => path));
  const originals = new Set([...sources, ...projectFiles.map((name) => posix.join(home, name))].map(keyOf));
  const clash = [...files.keys()].map((name) => posix.join(folder, name)).find((path) => originals.has(keyOf(path)));
  if (clash) throw new PcdError("build/would-overwrite", `${clash} belongs to the project: export to another folder`);
}
