import { invalidArgument, isPcdError, requireInteger } from "@pcd-sdk/core";
import { nodeFileSystem } from "@pcd-sdk/core/node";
import { checkProjectOptions } from "../arguments.ts";
import { createBuildCache } from "../sources/cache.ts";
import { buildProject } from "./build-project.ts";
import { Snapshot } from "./snapshot.ts";
import type { BuildProjectOptions, ProjectBuild, ProjectPaths } from "./types.ts";

/** Options of {@link watchProject}. */
export interface WatchProjectOptions extends BuildProjectOptions {
  /** The time between two looks at the files. Default 300. */
  readonly intervalMs?: number;
}

const DEFAULT_INTERVAL_MS = 300;
const LONGEST_INTERVAL_MS = 3_600_000;

/**
 * Builds now, and again whenever something changes that the last build read or looked for. It compares contents, so
 * it works with any file system. It resolves when `signal` fires. `fresh` holds for the first build that succeeds.
 */
export async function watchProject(
  paths: ProjectPaths,
  onBuild: (build: ProjectBuild) => void | Promise<void>,
  options: WatchProjectOptions = {},
): Promise<void> {
  checkProjectOptions(options);
  if (typeof onBuild !== "function") throw invalidArgument("onBuild must be a function");
  const { fileSystem = nodeFileSystem, cache = createBuildCache(), signal } = options;
  const intervalMs = requireInteger("intervalMs", options.intervalMs ?? DEFAULT_INTERVAL_MS, 1, LONGEST_INTERVAL_MS);
  let { fresh } = options;
  try {
    while (!signal?.aborted) {
      const snapshot = new Snapshot(fileSystem);
      const build = buildProject(paths, { ...options, fileSystem: snapshot, cache, fresh });
      fresh &&= !build.ok;
      await onBuild(build);
      do await pause(intervalMs, signal);
      while (!signal?.aborted && !snapshot.isStale());
    }
  } catch (error) {
    const isAbort = isPcdError(error, "core/aborted") || (error instanceof Error && error.name === "AbortError");
    if (!isAbort || !signal?.aborted) throw error;
  }
}

/** Ends early when `signal` fires. */
function pause(durationMs: number, signal: AbortSignal | undefined): Promise<void> {
  return new Promise((resolve) => {
    const end = (): void => {
      clearTimeout(timer);
      signal?.removeEventListener("abort", end);
      resolve();
    };
    const timer = setTimeout(end, signal?.aborted ? 0 : durationMs);
    signal?.addEventListener("abort", end);
  });
}
