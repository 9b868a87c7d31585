import { PcdError } from "@pcd-sdk/core";
import type { CommandDefinition } from "../../command.ts";
import type { ConnectionOptions } from "../sbus/connection.ts";
import { addOnlineCommand, progressOf, withStation } from "./station.ts";

export const uploadCommand: CommandDefinition = (pcd, context) => {
  addOnlineCommand(pcd, "upload <url> <file>", "save the program of a virtual PCD as a .pcdimg")
    .option("--configuration", "save only the device configuration, as JSON")
    .action((url: string, file: string, options: ConnectionOptions & { configuration?: boolean }) => {
      // With the arguments of a download, it would replace a source file.
      const ending = options.configuration ? ".json" : ".pcdimg";
      if (!file.toLowerCase().endsWith(ending))
        throw new PcdError("cli/invalid-argument", `${file} must end in ${ending}`);
      return withStation(url, options, context, async (client, { uploadConfiguration, uploadProgram }) => {
        const { writeProgram } = await import("@pcd-sdk/isa");
        const content = options.configuration
          ? `${JSON.stringify((await uploadConfiguration(client, progressOf(context))) ?? {}, null, 2)}\n`
          : writeProgram(await uploadProgram(client, progressOf(context)));
        context.fileSystem.writeFile(file, content);
        context.output.result({ file }, `Wrote ${file}`);
      });
    });
};
