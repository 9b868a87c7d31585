import { checkOptions, type Origin, PcdError, requireInteger, requireOneOf } from "@pcd-sdk/core";
import type { Program } from "@pcd-sdk/isa";
import { requireDurationUs } from "../host/arguments.ts";
import { MAX_CYCLE_MS } from "../host/running.ts";
import { checkProgram } from "../machine/restart.ts";
import { compare, type Settings } from "./compare.ts";
import { select } from "./isolate.ts";
import type { Part } from "./parts.ts";
import { createScope, type Subject } from "./scope.ts";
import { type Surveyed, survey } from "./survey.ts";
import type { VerifyOptions, VerifyResult } from "./types.ts";

const MAX_CYCLES = 10_000_000;
const MAX_TOLERANCE_CYCLES = 100;

/**
 * Tests whether two programs behave alike. Both run in step under the same seeded stimuli, and their values are matched
 * by symbol name, whatever their addresses. It is a test, not a proof: see `coverage` for how much it has reached.
 *
 * @example
 * ```ts
 * import type { Program } from "@pcd-sdk/isa";
 * import { verifyPrograms } from "@pcd-sdk/vm";
 *
 * declare const before: Program;
 * declare const after: Program;
 *
 * const { alike, runs } = verifyPrograms(before, after, { toleranceCycles: 1 });
 * if (!alike) console.log(runs[0]?.difference);
 * ```
 *
 * @throws `vm/nothing-to-compare` if the programs share no value that they write, or no page or box is chosen.
 */
export function verifyPrograms(a: Program, b: Program, options: VerifyOptions = {}): VerifyResult {
  const settings = readOptions(options);
  for (const program of [a, b]) checkProgram(program);
  const surveyed = survey([a, b], settings);
  const subjects = listSubjects(surveyed, settings);
  const { unmatched, skipped } = surveyed;
  const runs = subjects.map(({ origin, parts }, done) => {
    const item = origin?.pageName;
    if (origin) settings.onProgress?.({ phase: "verify", done, total: subjects.length, item });
    const scope = createScope(surveyed, { origin, parts }, select(surveyed, parts, skipped), settings.stimulate);
    const run = compare(scope, { ...settings, ...(origin && { onProgress: undefined }) }, subjects.length ** -0.5);
    return { ...(origin && { origin }), ...run };
  });
  const alike = runs.every(({ difference }) => !difference);
  const lost = unmatched.flat();
  if (alike && settings.by === "program" && runs[0]?.written === 0 && lost.length > 0) {
    const message = `The programs write no value under the same name or address. Only one of them has ${lost[0]}`;
    throw new PcdError("vm/nothing-to-compare", message, { details: { unmatched } });
  }
  return { alike, runs, unmatched, skipped: Array.from(skipped, ({ origin }) => origin) };
}

function readOptions(options: VerifyOptions): Settings {
  checkOptions(options, {
    cycles: "number",
    seed: "number",
    toleranceCycles: "number",
    cycleMs: "number",
    waitMs: "number",
    by: "string",
    only: "function",
    ignore: "function",
    stimulate: "function",
    trace: "boolean",
    onProgress: "function",
    signal: "object",
  });
  if (options.cycles !== undefined) requireInteger("cycles", options.cycles, 1, MAX_CYCLES);
  if (options.cycleMs !== undefined) requireInteger("cycleMs", options.cycleMs, 1, MAX_CYCLE_MS / 2);
  requireDurationUs("waitMs", options.waitMs ?? 0);
  return {
    ...options,
    seed: requireInteger("seed", options.seed ?? 1, 0, 2 ** 32 - 1),
    toleranceCycles: requireInteger("toleranceCycles", options.toleranceCycles ?? 0, 0, MAX_TOLERANCE_CYCLES),
    by: requireOneOf("by", options.by ?? (options.only ? "page" : "program"), ["program", "page", "box"]),
    stimulate: options.stimulate ?? (() => false),
  };
}

function listSubjects({ parts: { pages }, skipped }: Surveyed, { by, only }: Settings): Subject[] {
  const tested = (parts: readonly Part[]): Part[] => parts.filter((part) => !skipped.has(part));
  const isBox = ({ origin }: Part): boolean => origin.box !== undefined;
  const all = tested(pages.flatMap(({ parts }) => parts));
  if (by === "program") return [{ parts: all }];
  const subjects: { origin: Origin; parts: Part[] }[] =
    by === "page"
      ? pages.filter(({ parts }) => parts.some(isBox)).map(({ origin, parts }) => ({ origin, parts: tested(parts) }))
      : all.filter(isBox).map((part) => ({ origin: part.origin, parts: [part] }));
  const chosen = subjects.filter(({ origin, parts }) => parts.length > 0 && (only?.(origin) ?? true));
  if (chosen.length > 0) return chosen;
  const cause = subjects.length > 0 ? `No ${by} is among those that were chosen` : "The programs have no Fupla pages";
  throw new PcdError("vm/nothing-to-compare", cause);
}
