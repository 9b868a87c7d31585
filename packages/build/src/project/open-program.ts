import { createDiagnostic, type Diagnostic, type Encoding, type FileSystem, hasErrors, PcdError } from "@pcd-sdk/core";
import { nodeFileSystem } from "@pcd-sdk/core/node";
import { type Program, readProgram } from "@pcd-sdk/isa";
import { readSelfDownload } from "@pcd-sdk/model";
import { checkProjectOptions, listPaths } from "../arguments.ts";
import { attempt, wholeFile } from "../findings.ts";
import type { BuildFailure } from "../sources/options.ts";
import { buildInDetail } from "./build-project.ts";
import { findPg5Build, withDevice } from "./pg5-build.ts";
import { createPlan } from "./plan.ts";
import type { BuildProjectOptions, ProjectPaths } from "./types.ts";
import { withWires } from "./wires.ts";

/** Options of {@link openProgram} and {@link openPrograms}. */
export interface OpenProgramOptions extends BuildProjectOptions {
  /** Takes PG5's last build of a PG5 project, with the project's hardware, in place of building it. */
  readonly pg5Build?: boolean;
  /** Adds the wires of Fupla pages to the source map, which `verifyPrograms` needs to test a box by itself. */
  readonly mapWires?: boolean;
}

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
export function openProgram(paths: ProjectPaths, options: OpenProgramOptions = {}): OpenProgramResult {
  const result = open(paths, options, (names) => {
    if (names.length <= 1) return;
    throw new PcdError("build/several-devices", `Choose one of these devices with --device: ${names.join(", ")}`);
  });
  const { diagnostics } = result;
  const program = result.ok ? result.programs[0] : undefined;
  return program ? { ok: true, program, diagnostics } : { ok: false, diagnostics };
}

/** Like {@link openProgram}, for all devices of a project or for several program files. */
export function openPrograms(paths: ProjectPaths, options: OpenProgramOptions = {}): OpenProgramsResult {
  return open(paths, options, () => {});
}

function open(paths: ProjectPaths, options: OpenProgramOptions, checkChoice: CheckChoice): OpenProgramsResult {
  checkProjectOptions(options);
  const given = listPaths(paths);
  if (options.pg5Build) return readPg5Builds(given, options, checkChoice);
  if (given.every(isProgramFile)) return readPrograms(given, options, checkChoice);
  const { result } = buildInDetail(given, options, {
    accept: ({ targets }) => checkChoice(targets.map(({ name }) => name)),
  });
  const { diagnostics } = result;
  return result.ok
    ? {
        ok: true,
        programs: result.devices.map((device) => (options.mapWires ? withWires(device) : device.program)),
        diagnostics,
      }
    : { ok: false, diagnostics };
}

function readPg5Builds(
  paths: readonly [string, ...string[]],
  options: OpenProgramOptions,
  checkChoice: CheckChoice,
): OpenProgramsResult {
  const { fileSystem = nodeFileSystem } = options;
  const diagnostics: Diagnostic[] = [];
  const programs = attempt(wholeFile(paths[0]), diagnostics, () => {
    if (paths.some(isProgramFile)) throw new PcdError("build/no-pg5-build", `${paths[0]} is not a PG5 project`);
    const plan = createPlan(paths, { ...options, fileSystem }, diagnostics);
    checkChoice(plan?.targets.map(({ name }) => name) ?? []);
    return plan?.targets.flatMap((target) => {
      const encoding = target.device?.build?.encoding ?? options.encoding;
      const program = readProgramFile(findPg5Build(plan, target), fileSystem, diagnostics, encoding);
      return program ? withDevice(program, plan, target) : [];
    });
  });
  return programs && !hasErrors(diagnostics) ? { ok: true, programs, diagnostics } : { ok: false, diagnostics };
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
    return unpacked.ok ? withoutCheckDoubt(readProgram(unpacked.programBytes, { encoding })) : undefined;
  });
  for (const omission of program?.omissions ?? []) {
    diagnostics.push(createDiagnostic("build/program-incomplete", omission, at));
  }
  return program;
}

/** `readProgram` cannot know that the bytes come from a `.saiasd5`, whose programs never match their check value. */
function withoutCheckDoubt({ omissions = [], ...program }: Program): Program {
  const left = omissions.filter((omission) => !omission.includes(".saiasd5"));
  return left.length > 0 ? { ...program, omissions: left } : program;
}
