import { type Diagnostic, hasErrors, symbolKey, throwIfAborted } from "@pcd-sdk/core";
import { type AssembledFile, type AssembleOptions, type AssemblyCache, assembleAll } from "@pcd-sdk/il-assembler";
import type { ObjectModule } from "@pcd-sdk/isa";
import { createSystemSymbols } from "@pcd-sdk/linker";
import { linkOptionsOf } from "../arguments.ts";
import { createBuildCache, programCache } from "./cache.ts";
import type { Compiled, Source } from "./compile.ts";
import type { BuildOptions, BuiltFile } from "./options.ts";
import { Relocator } from "./relocate.ts";
import { compileUnit, hasSameAnswers, hasSameInput, type Publics, type Unit } from "./unit.ts";

/** One file, compiled and assembled. It has a module unless it has errors. */
export interface Translation {
  readonly file: BuiltFile;
  readonly module?: ObjectModule;
  /** `module` with its positions in the IL, whether that was written or generated. */
  readonly assembled?: ObjectModule;
  readonly diagnostics: readonly Diagnostic[];
}

export interface TranslateOptions extends BuildOptions, Pick<AssembleOptions, "readInclude"> {}

/** Spares a file from the cache the moving of all its positions. */
const RELOCATED = new WeakMap<Compiled, { readonly from: ObjectModule; readonly to: ObjectModule }>();

/** Compiles and assembles files that see each other's public symbols. */
export function translateSources(sources: readonly Source[], options: TranslateOptions): Translation[] {
  const cache = programCache(options.cache ?? createBuildCache(), options.name ?? options.device?.name ?? "");
  const cached = cache.units;
  const assembled = new Set<number>();
  const assemble = (units: readonly Unit[]): AssembledFile[] => {
    const results = assembleUnits(units, options, cache.assembly);
    for (const [index, { reused }] of results.entries()) if (!reused) assembled.add(index);
    return results;
  };
  let units = compileChanged(sources, cached, options);
  let results = assemble(units);
  // A page may use an external symbol without saying its type, which only assembling brings to light.
  // A box that refers to one in another file takes a round to ask and one to be answered.
  for (let round = 0; round <= 2 * units.length && units.some(({ answers }) => answers.size > 0); round++) {
    const publics = collectPublics(results, options);
    const stale = new Set(units.filter((unit) => !hasSameAnswers(unit, publics)));
    if (stale.size === 0) break;
    units = units.map((unit) => (stale.has(unit) ? compileUnit(unit.source, unit.settings, publics) : unit));
    results = assemble(units);
  }
  cache.units = new Map(units.map((unit) => [unit.source.fileName, unit]));
  return units.flatMap((unit, index) => {
    const reused = cached.get(unit.source.fileName) === unit && !assembled.has(index);
    return results[index] ? toTranslation(unit, { ...results[index], reused }) : [];
  });
}

function compileChanged(sources: readonly Source[], cached: ReadonlyMap<string, Unit>, options: BuildOptions): Unit[] {
  const { encoding, fboxes = [], keepWires, onProgress, signal } = options;
  const settings = { encoding, fboxes: [...fboxes], keepWires };
  return sources.map((source, done) => {
    const unit = cached.get(source.fileName);
    if (unit && hasSameInput(unit, source, settings)) return unit;
    throwIfAborted(signal);
    onProgress?.({ phase: "compile", done, total: sources.length, item: source.fileName });
    return compileUnit(source, settings);
  });
}

/** IL of a file with errors is assembled too, so that its public symbols raise no false errors in the others. */
function assembleUnits(units: readonly Unit[], options: TranslateOptions, cache: AssemblyCache): AssembledFile[] {
  const { encoding, readInclude, listing, onProgress, signal } = options;
  const files = units.map(({ source, compiled }) => ({ ...source, content: compiled?.il ?? source.content }));
  const predefined = createSystemSymbols(linkOptionsOf(options));
  return assembleAll(files, { encoding, readInclude, listing, predefined, cache, onProgress, signal });
}

function collectPublics(results: readonly AssembledFile[], options: BuildOptions): Publics {
  const symbols = [
    ...createSystemSymbols(linkOptionsOf(options)),
    ...results.flatMap(({ publicSymbols }) => publicSymbols),
  ];
  return new Map(symbols.map((symbol) => [symbolKey(symbol.name), symbol]));
}

function toTranslation({ source: { fileName }, compiled }: Unit, result: AssembledFile): Translation {
  const { il, probes = [], simulationOnly = false } = compiled ?? {};
  const file = { fileName, il, listing: result.listing, probes, simulationOnly, reused: result.reused };
  const module = result.ok ? result.module : undefined;
  if (compiled === undefined) return { file, module, assembled: module, diagnostics: result.diagnostics };
  if (hasErrors(compiled.diagnostics)) return { file, diagnostics: compiled.diagnostics };
  const relocator = new Relocator(fileName, compiled);
  const diagnostics = [...compiled.diagnostics, ...result.diagnostics.map((found) => relocator.diagnostic(found))];
  if (module && RELOCATED.get(compiled)?.from !== module) {
    RELOCATED.set(compiled, { from: module, to: relocator.module(module) });
  }
  return { file, module: module && RELOCATED.get(compiled)?.to, assembled: module, diagnostics };
}
