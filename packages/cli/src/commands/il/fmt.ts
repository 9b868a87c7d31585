import type { Command } from "commander";
import { addCommand, type CommandDefinition, withEncoding } from "../../command.ts";

interface FmtOptions {
  readonly check?: boolean;
  readonly encoding?: string;
}

const IL_FILE = /\.(src|inc|lib)$/i;

export const fmt: CommandDefinition = (pcd, { fileSystem, output }) => {
  withEncoding(addCommand(pcd, "fmt <files...>", "lay out IL sources in columns, keeping their encoding and line ends"))
    .option("--check", "change nothing, and fail if a file is not formatted")
    .action(async (files: string[], { check = false, encoding }: FmtOptions, command: Command) => {
      const stranger = files.find((file) => !IL_FILE.test(file));
      if (stranger !== undefined) command.error(`error: ${stranger} is not IL: give .src, .inc or .lib files`);
      const { formatIl } = await import("@pcd-sdk/il-assembler");
      const sources = files.map((file) => ({ file, content: fileSystem.readFile(file) }));
      const changed: string[] = [];
      for (const { file, content } of sources) {
        const result = formatIl(content, file, encoding === undefined ? {} : { encoding });
        output.report(result.diagnostics);
        if (!result.ok || !result.changed) continue;
        changed.push(file);
        if (!check) fileSystem.writeFile(file, result.content);
      }
      output.failed ||= check && changed.length > 0;
      output.result({ changed }, changed.map((file) => `${check ? "Not formatted:" : "Formatted"} ${file}`).join("\n"));
    });
};
