import { addCommand, type CommandDefinition } from "../../command.ts";
import { addConnectionOptions, type ConnectionOptions, withClient } from "./connection.ts";

interface Options extends ConnectionOptions {
  readonly set?: string;
}

export const clockCommand: CommandDefinition = (pcd, context) => {
  const command = addCommand(pcd, "clock <url>", "show or set a PCD's clock");
  command.option("--set <time>", 'a time such as 2024-02-14T09:35:10, or "now" for this computer\'s local time');
  addConnectionOptions(command).action((url: string, options: Options) =>
    withClient(url, options, context, async (client) => {
      const { signal, output } = context;
      const { BROADCAST } = await import("@pcd-sdk/sbus");
      if (options.set !== undefined) {
        await client.writeClock(options.set === "now" ? new Date() : options.set.replace(" ", "T"), { signal });
        if (client.station === BROADCAST) return output.result({}, "The time was broadcast");
      }
      const clock = await client.readClock({ signal });
      output.result(clock, `${clock.time} (week ${clock.week}, day ${clock.weekday})`);
    }),
  );
};
