import { addCommand, type CommandDefinition } from "../../command.ts";
import { counted } from "./report.ts";

export const restoreCommand: CommandDefinition = (pcd, { output, fileSystem, signal }) => {
  addCommand(pcd, "restore <zip> <dir>", "unpack a backup into a folder")
    .option("--force", "replace files that are there")
    .action(async (archive: string, folder: string, { force }: { force?: boolean }) => {
      const { restoreProject } = await import("@pcd-sdk/build");
      const written = restoreProject(archive, folder, {
        fileSystem,
        signal,
        overwrite: force,
        onProgress: output.progress,
      });
      output.result({ written }, `Restored ${counted(written.length, "file")} to ${folder}`);
    });
};
