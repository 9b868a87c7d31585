import type { Diagnostic } from "@pcd-sdk/core";
import type { GraftecDocument } from "../model/document.ts";

/** What {@link readGraftec} returns. Do not compile or save the document if a diagnostic is an error. */
export interface ReadGraftecResult {
  readonly document: GraftecDocument;
  readonly diagnostics: readonly Diagnostic[];
}

export function failed(fileName: string, diagnostics: readonly Diagnostic[]): ReadGraftecResult {
  return { document: { fileName, symbols: [], charts: [] }, diagnostics };
}
