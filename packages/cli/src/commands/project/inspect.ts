import { addCommand, type CommandDefinition } from "../../command.ts";
import { type SourceOptions, toBuildOptions, withReadOptions } from "../../load-program.ts";
import { findOnlineInspector } from "./inspect-online.ts";

export const inspectCommand: CommandDefinition = (pcd, context) => {
  withReadOptions(
    addCommand(pcd, "inspect <path>", "show what a project, a program, a source, a backup or a data file holds"),
  ).action(async (path: string, options: SourceOptions) => {
    const inspectOnline = findOnlineInspector(path);
    if (inspectOnline) {
      const { shown, diagnostics } = await inspectOnline(context.fileSystem.readFile(path), path, options.encoding);
      if (context.output.report(diagnostics) && shown) context.output.result(shown.inspection, shown.text);
      return;
    }
    const { formatInspection, inspectPath } = await import("@pcd-sdk/build");
    const result = inspectPath(path, toBuildOptions(options, context));
    context.output.report(result.diagnostics);
    if (result.ok) context.output.result(result.inspection, formatInspection(result.inspection));
  });
};
