import { addCommand, type CommandDefinition } from "../../command.ts";

export const initCommand: CommandDefinition = (pcd, { output, fileSystem }) => {
  addCommand(pcd, "init <dir>", "start a project that builds and runs as it is")
    .option("--name <name>", "the project's name (default: the folder's)")
    .option("--force", "replace files that are there")
    .action(async (folder: string, { name, force }: { name?: string; force?: boolean }) => {
      const { initProject } = await import("@pcd-sdk/build");
      const written = initProject(folder, { fileSystem, name, overwrite: force });
      const path = /^[\w./-]+$/.test(folder) ? folder : `"${folder}"`;
      const lines = [
        ...written.map((file) => `Wrote ${file}`),
        `Try: pcd run ${path} --set Button=1 --for 1s --show Light`,
      ];
      output.result({ written }, lines.join("\n"));
    });
};
