import { createDiagnostic, type Diagnostic, type Encoding, type FileSystem, hasErrors, PcdError } from "@pcd-sdk/core";
import { nodeFileSystem } from "@pcd-sdk/core/node";
import { type Program, readProgram } from "@pcd-sdk/isa";
import { readSelfDownload } from "@pcd-sdk/model";
import { checkProjectOptions, listPaths } from "../arguments.ts";
import { attempt, wholeFile } from "../findings.ts";
import type { BuildFailure } from "../sources/options.ts";
import { buildInDetail } from "./build-project.ts";
import type { BuildProjectOptions, ProjectPaths } from "./types.ts";

/** What {@link openProgram} returns. */
export type OpenProgramResult =
  | { readonly ok: true; readonly program: Program; readonly diagnostics: readonly Diagnostic[] }
  | BuildFailure;

/** What {@link openPrograms} returns. */
export type OpenProgramsResult =
  | { readonly ok: true; readonly programs: readonly Program[]; readonly diagnostics: readonly Diagnostic[] }
  | BuildFailure;

type CheckChoice = (names: readonly string[]) => void;

const SELF_DOWNLOAD = /\.saiasd5$/i;

export function isProgramFile(path: string): boolean {
  return /\.(pcd|pcx|pcdimg)$/i.test(path) || SELF_DOWNLOAD.test(path);
}

/**
 * The program of a `.pcdimg`, `.pcd` or `.saiasd5`, or the one that {@link buildProject} makes of any other path. A
 * project of several devices needs the option `device`.
 */
export function openProgram(paths: ProjectPaths, options: BuildProjectOptions = {}): OpenProgramResult {
  const result = open(paths, options, (names) => {
    if (names.length <= 1) return;
    throw new PcdError("build/several-devices", `Choose one of these devices with --device: ${names.join(", ")}`);
  });
  const { diagnostics } = result;
  const program = result.ok ? result.programs[0] : undefined;
  return program ? { ok: true, program, diagnostics } : { ok: false, diagnostics };
}

/** Like {@link openProgram}, for all devices of a project or for several program files. */
export function openPrograms(paths: ProjectPaths, options: BuildProjectOptions = {}): OpenProgramsResult {
  return open(paths, options, () => {});
}

function open(paths: ProjectPaths, options: BuildProjectOptions, checkChoice: CheckChoice): OpenProgramsResult {
  checkProjectOptions(options);
  const given = listPaths(paths);
  if (given.every(isProgramFile)) return readPrograms(given, options, checkChoice);
  const { result } = buildInDetail(given, options, {
    accept: ({ targets }) => checkChoice(targets.map(({ name }) => name)),
  });
  const { diagnostics } = result;
  return result.ok
    ? { ok: true, programs: result.devices.map(({ program }) => program), diagnostics }
    : { ok: false, diagnostics };
}

function readPrograms(
  paths: readonly [string, ...string[]],
  { fileSystem = nodeFileSystem, device, encoding }: BuildProjectOptions,
  checkChoice: CheckChoice,
): OpenProgramsResult {
  const diagnostics: Diagnostic[] = [];
  const all = paths.flatMap((path) => readProgramFile(path, fileSystem, diagnostics, encoding) ?? []);
  if (hasErrors(diagnostics)) return { ok: false, diagnostics };
  const programs = all.filter(({ name }) => name.toLowerCase() === String(device ?? name).toLowerCase());
  attempt(wholeFile(paths[0]), diagnostics, () => {
    checkChoice(programs.map(({ name }) => name));
    if (programs.length > 0) return;
    const names = all.map(({ name }) => name).join(", ");
    throw new PcdError("model/unknown-device", `There is no program for ${device}, only for ${names}`);
  });
  return hasErrors(diagnostics) ? { ok: false, diagnostics } : { ok: true, programs, diagnostics };
}

/** Undefined if it has added errors to `diagnostics`. */
export function readProgramFile(
  path: string,
  fileSystem: FileSystem,
  diagnostics: Diagnostic[],
  encoding?: Encoding,
): Program | undefined {
  const at = wholeFile(path);
  const program = attempt(at, diagnostics, () => {
    const bytes = fileSystem.readFile(path);
    if (!SELF_DOWNLOAD.test(path)) return readProgram(bytes, { encoding });
    const unpacked = readSelfDownload(bytes, path);
    diagnostics.push(...unpacked.diagnostics);
    return unpacked.ok ? readProgram(unpacked.programBytes, { encoding }) : undefined;
  });
  for (const omission of program?.omissions ?? []) {
    diagnostics.push(createDiagnostic("build/program-incomplete", omission, at));
  }
  return program;
}
