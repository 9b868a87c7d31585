import type { Code } from "../code/code.ts";

/**
 * How a virtual PCD runs its program. `auto` interprets it, and compiles it to WebAssembly once it has run long enough
 * for that to pay. The results and the virtual time are the same in all three.
 */
export type ExecutionTier = "auto" | "interpreter" | "compiled";

export const EXECUTION_TIERS: readonly ExecutionTier[] = ["auto", "interpreter", "compiled"];

/** How to get back into compiled code from the interpreter. */
export interface EntryTables {
  /** By program line, 1 where compiled code can start. */
  readonly entries: Uint8Array;
  /** By program line, how many lines to interpret before an entry may have been reached. */
  readonly stretches: Uint16Array;
}

/** A compiled program, tied to the memory of one PCD. */
export interface CompiledProgram extends EntryTables {
  readonly code: Code;
  /** Goes on from `PC` until the interpreter is needed, which may be at once. */
  readonly run: () => void;
}
