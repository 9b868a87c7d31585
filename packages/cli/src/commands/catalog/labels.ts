import { join } from "node:path";
import { addCommand, type CommandDefinition } from "../../command.ts";
import { openStations, type StationOptions, withStationOptions } from "./stations.ts";

export const labelsCommand: CommandDefinition = (pcd, context) => {
  withStationOptions(addCommand(pcd, "labels <project>", "write the labels of a project's modules as A4 pages of SVG"))
    .requiredOption("--out <dir>", "the folder of the pages")
    .action(async (path: string, options: StationOptions & { readonly out: string }) => {
      const { renderLabels } = await import("@pcd-sdk/device-catalog");
      const stations = await openStations(path, options, context);
      if (!stations) return;
      const pages = stations.flatMap(({ name, rack, catalog }) =>
        renderLabels(rack, { catalog }).map((svg, page) => ({
          file: join(options.out, `${name}-labels-${page + 1}.svg`),
          svg,
        })),
      );
      for (const { file, svg } of pages) context.fileSystem.writeFile(file, svg);
      const files = pages.map(({ file }) => file);
      context.output.result({ files }, files.join("\n") || "The project has no modules to label.");
    });
};
