import { type Diagnostic, type FileSystem, formatJsonPath, hasErrors, PcdError, type Position } from "@pcd-sdk/core";
import { posix } from "@pcd-sdk/core/internal";
import {
  createPathResolver,
  type Device,
  deviceFolder,
  getDevice,
  includeFolders,
  type OpenedProject,
  type PathResolver,
  programFiles,
} from "@pcd-sdk/model";
import { requirePath } from "../arguments.ts";
import { attempt, wholeFile } from "../findings.ts";
import { findSourceKind } from "../sources/compile.ts";
import { findOwner, isProject, openWith, refuseNearMiss } from "./find-project.ts";
import type { BuildProjectOptions } from "./types.ts";

/** A file as a project or a command names it, and the place where it does. */
export interface ListedFile {
  readonly path: string;
  readonly at: Position;
  /** Why the project's own check has not found it. */
  readonly missing?: string;
}

/** One program to build. */
export interface Target {
  readonly name: string;
  /** Absent for loose sources. */
  readonly device?: Device;
  readonly at: Position;
  /** From the plan's folder. The paths of `files` start here. */
  readonly folder: string;
  readonly files: readonly ListedFile[];
}

/** What to build, and the folder that holds it. */
export interface Plan {
  readonly opened?: OpenedProject;
  /** As the paths that were given lead to it. */
  readonly folder: string;
  readonly fileSystem: FileSystem;
  readonly paths: PathResolver;
  /** Where includes are sought after the project itself. */
  readonly includeFolders: readonly string[];
  readonly targets: readonly Target[];
}

export type PlanOptions = BuildProjectOptions & { readonly fileSystem: FileSystem };

/** Notes, exported pages and our own outputs lie about in folders, so they count only when they are named. */
const NAMED_ONLY = /\.(txt|fxp|map|public\.csv)$|^(\.|~\$)/i;
const DEFAULT_NAME = "Program";

/** Undefined if it has added errors to `diagnostics`. */
export function createPlan(
  paths: readonly [string, ...string[]],
  options: PlanOptions,
  diagnostics: Diagnostic[],
): Plan | undefined {
  const [first] = paths;
  const plan = attempt(wholeFile(first), diagnostics, () => {
    requireLibraryPaths(options);
    if (paths.length > 1) return planLooseSources(paths, options, diagnostics);
    if (isProject(first, options.fileSystem)) return planProject(first, options, diagnostics);
    const owner = findOwner(first, options.fileSystem);
    return owner
      ? planProject(owner.project, { ...options, device: options.device ?? owner.device }, diagnostics)
      : planLooseSources(paths, options, diagnostics);
  });
  return hasErrors(diagnostics) ? undefined : plan;
}

function requireLibraryPaths({ fileSystem, libraryPaths = [] }: PlanOptions): void {
  const wrong = libraryPaths.find((path) => fileSystem.kindOf(requirePath(path)) !== "folder");
  if (wrong !== undefined) throw new PcdError("core/file-not-found", `The library path ${wrong} is not a folder`);
}

function planProject(path: string, options: PlanOptions, diagnostics: Diagnostic[]): Plan | undefined {
  const opened = openWith(path, options);
  // In a PG5 project a missing file is only a warning. The build of its device makes an error of it.
  for (const diagnostic of opened.diagnostics)
    if (!opened.ok || !isMissingFile(diagnostic)) diagnostics.push(diagnostic);
  if (!opened.ok) return undefined;
  const { project, folder, fileSystem, paths } = opened;
  const devices = options.device === undefined ? project.devices : [getDevice(project, options.device)];
  if (devices.length === 0) throw new PcdError("build/no-sources", `The project ${project.name} has no devices`);
  const targets = devices.map((device) => deviceTarget(opened, device, opened.diagnostics));
  return { opened, folder, fileSystem, paths, includeFolders: includeFolders(opened), targets };
}

function isMissingFile({ code, path = "" }: Diagnostic): boolean {
  return code === "model/file-missing" && path.includes("files[");
}

function deviceTarget({ project, locate }: OpenedProject, device: Device, found: readonly Diagnostic[]): Target {
  const place = ["devices", project.devices.indexOf(device)];
  const missing = new Map(found.filter(isMissingFile).map(({ path, message }) => [path, message]));
  const files = programFiles(device).flatMap(({ path, linked }, index) => {
    const entry = [...place, "files", index];
    return linked ? [{ path, at: locate(entry), missing: missing.get(formatJsonPath(entry)) }] : [];
  });
  return { name: device.name, device, at: locate(place), folder: deviceFolder(device), files };
}

function planLooseSources(
  given: readonly [string, ...string[]],
  { fileSystem, libraryPaths = [], device }: PlanOptions,
  diagnostics: Diagnostic[],
): Plan | undefined {
  const isFolder = given.length === 1 && fileSystem.kindOf(given[0]) === "folder";
  if (!isFolder) for (const path of given) attempt(wholeFile(path), diagnostics, () => requireFile(path, fileSystem));
  if (hasErrors(diagnostics)) return undefined;
  const { folder, names } = isFolder ? listFolder(given[0], fileSystem) : findCommonFolder(given, fileSystem);
  if (!isFolder || names.length === 0) refuseNearMiss(given[0], fileSystem);
  // A folder's name would make the program depend on where it lies.
  const name = (isFolder ? undefined : nameAfterFiles(names)) ?? DEFAULT_NAME;
  if (device !== undefined && device.toLowerCase() !== name.toLowerCase()) {
    throw new PcdError("model/unknown-device", `There is no device ${device}: ${given[0]} is not a project`);
  }
  const files = names.map((path) => ({ path, at: wholeFile(posix.join(folder, path)) }));
  return {
    folder,
    fileSystem,
    paths: createPathResolver(fileSystem, folder, libraryPaths),
    includeFolders: libraryPaths.map((path) => fileSystem.realPath(path)),
    targets: [{ name, at: wholeFile(given[0]), folder: ".", files }],
  };
}

function requireFile(path: string, fileSystem: FileSystem): void {
  if (fileSystem.kindOf(path) === "folder")
    throw new PcdError("core/file-access", `${path} is a folder: give one folder alone, or only files`);
  fileSystem.readFile(path);
  if (/\.zip$/i.test(path))
    throw new PcdError("build/unknown-file-type", `${path} is an archive: unpack it with pcd restore first`);
}

export function listFolder(folder: string, fileSystem: FileSystem): { folder: string; names: string[] } {
  const files = fileSystem.readFolder(folder).flatMap(({ name, kind }) => (kind === "file" ? [name] : []));
  return { folder, names: files.filter((name) => findSourceKind(name) && !NAMED_ONLY.test(name)) };
}

/** Whoever names a file that is a link means the file that it leads to. */
function findCommonFolder(
  given: readonly [string, ...string[]],
  fileSystem: FileSystem,
): { folder: string; names: string[] } {
  const real = given.map((path) => fileSystem.realPath(path).split("/"));
  const [first = []] = real;
  let depth = 0;
  while (real.every((parts) => depth < parts.length - 1 && parts[depth] === first[depth])) depth++;
  const absolute = first.slice(0, depth).join("/") || "/";
  const asGiven = posix.join(given[0], "../".repeat(first.length - depth), ".");
  return {
    folder: fileSystem.realPath(asGiven) === absolute ? asGiven : absolute,
    names: real.map((parts) => parts.slice(depth).join("/")),
  };
}

function nameAfterFiles(names: readonly string[]): string | undefined {
  const code = names.find((name) => /\.(src|fup|fxp|sfc|chart\.json)$/i.test(name));
  return posix.basename(code ?? "").replace(/(\.chart)?\.\w+$/i, "") || undefined;
}
