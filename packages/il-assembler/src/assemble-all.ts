import {
  checkOptions,
  createDiagnostic,
  type PcdSymbol,
  type ProgressOptions,
  symbolKey,
  throwIfAborted,
} from "@pcd-sdk/core";
import { type AssemblyCache, hasSameInput, type Run, recordRun, runsOf, settingsOf } from "./cache.ts";
import {
  ASSEMBLE_OPTIONS,
  type AssembleOptions,
  type AssembleResult,
  checkArguments,
  demand,
  type SourceFile,
} from "./options.ts";

/** Options of {@link assembleAll}. */
export interface AssembleAllOptions extends AssembleOptions, ProgressOptions {
  /** Holds the results of the last call, and takes those of this one. */
  readonly cache?: AssemblyCache | undefined;
}

/** The result for one file. It is `reused` if it comes from the cache. */
export type AssembledFile = AssembleResult & { readonly reused: boolean };

/**
 * Assembles the files of one program, so that each sees the public symbols of the others in whatever order they come.
 * A file is assembled again only if a symbol that it asked for turns out otherwise. The results are in the same order.
 */
export function assembleAll(sources: readonly SourceFile[], options: AssembleAllOptions = {}): AssembledFile[] {
  checkOptions(options, [...ASSEMBLE_OPTIONS, "cache", "onProgress", "signal"]);
  demand(Array.isArray(sources), "The sources must be a list of files");
  for (const source of sources) checkArguments(source?.content, source?.fileName, options);
  const { cache, onProgress, signal, ...forEach } = options;
  const cached = cache && runsOf(cache);
  const settings = settingsOf(options);
  const runs = new Runs(options);
  for (const source of sources) {
    const run = cached?.get(source.fileName);
    if (run && hasSameInput(run, source, options, settings)) runs.set(source, run);
  }

  // Symbol files ask for little and publish much, so they go first. A changed file goes before those that rest on it.
  const ordered = sources.toSorted((a, b) => Number(isProgram(a)) - Number(isProgram(b)));
  let due = ordered.filter((source) => !runs.get(source));
  for (let round = 0; round <= sources.length + 1; round++) {
    for (const [done, source] of due.entries()) {
      throwIfAborted(signal);
      if (round === 0) onProgress?.({ phase: "assemble", done, total: due.length, item: source.fileName });
      runs.set(source, recordRun(source, { ...forEach, findPublic: (key) => runs.findPublic(key, source) }, settings));
    }
    // What a file lacked came from a later one, so the next round goes backward.
    due = ordered.filter((source) => !runs.isCurrent(source)).reverse();
    if (due.length === 0) break;
  }

  // Values that have come to rest on each other would keep the results of the last call alive.
  if (due.length > 0 && cached?.size) {
    cached.clear();
    return assembleAll(sources, options);
  }

  const final = sources.map((source) => runs.get(source) as Run);
  const unsettled = new Set(due.map((source) => runs.get(source)));
  const results = final.map((run) => ({
    ...(unsettled.has(run) ? refuseCircle(run) : run.result),
    reused: cached?.get(run.source.fileName) === run,
  }));
  cached?.clear();
  for (const run of final) cached?.set(run.source.fileName, run);
  return results;
}

/** The latest run of each file, and what the files publish. */
class Runs {
  readonly #bySource = new Map<SourceFile, Run>();
  readonly #published = new Map<string, { readonly symbol: PcdSymbol; readonly source: SourceFile }>();
  readonly #options: AssembleOptions;

  constructor(options: AssembleOptions) {
    this.#options = options;
  }

  get(source: SourceFile): Run | undefined {
    return this.#bySource.get(source);
  }

  set(source: SourceFile, run: Run): void {
    for (const { name } of this.get(source)?.result.publicSymbols ?? []) {
      if (this.#published.get(symbolKey(name))?.source === source) this.#published.delete(symbolKey(name));
    }
    for (const symbol of run.result.publicSymbols) {
      const key = symbolKey(symbol.name);
      if (!this.#published.has(key)) this.#published.set(key, { symbol, source });
    }
    this.#bySource.set(source, run);
  }

  findPublic(key: string, asker: SourceFile): PcdSymbol | undefined {
    const found = this.#published.get(key);
    return found && found.source !== asker ? found.symbol : this.#options.findPublic?.(key);
  }

  /** Whether the file would get the same answers now as in its last run. */
  isCurrent(source: SourceFile): boolean {
    const answers = this.get(source)?.answers;
    return answers !== undefined && [...answers].every(([key, answer]) => isSame(answer, this.findPublic(key, source)));
  }
}

function refuseCircle({ result: { diagnostics, publicSymbols }, source }: Run): AssembleResult {
  const message = "The public symbols of this file and of another depend on each other";
  const circle = createDiagnostic("il/circular-symbol", message, { file: source.fileName, line: 1, column: 1 });
  return { ok: false, diagnostics: [...diagnostics, circle], publicSymbols };
}

function isProgram({ fileName }: SourceFile): boolean {
  return /\.(src|fbd|fup)$/i.test(fileName);
}

/** A definition that has only moved to another line is the same to those who use it. */
function isSame(a: PcdSymbol | undefined, b: PcdSymbol | undefined): boolean {
  return (
    a === b ||
    (a !== undefined && b !== undefined && JSON.stringify({ ...a, line: 0 }) === JSON.stringify({ ...b, line: 0 }))
  );
}
