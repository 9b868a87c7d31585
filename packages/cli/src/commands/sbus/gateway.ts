import type { Route } from "@pcd-sdk/sbus";
import { InvalidArgumentError } from "commander";
import { addCommand, type CommandDefinition } from "../../command.ts";
import { untilStopped } from "../../context.ts";
import { timeout } from "./connection.ts";

export const gatewayCommand: CommandDefinition = (pcd, context) => {
  addCommand(pcd, "gateway <url>", "listen on a URL and forward S-Bus by station number, until Ctrl-C")
    .argument("<routes...>", "STATIONS=URL, such as 10-19=serial:///dev/ttyUSB0?baud=9600", addRoute)
    .option("--timeout <time>", "the wait for a station behind the gateway", timeout)
    .option("--read-only", "refuse every command that changes something")
    .action(async (url: string, routes: Route<string>[], options: { timeout?: number; readOnly?: boolean }) => {
      const { openGateway } = await import("@pcd-sdk/sbus");
      const { output } = context;
      const onError = (error: unknown): void => output.note(error instanceof Error ? error.message : String(error));
      const gateway = await openGateway(url, routes, {
        timeoutMs: options.timeout,
        readOnly: options.readOnly,
        onError,
      });
      output.result({ url: gateway.url, routes }, `Forwarding from ${gateway.url}`);
      await untilStopped(context);
      await gateway.close();
    });
};

function addRoute(text: string, earlier: readonly Route<string>[] = []): Route<string>[] {
  const [, first, last = first, target] = /^(\d+)(?:(?:-|\.\.)(\d+))?=(.+)$/.exec(text) ?? [];
  if (target === undefined) throw new InvalidArgumentError("Give a route as 10=URL or 10-19=URL.");
  return [...earlier, { first: Number(first), last: Number(last), target }];
}
