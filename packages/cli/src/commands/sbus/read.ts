import type { Value, ValueFormat } from "@pcd-sdk/core";
import { addCommand, type CommandDefinition, withEncoding } from "../../command.ts";
import { warnOfUnknownFormats } from "../../load-symbols.ts";
import { addConnectionOptions, addSymbolOptions, type ConnectionOptions, withClient } from "./connection.ts";
import { expand, formatOption, printValues } from "./values.ts";

interface Options extends ConnectionOptions {
  readonly format?: ValueFormat;
}

export const readCommand: CommandDefinition = (pcd, context) => {
  const command = addCommand(
    pcd,
    "read <url> <refs...>",
    "read addresses, ranges or symbols from a PCD: R100 F0..7 R5.3 DB4000.0..9 Light",
  );
  addConnectionOptions(withEncoding(addSymbolOptions(command.addOption(formatOption())))).action(
    (url: string, refs: string[], options: Options) =>
      withClient(url, options, context, async (client) => {
        const tags = refs.flatMap((ref) => expand(ref, client, options.format));
        warnOfUnknownFormats(tags, options.symbols, "give --format", context.output);
        const values = await client.readMany(tags, { signal: context.signal });
        const rows = tags.map((tag, i) => [tag, values[i] as Value | string] as const);
        printValues(rows, context.output);
      }),
  );
};
