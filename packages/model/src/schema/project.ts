import * as z from "zod";
import { FORMAT_VERSION, type Library, PROJECT_FILE, type Project } from "../types/project.ts";
import { deviceSchema } from "./device.ts";
import { fileName, filePath, list, MOST_DEVICES, MOST_FILES, note, object } from "./fields.ts";

/** The zod schema of `pcd.project.json`. It checks each field by itself; `checkProject` checks them together. */
export const projectSchema: z.ZodType<Project> = object<Project>({
  $schema: note,
  formatVersion: z.literal(FORMAT_VERSION),
  name: fileName,
  description: note,
  commonFiles: list(filePath, MOST_FILES).describe("Files in the project's folder that devices share"),
  libraries: list(object<Library>({ name: fileName, version: fileName }), MOST_FILES).describe(
    "The chosen version of each library",
  ),
  catalogs: list(filePath, MOST_FILES).describe("JSON files with hardware of your own"),
  devices: z.array(deviceSchema).max(MOST_DEVICES),
});

/** The JSON Schema of `pcd.project.json`. The package also holds it as `pcd.project.schema.json`. */
export function createProjectJsonSchema(): Record<string, unknown> {
  const { $schema, ...rest } = z.toJSONSchema(projectSchema);
  return { $schema, title: PROJECT_FILE, ...rest };
}
