import { parseAssignment } from "../../assignment.ts";
import type { CommandDefinition } from "../../command.ts";
import { loadProgram, withSourceOptions } from "../../load-program.ts";
import { formatTable } from "../../table.ts";
import type { TargetOptions } from "./devices.ts";
import { addOnlineCommand, bindProgram, progressOf, requireOwnAddresses, withStation } from "./station.ts";

export const adjustCommand: CommandDefinition = (pcd, context) => {
  const description = "list the adjust parameters of named FBoxes, after changing those given as Box.Parameter=VALUE";
  withSourceOptions(addOnlineCommand(pcd, "adjust <url> [assignments...]", description))
    .option("--project <path>", "the project or program file (default: the program of a virtual PCD)")
    .option("--program-id <id>", "fail unless the PCD holds the program with this ID")
    .action(async (url: string, assignments: string[], options: TargetOptions & { project?: string }) => {
      const values = Object.fromEntries(assignments.map(parseAssignment));
      const given = options.project === undefined ? undefined : await loadProgram([options.project], options, context);
      if (context.output.failed) return;
      await withStation(url, options, context, async (station, online) => {
        if (given) await requireOwnAddresses(station, given, options, context);
        const program = given ?? (await online.uploadProgram(station, progressOf(context)));
        const client = await bindProgram(station, program, options);
        if (assignments.length > 0) await online.writeAdjustParameters(client, program, values, progressOf(context));
        const parameters = await online.readAdjustParameters(client, program, progressOf(context));
        const rows = parameters.map(({ name, address, value, offlineValue }) => [name, address, value, offlineValue]);
        const table = formatTable([["Parameter", "Address", "Online", "Offline"], ...rows]);
        context.output.result({ parameters }, rows.length > 0 ? table : "No named FBox has an adjust parameter");
      });
    });
};
