import type { Diagnostic, PcdSymbol } from "@pcd-sdk/core";
import type { MissingFBox } from "@pcd-sdk/fupla";
import type { ProgramSummary } from "@pcd-sdk/isa";
import type { Project } from "@pcd-sdk/model";
import type { LinkMap } from "@pcd-sdk/symbols";

/** A project, ours or PG5's. */
export interface ProjectInspection {
  readonly kind: "project";
  readonly format: "pcd" | "pg5";
  /** As a `pcd.project.json` would hold it. */
  readonly project: Project;
}

/** A folder without a project file. */
export interface FolderInspection {
  readonly kind: "folder";
  /** What a build of the folder would link. */
  readonly files: readonly string[];
}

/** A `.pcdimg`, `.pcd` or `.saiasd5`. */
export interface ProgramInspection extends ProgramSummary {
  readonly kind: "program";
  /** What could not be read. */
  readonly omissions: readonly string[];
}

/** A `.fup` or `.fxp`. */
export interface FuplaInspection {
  readonly kind: "fupla";
  readonly blocks: number;
  readonly symbols: number;
  readonly boxes: number;
  readonly pages: readonly { readonly name: string; readonly boxes: number; readonly disabled: boolean }[];
  /** The box types that the library lacks, the most frequent first. */
  readonly missing: readonly MissingFBox[];
}

/** A chart file. */
export interface GraftecInspection {
  readonly kind: "graftec";
  readonly symbols: number;
  readonly charts: readonly { readonly name: string; readonly steps: number; readonly transitions: number }[];
}

/** A symbol file or table. */
export interface SymbolsInspection {
  readonly kind: "symbols";
  readonly symbols: readonly PcdSymbol[];
}

/** A linker's map. */
export interface MapInspection extends LinkMap {
  readonly kind: "map";
}

/** An IL source or include as it is written, with no macro expanded and no condition decided. */
export interface IlInspection {
  readonly kind: "il";
  readonly encoding: string;
  readonly lines: number;
  readonly instructions: number;
  readonly definitions: number;
  /** Such as `COB 0` and `PB Heating`. */
  readonly blocks: readonly string[];
  readonly macros: readonly string[];
  readonly includes: readonly string[];
}

/** A backup, or another zip that could be restored. */
export interface BackupInspection {
  readonly kind: "backup";
  readonly files: readonly { readonly name: string; readonly bytes: number }[];
}

/** What a file or folder holds, as plain JSON data. */
export type Inspection =
  | ProjectInspection
  | FolderInspection
  | ProgramInspection
  | FuplaInspection
  | GraftecInspection
  | SymbolsInspection
  | MapInspection
  | IlInspection
  | BackupInspection;

/** What {@link inspectPath} returns. */
export type InspectPathResult =
  | { readonly ok: true; readonly inspection: Inspection; readonly diagnostics: readonly Diagnostic[] }
  | { readonly ok: false; readonly diagnostics: readonly Diagnostic[] };
