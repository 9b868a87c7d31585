import { PcdError } from "@pcd-sdk/core";
import { addCommand, type CommandDefinition } from "../../command.ts";
import { loadProgram, type SourceOptions } from "../../load-program.ts";
import { PACKAGE_FILE, type SettingOptions, settingsOf, withSettings } from "./download-settings.ts";

interface PackageOptions extends SourceOptions, SettingOptions {
  readonly out: string;
  readonly url?: string;
  readonly comment?: string;
}

export const packageCommand: CommandDefinition = (pcd, context) => {
  withSettings(
    addCommand(pcd, "package <paths...>", "write a .pcdpkg: a program with its connection and download settings"),
  )
    .requiredOption("--out <file>", "the .pcdpkg to write")
    .option("--url <url>", "the PCD that it is meant for")
    .option("--comment <text>", "a note that the download prints")
    .action(async (paths: string[], options: PackageOptions) => {
      const file = options.out;
      if (!PACKAGE_FILE.test(file)) throw new PcdError("cli/invalid-argument", `${file} must end in .pcdpkg`);
      const program = await loadProgram(paths, options, context);
      if (!program) return;
      const { writeDownloadPackage } = await import("@pcd-sdk/online");
      const { url, comment } = options;
      context.fileSystem.writeFile(file, writeDownloadPackage({ program, url, comment, ...settingsOf(options) }));
      context.output.result({ file }, `Wrote ${file}`);
    });
};
