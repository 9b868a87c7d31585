import { addCommand, type CommandDefinition } from "../../command.ts";
import { reportFindings, type SourceOptions, toBuildOptions, withSourceOptions } from "../../load-program.ts";
import { reportBuild } from "./report.ts";

export const checkCommand: CommandDefinition = (pcd, context) => {
  withSourceOptions(
    addCommand(pcd, "check [paths...]", "check a project's hardware and programs, and write nothing"),
  ).action(async (paths: string[], options: SourceOptions) => {
    const { buildProject } = await import("@pcd-sdk/build");
    const build = buildProject(paths.length > 0 ? paths : ".", toBuildOptions(options, context));
    reportFindings(build.diagnostics, context.output);
    reportBuild(build, [], context.output);
  });
};
