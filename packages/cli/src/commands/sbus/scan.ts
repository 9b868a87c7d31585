import { addCommand, type CommandDefinition, wholeNumber } from "../../command.ts";
import { formatTable } from "../../table.ts";
import { timeout } from "./connection.ts";

const NONE_FOUND = "No station answered. Check the address and --port, and that no firewall blocks UDP";

export const scanCommand: CommandDefinition = (pcd, { output, signal }) => {
  addCommand(pcd, "scan <address>", "find the Ether-S-Bus stations at an IPv4 broadcast address or host")
    .option("--port <port>", "the UDP port (default: 5050)", wholeNumber(1, 65535))
    .option("--timeout <time>", "how long answers are collected (default: 1s)", timeout)
    .action(async (address: string, options: { port?: number; timeout?: number }) => {
      const { discover } = await import("@pcd-sdk/sbus");
      const stations = await discover(address, { port: options.port, timeoutMs: options.timeout, signal });
      const table = formatTable([["Station", "URL"], ...stations.map(({ station, url }) => [station, url])]);
      output.result({ stations }, stations.length > 0 ? table : NONE_FOUND);
    });
};
