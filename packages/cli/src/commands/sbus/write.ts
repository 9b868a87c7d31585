import type { ValueFormat } from "@pcd-sdk/core";
import { assignValues } from "../../assignment.ts";
import { addCommand, type CommandDefinition, withEncoding } from "../../command.ts";
import { warnOfUnknownFormats } from "../../load-symbols.ts";
import { findTimeBase } from "../../running-program.ts";
import { addConnectionOptions, addSymbolOptions, type ConnectionOptions, withClient } from "./connection.ts";
import { expand, formatOption, printValues } from "./values.ts";

interface Options extends ConnectionOptions {
  readonly format?: ValueFormat;
}

export const writeCommand: CommandDefinition = (pcd, context) => {
  const command = addCommand(pcd, "write <url> <ref=value...>", "write to a PCD: R100=12 F7=true R0..2=1,2,3");
  addConnectionOptions(withEncoding(addSymbolOptions(command.addOption(formatOption())))).action(
    (url: string, assignments: string[], options: Options) =>
      withClient(url, options, context, async (client) => {
        const timeBaseMs = await findTimeBase(assignments, client, options, context);
        const rows = assignments.flatMap((assignment) =>
          assignValues(assignment, (ref) => expand(ref, client, options.format), timeBaseMs),
        );
        const tags = rows.map(([tag]) => tag);
        warnOfUnknownFormats(tags, options.symbols, "give --format", context.output);
        await client.writeMany(rows, { signal: context.signal });
        printValues(rows, context.output);
      }),
  );
};
