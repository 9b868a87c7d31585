import type { CommandDefinition } from "../../command.ts";
import { loadProgram, withSourceOptions } from "../../load-program.ts";
import type { TargetOptions } from "./devices.ts";
import { addOnlineCommand, progressOf, withStation } from "./station.ts";

export const compareCommand: CommandDefinition = (pcd, context) => {
  const description = "compare the program of a virtual PCD with a file or project; status 1 if they differ";
  withSourceOptions(addOnlineCommand(pcd, "compare <url> <paths...>", description)).action(
    async (url: string, paths: string[], options: TargetOptions) => {
      const program = await loadProgram(paths, options, context);
      if (!program) return;
      await withStation(url, options, context, async (client, { comparePrograms, uploadProgram }) => {
        const differences = comparePrograms(program, await uploadProgram(client, progressOf(context)));
        context.output.failed ||= differences.length > 0;
        context.output.result(
          { differences },
          differences.map(({ message }) => message).join("\n") || "The programs are the same",
        );
      });
    },
  );
};
