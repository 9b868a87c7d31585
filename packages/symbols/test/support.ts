import type { Diagnostic } from "@pcd-sdk/core";
import type { SymbolDefinition } from "@pcd-sdk/symbols";

export const withoutPlaces = (symbols: readonly SymbolDefinition[]) => symbols.map(({ file, line, ...rest }) => rest);

export const places = (diagnostics: readonly Diagnostic[]) =>
  diagnostics.map(({ code, line, column }) => `${code} ${line}:${column}`);
