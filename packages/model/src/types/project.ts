import type { Device } from "./device.ts";

/** The name of the file that holds a project. */
export const PROJECT_FILE = "pcd.project.json";
export const FORMAT_VERSION = 1;

/** A folder of include files, `<name>/<version>`, in the project's `libraries` folder or on a library path. */
export interface Library {
  readonly name: string;
  readonly version: string;
}

/** The content of `pcd.project.json`. */
export interface Project {
  /** Where an editor finds the JSON Schema. */
  readonly $schema?: string;
  readonly formatVersion: 1;
  readonly name: string;
  readonly description?: string;
  /** Files in the project's folder that devices share. */
  readonly commonFiles?: readonly string[];
  readonly libraries?: readonly Library[];
  /** JSON files with hardware that the built-in catalogue lacks. */
  readonly catalogs?: readonly string[];
  readonly devices: readonly Device[];
}
