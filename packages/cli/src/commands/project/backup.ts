import { addCommand, type CommandDefinition } from "../../command.ts";
import { counted } from "./report.ts";

export const backupCommand: CommandDefinition = (pcd, { output, fileSystem, signal }) => {
  addCommand(pcd, "backup <dir> <zip>", "pack a project's folder into a zip file")
    .option("--force", "replace the zip file if it is there")
    .action(async (folder: string, archive: string, { force }: { force?: boolean }) => {
      const { backUpProject } = await import("@pcd-sdk/build");
      const files = backUpProject(folder, archive, {
        fileSystem,
        signal,
        overwrite: force,
        onProgress: output.progress,
      });
      output.result({ archive, files }, `Packed ${counted(files.length, "file")} into ${archive}`);
    });
};
