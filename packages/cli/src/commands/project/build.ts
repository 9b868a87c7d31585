import { setImmediate } from "node:timers/promises";
import type { ProjectBuild } from "@pcd-sdk/build";
import { isPcdError, throwIfAborted } from "@pcd-sdk/core";
import { addCommand, type CommandDefinition } from "../../command.ts";
import type { CliContext } from "../../context.ts";
import { reportFindings, type SourceOptions, toBuildOptions, withSourceOptions } from "../../load-program.ts";
import { reportBuild } from "./report.ts";

interface BuildCommandOptions extends SourceOptions {
  readonly out?: string;
  readonly listing?: boolean;
  readonly fresh?: boolean;
  readonly watch?: boolean;
}

export const buildCommand: CommandDefinition = (pcd, context) => {
  withSourceOptions(addCommand(pcd, "build [paths...]", "build a project, a folder or source files into programs"))
    .option("--out <dir>", "the output folder (default: build, in the folder of the project or the sources)")
    .option("--listing", "also write a listing of each file")
    .option("--fresh", "choose all dynamic addresses anew, whatever the previous map says")
    .option("--watch", "build again at each change, until Ctrl-C")
    .action(async (given: string[], options: BuildCommandOptions) => {
      const paths = given.length > 0 ? given : ".";
      const { buildProject, watchProject } = await import("@pcd-sdk/build");
      const { out: outputFolder, listing, fresh } = options;
      const buildOptions = { ...toBuildOptions(options, context), outputFolder, listing, fresh };
      if (options.watch) await watchProject(paths, (build) => saveWatched(build, context), buildOptions);
      else await save(buildProject(paths, buildOptions), context);
    });
};

async function save(build: ProjectBuild, { output, signal }: CliContext): Promise<void> {
  const { saveBuild } = await import("@pcd-sdk/build");
  // A Ctrl-C during the build is heard only now.
  await setImmediate();
  throwIfAborted(signal);
  reportFindings(build.diagnostics, output);
  reportBuild(build, saveBuild(build), output);
}

async function saveWatched(build: ProjectBuild, context: CliContext): Promise<void> {
  const { output } = context;
  output.failed = false;
  try {
    await save(build, context);
  } catch (error) {
    if (!isPcdError(error) || error.code === "core/aborted") throw error;
    output.error(error);
  }
  output.note("Watching for changes. Ctrl-C ends it.");
}
