import { DEFAULT_LAST_TIMER, DEFAULT_TIME_BASE_MS } from "@pcd-sdk/core/internal";
import { decodeStatements } from "./blocks.ts";
import type { Program } from "./program.ts";
import type { Instruction } from "./table/types.ts";

/** What DEFTC, DEFTB and DEFTR make of the timers. */
export interface TimerSettings {
  /** The timers are T 0 up to one less. The rest are counters. */
  readonly count: number;
  /** How often running timers are counted down. */
  readonly tickMs: number;
  /** What 1 in a timer, and so in a `T#` constant, stands for. It is 1 after DEFTR. */
  readonly unitMs: number;
}

/** DEFTB counts in these. @internal */
export const TIME_BASE_UNIT_MS = 10;

/** The settings of a program, or of its instructions. Of two definitions of one kind, the later wins. */
export function timerSettingsOf(
  code: Pick<Program, "code"> | readonly Pick<Instruction, "info" | "operands">[],
): TimerSettings {
  const instructions =
    "code" in code ? decodeStatements(code.code).flatMap(({ instruction }) => instruction ?? []) : code;
  const given = (base: string): number | undefined =>
    instructions.findLast(({ info }) => info.base === base)?.operands[0]?.value;
  const count = given("DEFTC") ?? DEFAULT_LAST_TIMER + 1;
  const resolutionMs = given("DEFTR");
  if (resolutionMs !== undefined) return { count, tickMs: resolutionMs, unitMs: 1 };
  const units = given("DEFTB");
  const tickMs = units === undefined ? DEFAULT_TIME_BASE_MS : units * TIME_BASE_UNIT_MS;
  return { count, tickMs, unitMs: tickMs };
}
