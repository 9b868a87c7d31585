import type { StationInfo } from "@pcd-sdk/sbus";
import { addCommand, type CommandDefinition } from "../../command.ts";
import { formatTable } from "../../table.ts";
import { addConnectionOptions, type ConnectionOptions, withClient } from "./connection.ts";

export const infoCommand: CommandDefinition = (pcd, context) => {
  addConnectionOptions(addCommand(pcd, "info <url>", "show a PCD's status, firmware and program")).action(
    (url: string, options: ConnectionOptions) =>
      withClient(url, options, context, async (client) => {
        const info = await client.readInfo({ signal: context.signal });
        context.output.result(info, formatInfo(info));
      }),
  );
};

function formatInfo({ station, status, firmware, identity, program, isVirtual }: StationInfo): string {
  const rows = [
    ["Station", `${station}${isVirtual ? " (virtual PCD)" : ""}`],
    ["Status", status],
    ["Type", identity?.product ?? firmware?.type],
    ["Firmware", identity?.firmware ?? firmware?.version],
    ["Hardware", identity?.hardware],
    ["Manufactured", identity?.manufactured],
    ["MAC address", identity?.mac],
    ...Object.entries(program ?? {}),
  ];
  return formatTable(rows.filter(([, value]) => value));
}
