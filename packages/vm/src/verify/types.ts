import type { CodeLocation, Origin, ProgressOptions, Value } from "@pcd-sdk/core";
import type { Trace } from "../testing/trace.ts";

/** The options of {@link verifyPrograms}. */
export interface VerifyOptions extends ProgressOptions {
  /** How many cycles are stimulated and compared one by one. Default 6000, and up to 60,000 for a small program. */
  readonly cycles?: number;
  /** Another seed gives other stimuli. Default 1. */
  readonly seed?: number;
  /** A value may come this many cycles earlier or later in one program than in the other. Default 0. */
  readonly toleranceCycles?: number;
  /** Default 10, or more if the programs need it to stay in step. */
  readonly cycleMs?: number;
  /** The virtual time that may pass besides `cycles`, so that timers run out, and as much again for long timers. The default depends on the programs' size. */
  readonly waitMs?: number;
  /** Compares the whole programs (default), or each Fupla page or box by itself. */
  readonly by?: "program" | "page" | "box";
  /** Chooses the pages or boxes to compare. */
  readonly only?: (origin: Origin) => boolean;
  /** Chooses values that are neither compared nor stimulated, by symbol name or address. */
  readonly ignore?: (name: string) => boolean;
  /** Chooses values that are stimulated although a program writes them, as a SCADA system may do. */
  readonly stimulate?: (name: string) => boolean;
  /** Adds a trace to each run. */
  readonly trace?: boolean;
}

/** One thing to do to a new virtual PCD, as `write`, `scan`, `clock` and `powerCycle` do. */
export type StimulusStep =
  | { readonly kind: "set"; readonly name: string; readonly value: Value }
  | { readonly kind: "scan"; readonly cycles: number }
  | { readonly kind: "clock"; readonly time: string }
  | { readonly kind: "power-cycle" };

/** The first value in which two programs differ. Pairs are in the order of the programs. */
export interface ProgramDifference {
  /** A symbol, an address, a wire, `status` or `Error LED`. */
  readonly name: string;
  /** For a text or DB, all that it holds. */
  readonly values: readonly [Value | string, Value | string];
  /** Counted from 1 under `stimulus`. */
  readonly cycle: number;
  /** The virtual time at the end of that cycle. */
  readonly timeMs: number;
  /** The places in each program that write it. */
  readonly writers: readonly [readonly CodeLocation[], readonly CodeLocation[]];
  /** A short stimulus that shows the difference. */
  readonly stimulus: readonly StimulusStep[];
  /** The other values that differed at some time in the test, the earliest first. */
  readonly others: readonly string[];
}

/** How many of a program's instructions ran. In a large program only some cycles are counted, so more may have run. */
export interface ExecutedShare {
  readonly executed: number;
  readonly instructions: number;
}

/** The test of the whole programs, or of one page or box. */
export interface VerifyRun {
  /** The page or box. */
  readonly origin?: Origin;
  readonly difference?: ProgramDifference;
  /** How many values of the programs were compared, and how many of them a program writes. */
  readonly compared: number;
  readonly written: number;
  readonly stimulated: number;
  /** Fewer than asked for only if both programs hang in a cycle. */
  readonly cycles: number;
  readonly cycleMs: number;
  /** The virtual time of the whole test. */
  readonly timeMs: number;
  /** The time on the longest timer that was seen running, if the inputs were never held for so long. */
  readonly unfinishedTimerMs?: number;
  readonly coverage: readonly [ExecutedShare, ExecutedShare];
  /** With the option `trace`: the difference under its short stimulus, or else all values through the whole test. */
  readonly trace?: Trace;
}

/** What {@link verifyPrograms} returns. */
export interface VerifyResult {
  /** No run found a difference. That is a test result, not a proof. */
  readonly alike: boolean;
  readonly runs: readonly VerifyRun[];
  /** For each program, the values that it writes and that have no counterpart in the other. They were not compared. */
  readonly unmatched: readonly [readonly string[], readonly string[]];
  /** Boxes that were taken out of both programs, since one of them has them only as a simulation. */
  readonly skipped: readonly Origin[];
}

/** One thing for each of the two programs. */
export type Both<Item> = readonly [Item, Item];

/** 0 for the first program and 1 for the second. */
export type Side = 0 | 1;

export const SIDES: Both<Side> = [0, 1];

export function both<Item>(make: (side: Side) => Item): Both<Item> {
  return [make(0), make(1)];
}
