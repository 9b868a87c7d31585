import { PcdError } from "@pcd-sdk/core";
import { type AssemblyCache, createAssemblyCache } from "@pcd-sdk/il-assembler";
import type { Unit } from "./unit.ts";

/** Keeps what a build made of each file, for the next build. It lives in memory. */
export interface BuildCache {
  /** Forgets everything. */
  clear(): void;
}

/** The part of a cache that belongs to one program. */
export interface ProgramCache {
  readonly assembly: AssemblyCache;
  /** By file name. */
  units: ReadonlyMap<string, Unit>;
}

const PROGRAMS = new WeakMap<BuildCache, Map<string, ProgramCache>>();

/** Makes an empty cache. One serves all devices of a project. */
export function createBuildCache(): BuildCache {
  const programs = new Map<string, ProgramCache>();
  const cache = { clear: () => programs.clear() };
  PROGRAMS.set(cache, programs);
  return cache;
}

export function programCache(cache: BuildCache, programName: string): ProgramCache {
  const programs = PROGRAMS.get(cache);
  if (!programs) throw new PcdError("core/invalid-argument", "cache must come from createBuildCache()");
  const part = programs.get(programName) ?? { assembly: createAssemblyCache(), units: new Map() };
  programs.set(programName, part);
  return part;
}
