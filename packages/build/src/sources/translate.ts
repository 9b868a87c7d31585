import { type Diagnostic, hasErrors, type PcdSymbol, symbolKey } from "@pcd-sdk/core";
import { type AssembleOptions, type AssembleResult, assembleAll } from "@pcd-sdk/il-assembler";
import type { ObjectModule } from "@pcd-sdk/isa";
import { systemSymbols } from "@pcd-sdk/linker";
import { type Compiled, compileSource, type Source } from "./compile.ts";
import type { BuildOptions, BuiltFile } from "./options.ts";
import { Relocator } from "./relocate.ts";

/** One file, compiled and assembled. It has a module unless it has errors. */
export interface Translation {
  readonly file: BuiltFile;
  readonly module?: ObjectModule;
  readonly diagnostics: readonly Diagnostic[];
}

export interface TranslateOptions extends BuildOptions, Pick<AssembleOptions, "readInclude"> {}

interface Unit {
  readonly source: Source;
  readonly compiled: Compiled | undefined;
  /** It asked for the type of another file's symbol. */
  readonly needsExternals: boolean;
}

/** Compiles and assembles files that see each other's public symbols. */
export function translateSources(sources: readonly Source[], options: TranslateOptions): Translation[] {
  let units = sources.map((source) => compileUnit(source, options, new Map()));
  let results = assembleUnits(units, options);
  // A page may use an external symbol without saying its type, which only the first round brings to light.
  if (units.some(({ needsExternals }) => needsExternals)) {
    const publics = new Map(
      results.flatMap(({ publicSymbols }) => publicSymbols.map((symbol) => [symbolKey(symbol.name), symbol])),
    );
    units = units.map((unit) => (unit.needsExternals ? compileUnit(unit.source, options, publics) : unit));
    results = assembleUnits(units, options);
  }
  return units.flatMap((unit, index) => (results[index] ? toTranslation(unit, results[index]) : []));
}

function compileUnit(source: Source, options: TranslateOptions, publics: ReadonlyMap<string, PcdSymbol>): Unit {
  let needsExternals = false;
  const externals = (name: string): PcdSymbol | undefined => {
    needsExternals = true;
    return publics.get(symbolKey(name));
  };
  const compiled = compileSource(source, { ...options, externals });
  return { source, compiled, needsExternals };
}

/** IL of a file with errors is assembled too, so that its public symbols raise no false errors in the others. */
function assembleUnits(units: readonly Unit[], options: TranslateOptions): AssembleResult[] {
  const { encoding, readInclude, listings, onProgress, signal } = options;
  const files = units.map(({ source, compiled }) => ({ ...source, content: compiled?.il ?? source.content }));
  const predefined = systemSymbols(options);
  return assembleAll(files, { encoding, readInclude, listing: listings, predefined, onProgress, signal });
}

function toTranslation({ source: { fileName }, compiled }: Unit, result: AssembleResult): Translation {
  const { il, probes = [], simulationOnly = false } = compiled ?? {};
  const file = { fileName, il, listing: result.listing, probes, simulationOnly };
  const module = result.ok ? result.module : undefined;
  if (compiled === undefined) return { file, module, diagnostics: result.diagnostics };
  if (hasErrors(compiled.diagnostics)) return { file, diagnostics: compiled.diagnostics };
  const relocator = new Relocator(fileName, compiled);
  const diagnostics = [...compiled.diagnostics, ...result.diagnostics.map((found) => relocator.diagnostic(found))];
  return { file, module: module && relocator.module(module), diagnostics };
}
