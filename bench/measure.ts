import { execFileSync } from "node:child_process";
import type { BuildResult, BuildSuccess } from "@pcd-sdk/build";
import { renderDiagnostics } from "@pcd-sdk/core";

/** The script that this process runs, which is `job.ts`. */
export const JOB: string = process.argv[1] ?? "";

export function timeMs(work: () => unknown): number {
  const start = performance.now();
  work();
  return performance.now() - start;
}

export async function timeMsAsync(work: () => Promise<unknown>): Promise<number> {
  const start = performance.now();
  await work();
  return performance.now() - start;
}

export function repeat<Result>(count: number, work: (round: number) => Result): Result[] {
  return Array.from({ length: count }, (_, round) => work(round));
}

/** The best time of each work. They take turns, so that a busy spell of the machine falls on both. */
export function bestOfBoth(rounds: number, first: () => unknown, second: () => unknown): [number, number] {
  const times = repeat(rounds, () => [timeMs(first), timeMs(second)] as const);
  return [Math.min(...times.map(([time]) => time)), Math.min(...times.map(([, time]) => time))];
}

export function median(values: readonly number[]): number {
  return values.toSorted((a, b) => a - b)[values.length >> 1] ?? Number.NaN;
}

/** Runs a program to its end and returns what it printed. */
export function execute(command: string, ...parameters: string[]): string {
  return execFileSync(command, parameters, { encoding: "utf8", stdio: ["ignore", "pipe", "inherit"] });
}

/** A figure counts only if the work was done right. */
export function ensure(condition: boolean, problem: string): void {
  if (!condition) throw new Error(problem);
}

export function built(result: BuildResult): BuildSuccess {
  if (!result.ok) throw new Error(renderDiagnostics(result.diagnostics.slice(0, 5)));
  return result;
}

/** Whole numbers below a limit, the same in every run. */
export function createRandom(seed: number): (limit: number) => number {
  let state = seed;
  return (limit) => {
    state = (Math.imul(state, 1664525) + 1013904223) | 0;
    return Math.floor(((state >>> 0) / 2 ** 32) * limit);
  };
}
