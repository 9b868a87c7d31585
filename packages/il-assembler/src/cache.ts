import { isPcdError, type PcdSymbol, symbolKey } from "@pcd-sdk/core";
import { sameBytes } from "@pcd-sdk/core/internal";
import { assemble } from "./assemble.ts";
import { type AssembleOptions, type AssembleResult, demand, type SourceFile } from "./options.ts";

/** Keeps the results of {@link assembleAll} for the next call. It lives in memory. */
export interface AssemblyCache {
  /** Forgets all results. */
  clear(): void;
}

/** One run of the assembler, with all that went into it. */
export interface Run {
  readonly result: AssembleResult;
  readonly source: SourceFile;
  readonly settings: string;
  readonly includes: readonly IncludeRequest[];
  /** The public symbols that the file asked for, with what it was told. */
  readonly answers: ReadonlyMap<string, PcdSymbol | undefined>;
}

interface IncludeRequest {
  readonly path: string;
  readonly includedFrom: string;
  /** Stays `refused` if the callback threw. */
  file: SourceFile | undefined | "refused";
}

const RUNS = new WeakMap<AssemblyCache, Map<string, Run>>();

/** Makes an empty cache. With it, {@link assembleAll} assembles only the files on which a change has an effect. */
export function createAssemblyCache(): AssemblyCache {
  const runs = new Map<string, Run>();
  const cache = { clear: () => runs.clear() };
  RUNS.set(cache, runs);
  return cache;
}

/** A cache's runs by file name. */
export function runsOf(cache: AssemblyCache): Map<string, Run> {
  const runs = RUNS.get(cache);
  demand(runs !== undefined, "The cache must come from createAssemblyCache()");
  return runs as Map<string, Run>;
}

/** The options that are plain data, in a form that can be compared. */
export function settingsOf({ encoding, includes, predefined, listing }: AssembleOptions): string {
  return JSON.stringify([encoding, includes, predefined, listing]);
}

/** Assembles a file and notes what it asked for. */
export function recordRun(source: SourceFile, options: AssembleOptions, settings: string): Run {
  const answers = new Map<string, PcdSymbol | undefined>();
  const includes: IncludeRequest[] = [];
  const findPublic = (name: string): PcdSymbol | undefined => {
    const key = symbolKey(name);
    if (!answers.has(key)) answers.set(key, options.findPublic?.(key));
    return answers.get(key);
  };
  const readInclude = (path: string, includedFrom: string): SourceFile | undefined => {
    const request: IncludeRequest = { path, includedFrom, file: "refused" };
    includes.push(request);
    const file = options.readInclude?.(path, includedFrom);
    request.file = file && copyOf(file);
    return file;
  };
  const result = assemble(source.content, source.fileName, { ...options, findPublic, readInclude });
  return { result, source: copyOf(source), settings, includes, answers };
}

/** Whether the file, its includes and the options are what they were in a run. */
export function hasSameInput(run: Run, source: SourceFile, options: AssembleOptions, settings: string): boolean {
  if (run.settings !== settings || !isSameFile(run.source, source)) return false;
  try {
    return run.includes.every(
      ({ path, includedFrom, file }) =>
        file !== "refused" && isSameFile(file, options.readInclude?.(path, includedFrom)),
    );
  } catch (error) {
    if (isPcdError(error)) return false;
    throw error;
  }
}

/** The caller may fill the same bytes with a new version of the file. */
function copyOf({ fileName, content }: SourceFile): SourceFile {
  return { fileName, content: content instanceof Uint8Array ? new Uint8Array(content) : content };
}

function isSameFile(a: SourceFile | undefined, b: SourceFile | undefined): boolean {
  if (!a || !b || a.fileName !== b.fileName) return a === b;
  const areBytes = a.content instanceof Uint8Array && b.content instanceof Uint8Array;
  return areBytes ? sameBytes(a.content, b.content) : a.content === b.content;
}
