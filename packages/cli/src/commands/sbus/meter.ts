import type { Value } from "@pcd-sdk/core";
import { addCommand, type CommandDefinition } from "../../command.ts";
import { formatTable } from "../../table.ts";
import { addConnectionOptions, type ConnectionOptions, withClient } from "./connection.ts";

export const meterCommand: CommandDefinition = (pcd, context) => {
  addConnectionOptions(addCommand(pcd, "meter <url>", "show all values of an energy meter, ALE3 or ALD1")).action(
    (url: string, options: ConnectionOptions) =>
      withClient(url, options, context, async (client) => {
        const { output, signal } = context;
        const { identifyMeter } = await import("@pcd-sdk/sbus");
        const { type, meter } = await identifyMeter(client, { signal });
        const maxWords = options.maxWords ?? meter.clientOptions.maxWords;
        const tags = Object.values(meter.tags);
        const read = await client
          .forStation(client.station, { ...meter.clientOptions, maxWords })
          .readMany(tags, { signal });
        const values = tags.map(({ name, unit }, i) => ({ name, value: read[i] as Value, unit }));
        const rows = values.map(({ name, value, unit }) => [name, `${value} ${unit ?? ""}`]);
        output.result({ meter: meter.name, type, values }, formatTable([["type", type], ...rows]));
      }),
  );
};
