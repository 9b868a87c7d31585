import type { Diagnostic, FileSystem } from "@pcd-sdk/core";
import type { Catalog } from "@pcd-sdk/device-catalog";
import type { OpenProjectOptions, Project } from "@pcd-sdk/model";
import type { SourceKind } from "../sources/compile.ts";
import type { BuildFailure, BuildSuccess, CompilerOptions } from "../sources/options.ts";

/** A project file, a folder, or source files in link order. */
export type ProjectPaths = string | readonly string[];

/** Options of {@link buildProject}. A device's own `build.encoding` wins over `encoding`. */
export interface BuildProjectOptions extends OpenProjectOptions, CompilerOptions {
  /** The one device to build. Default: all. */
  readonly device?: string;
  /** Where the previous maps are, and where {@link saveBuild} writes. Default: `build` in the project's folder. */
  readonly outputFolder?: string;
  /** Chooses all dynamic addresses anew, whatever the previous map says. */
  readonly fresh?: boolean;
  /** Where `SOURCE_DATE_EPOCH` and the variable of a device's password are looked up, such as `process.env`. */
  readonly env?: Readonly<Record<string, string | undefined>>;
}

/** A file that a build has read. */
export interface ProjectSource {
  /** As the program, its map and `BuiltFile` name it: from the project's folder, and the same on every machine. */
  readonly fileName: string;
  /** For the file system, and as diagnostics name it. */
  readonly path: string;
  /** Absent for a file that is only included. */
  readonly kind?: SourceKind;
  readonly content: Uint8Array;
}

/** What is known of a device whether or not it builds. */
export interface DeviceInput {
  /** Also the name of its program and of its output files. */
  readonly name: string;
  /** The linked files in their order, and then the included ones. */
  readonly sources: readonly ProjectSource[];
}

/** A device that has built. */
export interface BuiltDevice extends DeviceInput, BuildSuccess {}

/** The build of one device. */
export type DeviceBuild = BuiltDevice | (DeviceInput & BuildFailure);

/** What every {@link ProjectBuild} has. */
export interface ProjectBuildInfo {
  /** Absent for loose sources, and if the project does not open. */
  readonly project?: Project;
  /** The built-in hardware and the project's own. Absent with `project`. */
  readonly catalog?: Catalog;
  readonly outputFolder: string;
  readonly fileSystem: FileSystem;
  /** Those of the project and of all its devices. */
  readonly diagnostics: readonly Diagnostic[];
}

/** What {@link buildProject} returns. It is `ok` if every device has built. */
export type ProjectBuild = ProjectBuildInfo &
  (
    | { readonly ok: true; readonly devices: readonly BuiltDevice[] }
    | { readonly ok: false; readonly devices: readonly DeviceBuild[] }
  );
