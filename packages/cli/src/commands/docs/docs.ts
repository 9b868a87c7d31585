import { addCommand, type CommandDefinition } from "../../command.ts";
import { type SourceOptions, toBuildOptions, withSourceOptions } from "../../load-program.ts";

export const docsCommand: CommandDefinition = (pcd, context) => {
  withSourceOptions(addCommand(pcd, "docs <paths...>", "write the documentation of a project or of sources, as HTML"))
    .requiredOption("--out <dir>", "the folder of the site; other files in it are left alone")
    .action(async (paths: string[], options: SourceOptions & { readonly out: string }) => {
      const { output, fileSystem, signal } = context;
      const { buildProject } = await import("@pcd-sdk/build");
      const { renderDocs, saveDocs } = await import("@pcd-sdk/viewer");
      const build = buildProject(paths, toBuildOptions(options, context));
      if (!build.ok && build.devices.every(({ sources }) => sources.length === 0)) {
        output.report(build.diagnostics);
        return;
      }
      const site = renderDocs(build, { encoding: options.encoding, onProgress: output.progress, signal });
      const index = saveDocs(site, options.out, { fileSystem });
      const devices = build.devices.map(({ name, ok }) => ({ name, built: ok }));
      for (const { name } of devices.filter(({ built }) => !built)) {
        output.note(`${name} does not build. Its pages and symbols are documented, and its overview says why.`);
      }
      const files = Object.keys(site).length;
      output.result({ index, files, devices }, `Wrote ${files} files. Open ${index}`);
    });
};
