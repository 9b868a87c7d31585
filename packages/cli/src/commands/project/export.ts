import { addCommand, type CommandDefinition } from "../../command.ts";
import { reportFindings, type SourceOptions, toBuildOptions, withSourceOptions } from "../../load-program.ts";
import { counted } from "./report.ts";

interface ExportOptions extends SourceOptions {
  readonly maps?: string;
  readonly allowSimulationOnly?: boolean;
  readonly force?: boolean;
}

export const exportCommand: CommandDefinition = (pcd, context) => {
  withSourceOptions(
    addCommand(pcd, "export <dir> <out>", "write a project as a PG5 project of plain IL with fixed addresses"),
  )
    .option("--maps <dir>", "the output folder of the build whose addresses to keep (default: build, in the project)")
    .option("--allow-simulation-only", "also export code that works only in the virtual PCD")
    .option("--force", "replace files that are there")
    .action(async (path: string, folder: string, options: ExportOptions) => {
      const { exportProject } = await import("@pcd-sdk/build");
      const { maps: outputFolder, allowSimulationOnly, force: overwrite } = options;
      const result = exportProject(path, folder, {
        ...toBuildOptions(options, context),
        outputFolder,
        allowSimulationOnly,
        overwrite,
      });
      reportFindings(result.diagnostics, context.output);
      if (!result.ok) return;
      context.output.result(
        { written: result.written },
        `Exported ${counted(result.written.length, "file")} to ${folder}`,
      );
    });
};
