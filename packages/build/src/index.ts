/**
 * Builds IL, Fupla pages, Graftec charts and symbol tables into a program for a Saia PCD.
 *
 * @example
 * ```ts
 * import { buildSources } from "@pcd-sdk/build";
 * import { renderDiagnostics } from "@pcd-sdk/core";
 *
 * const result = buildSources({ "main.src": "COB 0\n 0\n STH I 0\n OUT O 32\nECOB" });
 * if (!result.ok) console.error(renderDiagnostics(result.diagnostics));
 * ```
 *
 * @module
 */
export { buildSources } from "./sources/build-sources.ts";
export { findSourceKind, type SourceKind } from "./sources/compile.ts";
export type {
  BuildFailure,
  BuildOptions,
  BuildResult,
  BuildSuccess,
  BuiltFile,
  SourceFiles,
} from "./sources/options.ts";
