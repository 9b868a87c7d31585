import { addCommand, type CommandDefinition } from "../../command.ts";
import { type SourceOptions, toBuildOptions, withReadOptions } from "../../load-program.ts";

export const inspectCommand: CommandDefinition = (pcd, context) => {
  withReadOptions(
    addCommand(pcd, "inspect <path>", "show what a project, program, page file, chart, symbol file or backup holds"),
  ).action(async (path: string, options: SourceOptions) => {
    const { formatInspection, inspectPath } = await import("@pcd-sdk/build");
    const result = inspectPath(path, toBuildOptions(options, context));
    context.output.report(result.diagnostics);
    if (result.ok) context.output.result(result.inspection, formatInspection(result.inspection));
  });
};
