import type { Origin } from "./diagnostic.ts";
import type { Reference } from "./reference.ts";
import type { BlockType } from "./symbol.ts";
import type { Value } from "./tag.ts";

/** Whether the program runs. Stop is left with `run()`, Halt only by a restart. */
export type PcdStatus = "run" | "stop" | "halt";

/** A cold start clears outputs, timers and volatile flags and runs XOB 16. A warm start does neither. */
export type RestartKind = "cold" | "warm";

/** A block by its type and number, with its name if a symbol gives it one. */
export interface BlockName {
  readonly type: BlockType;
  readonly number: number;
  readonly name?: string;
}

/** A place in a program. What the linker made has no file and line, and a program that PG5 built has no lines. */
export interface CodeLocation {
  /** Counted from 0 through the whole program. */
  readonly programLine: number;
  readonly block?: BlockName;
  readonly file?: string;
  readonly line?: number;
  /** The FBox, step or transition. */
  readonly origin?: Origin;
}

/** The ACCU or a status flag. */
export type StatusFlagName = "accu" | "zero" | "positive" | "negative" | "error";

/** The processor's registers. Zero counts as positive, so `positive` is always the opposite of `negative`. */
export interface CpuRegisters {
  readonly accu: boolean;
  readonly zero: boolean;
  readonly positive: boolean;
  readonly negative: boolean;
  readonly error: boolean;
  readonly index: number;
}

/** How a breakpoint compares a value. */
export type Comparison = "=" | "<>" | "<" | "<=" | ">" | ">=";

/**
 * Where or when to stop. A line without code means the next line that has some. A condition stops the program before
 * the first instruction at which it is true, and again only after it has been false.
 */
export type BreakpointSpec =
  | { readonly file: string; readonly line: number }
  | { readonly programLine: number }
  | { readonly reference: Reference; readonly is?: Comparison; readonly value: Value }
  | { readonly flag: StatusFlagName; readonly value: boolean };
