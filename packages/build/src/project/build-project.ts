import { type Diagnostic, hasErrors } from "@pcd-sdk/core";
import { posix } from "@pcd-sdk/core/internal";
import { nodeFileSystem } from "@pcd-sdk/core/node";
import { checkProjectOptions, listPaths, requirePath } from "../arguments.ts";
import { attempt, wholeFile, withoutRepeats } from "../findings.ts";
import { buildTarget, type TargetBuild, type TargetOptions } from "./build-target.ts";
import { DEFAULT_OUTPUT_FOLDER } from "./outputs.ts";
import { createPlan, type Plan } from "./plan.ts";
import { Snapshot } from "./snapshot.ts";
import type { BuildProjectOptions, ProjectBuild, ProjectPaths } from "./types.ts";

/** A build with what went into it. `targets` are in the order of the plan's. */
export interface DetailedBuild {
  readonly result: ProjectBuild;
  readonly plan?: Plan;
  readonly targets: readonly TargetBuild[];
}

/** How a build for some other end differs. */
interface Purpose extends Pick<TargetOptions, "withoutPasswords"> {
  /** May refuse the plan, by throwing, before any time goes into it. */
  readonly accept?: (plan: Plan) => void;
}

/**
 * Builds a project (ours or PG5's), a PG5 device folder, a folder of sources, or source files. It reads only inside
 * that folder, the library paths and the output folder, and writes nothing: {@link saveBuild} does.
 *
 * @example
 * ```ts
 * import { buildProject, saveBuild } from "@pcd-sdk/build";
 *
 * const build = buildProject("school", { device: "Boiler" });
 * if (build.ok) console.log(saveBuild(build));
 * ```
 */
export function buildProject(paths: ProjectPaths, options: BuildProjectOptions = {}): ProjectBuild {
  return buildInDetail(paths, options).result;
}

export function buildInDetail(
  paths: ProjectPaths,
  options: BuildProjectOptions,
  { accept, withoutPasswords }: Purpose = {},
): DetailedBuild {
  checkProjectOptions(options);
  const given = listPaths(paths);
  const { fileSystem = nodeFileSystem } = options;
  const found: Diagnostic[] = [];
  const plan = createPlan(given, { ...options, fileSystem: new Snapshot(fileSystem) }, found);
  const outputFolder = requirePath(options.outputFolder ?? posix.join(plan?.folder ?? ".", DEFAULT_OUTPUT_FOLDER));
  attempt(wholeFile(given[0]), found, () => {
    if (!plan) return;
    // A project must not lead its outputs elsewhere with a link.
    if (options.outputFolder === undefined) plan.paths.resolveOutput(DEFAULT_OUTPUT_FOLDER);
    accept?.(plan);
  });
  const targets =
    plan && !hasErrors(found)
      ? plan.targets.map((target) => buildTarget(plan, target, { ...options, outputFolder, withoutPasswords }))
      : [];
  const devices = targets.map(({ build }) => build);
  const diagnostics = withoutRepeats([...found, ...devices.flatMap((device) => device.diagnostics)]);
  const info = {
    project: plan?.opened?.project,
    catalog: plan?.opened?.catalog,
    outputFolder,
    fileSystem,
    diagnostics,
  };
  const result: ProjectBuild =
    !hasErrors(diagnostics) && devices.every((device) => device.ok)
      ? { ok: true, devices, ...info }
      : { ok: false, devices, ...info };
  return { result, plan, targets };
}
