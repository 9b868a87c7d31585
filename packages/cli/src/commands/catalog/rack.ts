import { join } from "node:path";
import { addCommand, type CommandDefinition } from "../../command.ts";
import { formatTable } from "../../table.ts";
import { openStations, type StationOptions, withStationOptions } from "./stations.ts";

export const rackCommand: CommandDefinition = (pcd, context) => {
  withStationOptions(
    addCommand(pcd, "rack <project>", "list the modules, addresses and power budget of a project's devices"),
  )
    .option("--out <dir>", "also write a picture of each rack, as SVG")
    .action(async (path: string, options: StationOptions & { out?: string }) => {
      const { formatBusLoad, layOutRack, powerBudget, renderRack } = await import("@pcd-sdk/device-catalog");
      for (const { name, rack, catalog } of (await openStations(path, options, context)) ?? []) {
        const modules = layOutRack(rack, { catalog }).units.flatMap((unit) =>
          unit.slots.flatMap(({ slot, base, module }) =>
            module ? [{ slot, base, type: module.type, description: module.description }] : [],
          ),
        );
        const supplies = powerBudget(rack, { catalog });
        const file = options.out && join(options.out, `${name}.svg`);
        if (file) context.fileSystem.writeFile(file, renderRack(rack, { catalog, title: name }));
        const lines = [
          `${name}: ${rack.cpu}`,
          formatTable(
            modules.map(({ slot, base, type, description }) => [`  slot ${slot}`, `base ${base}`, type, description]),
          ),
          formatTable(
            supplies.map(({ type, v5, vPlus }) => [
              `  supply ${type}`,
              `+5 V: ${formatBusLoad(v5)}`,
              `V+: ${formatBusLoad(vPlus)}`,
            ]),
          ),
        ];
        context.output.result({ name, cpu: rack.cpu, modules, supplies, file }, lines.filter(Boolean).join("\n"));
      }
    });
};
