import type { Diagnostic, Encoding, FileSystem, Locate } from "@pcd-sdk/core";
import type { Catalog, CatalogOptions } from "@pcd-sdk/device-catalog";
import type { Project } from "../types/project.ts";
import type { PathResolver } from "./path-resolver.ts";

/** Options of everything that touches a project's files. */
export interface FileSystemOptions {
  /** Default: the machine's own files. */
  readonly fileSystem?: FileSystem;
}

/** Options of {@link openProject}. */
export interface OpenProjectOptions extends FileSystemOptions, CatalogOptions {
  /** Folders outside the project that it may read: installed libraries, each as `<name>/<version>`, and includes. */
  readonly libraryPaths?: readonly string[];
  /** The code page of a PG5 project's files. Default Windows-1252. */
  readonly encoding?: Encoding;
}

/** A project with the place where it was found. It can stand in for `CatalogOptions`. */
export interface OpenedProject {
  readonly project: Project;
  /** `pg5` for PG5's files, read in place. */
  readonly format: "pcd" | "pg5";
  /** The project's folder, as the path that was given leads to it. */
  readonly folder: string;
  /** The files from which the project was read, from its folder. */
  readonly projectFiles: readonly string[];
  /** The built-in hardware and the project's own. */
  readonly catalog: Catalog;
  readonly fileSystem: FileSystem;
  readonly libraryPaths: readonly string[];
  readonly paths: PathResolver;
  /** The place in the project's files of a path such as `["devices", 0, "files", 2]`. */
  readonly locate: Locate;
}

/** The outcome of {@link openProject}. */
export type OpenProjectResult =
  | ({ readonly ok: true; readonly diagnostics: readonly Diagnostic[] } & OpenedProject)
  | { readonly ok: false; readonly diagnostics: readonly Diagnostic[] };

/** What a reader needs to reach a project's files. */
export type ProjectPlace = Pick<OpenedProject, "folder" | "fileSystem" | "libraryPaths" | "paths">;

/** What a reader of one format gives. */
export interface LoadedProject extends Pick<OpenedProject, "format" | "projectFiles" | "catalog" | "locate"> {
  readonly project?: Project;
  readonly diagnostics: readonly Diagnostic[];
}
