import { type AnyTag, PcdError, type Value, type ValueFormat } from "@pcd-sdk/core";
import type { Client } from "@pcd-sdk/sbus";
import { parseAssignment } from "../../assignment.ts";
import { addCommand, type CommandDefinition, withEncoding } from "../../command.ts";
import { warnOfUnknownFormats } from "../../load-symbols.ts";
import { addConnectionOptions, addSymbolOptions, type ConnectionOptions, withClient } from "./connection.ts";
import { expand, formatOption, nameOf, printValues } from "./values.ts";

interface Options extends ConnectionOptions {
  readonly format?: ValueFormat;
}

export const writeCommand: CommandDefinition = (pcd, context) => {
  const command = addCommand(pcd, "write <url> <ref=value...>", "write to a PCD: R100=12 F7=true R0..2=1,2,3");
  addConnectionOptions(withEncoding(addSymbolOptions(command.addOption(formatOption())))).action(
    (url: string, assignments: string[], options: Options) =>
      withClient(url, options, context, async (client) => {
        const rows = assignments.flatMap((assignment) => assignedValues(assignment, client, options.format));
        const tags = rows.map(([tag]) => tag);
        warnOfUnknownFormats(tags, options.symbols, "give --format", context.output);
        await client.writeMany(rows, { signal: context.signal });
        printValues(rows, context.output);
      }),
  );
};

/** A list must have one value for each element, so that `R1=21,5` with a decimal comma cannot write two registers. */
function assignedValues(
  assignment: string,
  client: Client,
  format: ValueFormat | undefined,
): [AnyTag, Value | string][] {
  const [, ref, list] = /^([^=]+)=(.*)$/.exec(assignment) ?? [];
  if (ref === undefined || list === undefined) {
    throw new PcdError("cli/invalid-argument", `"${assignment}" must be REF=VALUE, such as R100=12`);
  }
  const tags = expand(ref, client, format);
  if (tags[0]?.type === "TEXT") return [[tags[0], list]];
  const texts = list.split(",");
  if (texts.length !== 1 && texts.length !== tags.length) {
    const cause = `${ref} has ${tags.length} element(s), but ${texts.length} values are given`;
    throw new PcdError("cli/invalid-argument", `${cause}. A fraction is written with a point`);
  }
  return tags.map((tag, i) => {
    const [, value] = parseAssignment(`${nameOf(tag)}=${texts[i] ?? list}`);
    return [tag, value];
  });
}
