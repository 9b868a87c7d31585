import { type Diagnostic, type Encoding, type GeneratedIl, hasErrors, type PcdSymbol } from "@pcd-sdk/core";
import { type CompileFuplaOptions, compileFupla, type FuplaProbe, readFupla } from "@pcd-sdk/fupla";
import { compileGraftec, readGraftec } from "@pcd-sdk/graftec";
import { compileSymbolFile, SYMBOL_FILE_EXTENSIONS } from "@pcd-sdk/symbols";

/** Which compiler takes a file. */
export type SourceKind = "il" | "fupla" | "graftec" | "symbols";

export interface Source {
  readonly fileName: string;
  readonly content: string | Uint8Array;
}

/** The IL of a file that is not IL itself. */
export interface Compiled extends GeneratedIl {
  readonly probes?: readonly FuplaProbe[];
  readonly simulationOnly?: boolean;
}

export interface CompileSettings extends Pick<CompileFuplaOptions, "fboxes" | "keepWires"> {
  readonly encoding?: Encoding;
}

interface CompileOptions extends CompileSettings {
  readonly findPublic: (name: string) => PcdSymbol | undefined;
}

const EXTENSIONS: Readonly<Record<SourceKind, readonly string[]>> = {
  // A .sy5 is IL, and may use all of it.
  il: [".src", ".sy5"],
  fupla: [".fup", ".fxp"],
  graftec: [".chart.json", ".sfc"],
  symbols: SYMBOL_FILE_EXTENSIONS.filter((extension) => extension !== ".sy5"),
};

export const SOURCE_EXTENSIONS: readonly string[] = Object.values(EXTENSIONS).flat();

/** Which compiler takes a file of this name. Undefined for a file that can only be included. */
export function findSourceKind(fileName: string): SourceKind | undefined {
  const name = String(fileName).toLowerCase();
  const kinds = Object.keys(EXTENSIONS) as SourceKind[];
  return kinds.find((kind) => EXTENSIONS[kind].some((extension) => name.endsWith(extension)));
}

/** Turns a file into IL. Undefined for one that is IL already. */
export function compileSource({ fileName, content }: Source, options: CompileOptions): Compiled | undefined {
  const { encoding, fboxes, keepWires, findPublic } = options;
  switch (findSourceKind(fileName)) {
    case "symbols":
      return compileSymbolFile(content, fileName, { encoding });
    case "fupla": {
      const { document, diagnostics } = readFupla(content, fileName);
      return afterReading(diagnostics, () => compileFupla(document, { fboxes, keepWires, findPublic }));
    }
    case "graftec": {
      const { document, diagnostics } = readGraftec(content, fileName, { encoding });
      return afterReading(diagnostics, () => compileGraftec(document, { fboxes, findPublic }));
    }
    default:
      return undefined;
  }
}

function afterReading(found: readonly Diagnostic[], compile: () => Compiled): Compiled {
  if (hasErrors(found)) return { il: "", lines: [], diagnostics: found };
  const compiled = compile();
  return { ...compiled, diagnostics: [...found, ...compiled.diagnostics] };
}
