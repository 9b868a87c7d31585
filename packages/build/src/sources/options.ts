import type { Diagnostic, Encoding, ProgressOptions } from "@pcd-sdk/core";
import type { FBoxDefinition, FuplaProbe } from "@pcd-sdk/fupla";
import type { Program } from "@pcd-sdk/isa";
import type { LinkOptions } from "@pcd-sdk/linker";
import type { LinkMap } from "@pcd-sdk/symbols";
import type { BuildCache } from "./cache.ts";

/** The contents of files by their names, in link order. */
export type SourceFiles = Readonly<Record<string, string | Uint8Array>>;

/** The options that every build takes. */
export interface CompilerOptions extends ProgressOptions {
  /** The code page of the PCD's texts, and of files that are not recognisably Unicode. Default Windows-1252. */
  readonly encoding?: Encoding;
  /** FBoxes besides those of the library. */
  readonly fboxes?: readonly FBoxDefinition[];
  /** Gives each Fupla wire its own flag or register, so that it can be watched. */
  readonly keepWires?: boolean;
  /** Makes a listing of each file. */
  readonly listing?: boolean;
  /** Hand the same cache to each build, and only what a change touches is compiled and assembled again. */
  readonly cache?: BuildCache;
}

/** Options of {@link buildSources}. */
export interface BuildOptions extends CompilerOptions, LinkOptions {}

/** What a build made of one of its files. */
export interface BuiltFile {
  readonly fileName: string;
  /** The IL that a page file, a chart or a symbol table became. */
  readonly il?: string;
  /** With the option `listing`. */
  readonly listing?: string;
  /** Where the wires of a page file can be read. */
  readonly probes: readonly FuplaProbe[];
  /** It uses an FBox that works only in the virtual PCD. */
  readonly simulationOnly: boolean;
  /** The cache had it, so it was neither compiled nor assembled. */
  readonly reused: boolean;
}

/** A build without errors. */
export interface BuildSuccess {
  readonly ok: true;
  readonly program: Program;
  readonly map: LinkMap;
  readonly files: readonly BuiltFile[];
  /** Warnings. */
  readonly diagnostics: readonly Diagnostic[];
}

/** A build with errors. */
export interface BuildFailure {
  readonly ok: false;
  readonly diagnostics: readonly Diagnostic[];
}

/** What a build returns. Test `ok` to reach the program. */
export type BuildResult = BuildSuccess | BuildFailure;
