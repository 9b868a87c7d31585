import { type Diagnostic, type Encoding, PcdError, type PcdSymbol } from "@pcd-sdk/core";
import type { ObjectModule } from "@pcd-sdk/isa";

/** A file to assemble or to include. */
export interface SourceFile {
  readonly fileName: string;
  readonly content: string | Uint8Array;
}

/** Options of {@link assemble}. */
export interface AssembleOptions {
  /** The code page of sources that are not recognisably Unicode, and of the texts in the PCD. Default 1252. */
  readonly encoding?: Encoding | undefined;
  /**
   * Finds the file of an `$INCLUDE`, whose path is given as written. It decides which files a source may read. A
   * `PcdError` that it throws becomes a diagnostic.
   */
  readonly readInclude?: ((path: string, includedFrom: string) => SourceFile | undefined) | undefined;
  /** Paths to include before the first line. */
  readonly includes?: readonly string[] | undefined;
  /** Constants and addresses that the source may use, unless it defines the name itself. */
  readonly predefined?: readonly PcdSymbol[] | undefined;
  /** Finds a public symbol of another file. It can then be used without EXTN, and its value in `$IF`. */
  readonly findPublic?: ((name: string) => PcdSymbol | undefined) | undefined;
  /** Also write the listing. */
  readonly listing?: boolean | undefined;
}

/** What the assembler returns whether or not the source has errors. */
export interface AssembleFindings {
  readonly diagnostics: readonly Diagnostic[];
  /** What the file publishes. A symbol has its address or value if that is known before linking. */
  readonly publicSymbols: readonly PcdSymbol[];
  /** The content of a `.lst` file, if it was asked for. */
  readonly listing?: string;
}

/** An object module, or the reasons why there is none. */
export type AssembleResult = AssembleFindings &
  ({ readonly ok: true; readonly module: ObjectModule } | { readonly ok: false });

export const ASSEMBLE_OPTIONS = ["encoding", "readInclude", "includes", "predefined", "findPublic", "listing"] as const;

/** Throws `core/invalid-argument` for what the types rule out, but JavaScript lets through. */
export function checkArguments(content: unknown, fileName: unknown, options: AssembleOptions): void {
  demand(typeof content === "string" || content instanceof Uint8Array, "The source must be a string or bytes");
  demand(typeof fileName === "string", "The file name must be a string");
  demand(typeof options === "object" && options !== null, "The options must be an object");
  const { readInclude, findPublic, includes = [], predefined = [] } = options;
  demand(readInclude === undefined || typeof readInclude === "function", "readInclude must be a function");
  demand(findPublic === undefined || typeof findPublic === "function", "findPublic must be a function");
  demand(Array.isArray(includes) && includes.every((path) => typeof path === "string"), "includes must list paths");
  demand(
    Array.isArray(predefined) && predefined.every((symbol) => typeof symbol?.name === "string"),
    "predefined must list symbols",
  );
}

export function demand(condition: boolean, message: string): void {
  if (!condition) throw new PcdError("core/invalid-argument", message);
}
