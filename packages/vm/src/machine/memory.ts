import { type Address, MEDIUM_SIZES, type Medium } from "@pcd-sdk/core";
import { ADDRESS_COUNTS, MAX_PARAMETERS } from "@pcd-sdk/core/internal";

// Every element of every medium is one 32-bit cell, and so is every K constant. An operand is then just a cell number,
// whatever its type, also when it arrives as an FB parameter. Bits hold 0 or 1.
export const IO_BASE = 0;
export const FLAG_BASE: number = IO_BASE + MEDIUM_SIZES.I;
export const REGISTER_BASE: number = FLAG_BASE + MEDIUM_SIZES.F;
export const TIMER_BASE: number = REGISTER_BASE + MEDIUM_SIZES.R;
export const CONSTANT_BASE: number = TIMER_BASE + MEDIUM_SIZES.T;
export const CONSTANT_COUNT: number = ADDRESS_COUNTS.K;
export const CELL_COUNT: number = CONSTANT_BASE + CONSTANT_COUNT;

export const MEDIUM_BASES: Readonly<Record<Medium, number>> = {
  I: IO_BASE,
  O: IO_BASE,
  F: FLAG_BASE,
  R: REGISTER_BASE,
  T: TIMER_BASE,
  C: TIMER_BASE,
};

// The processor's registers follow the cells.
/** The program line that runs next. */
export const PC: number = CELL_COUNT;
export const ACCU: number = CELL_COUNT + 1;
/** 1 once a finished branch of the linkage is true, so that a later ANH cannot clear the ACCU. */
export const BRANCH_TRUE: number = CELL_COUNT + 2;
/** The last result. The Z, P and N flags are its sign. */
export const RESULT: number = CELL_COUNT + 3;
export const ERROR: number = CELL_COUNT + 4;
export const INDEX: number = CELL_COUNT + 5;
/** The number of open calls. */
export const DEPTH: number = CELL_COUNT + 6;
/** Program lines left in this slice. An instruction starts only while it is positive, and then takes all its lines. */
export const BUDGET: number = CELL_COUNT + 7;

export const MAX_CALL_DEPTH = 31;

// The call stack follows the registers. Frame 0 is the COB or XOB itself and stays empty.
export const FRAME_RETURN_LINE = 0;
export const FRAME_CALL_LINE = 1;
/** The caller's ACCU in bit 0 and its `BRANCH_TRUE` in bit 1. */
export const FRAME_LINKAGE = 2;
/** The number of parameters. Parameter `n` lies `n` words after it. */
export const FRAME_PARAMETER_COUNT = 3;
export const FRAME_SIZE: number = FRAME_PARAMETER_COUNT + 1 + MAX_PARAMETERS;
export const FRAME_BASE: number = CELL_COUNT + 8;

const WORD_COUNT = FRAME_BASE + (MAX_CALL_DEPTH + 1) * FRAME_SIZE;
const PAGE_BYTES = 65536;
export const PAGES: number = Math.ceil((WORD_COUNT * Int32Array.BYTES_PER_ELEMENT) / PAGE_BYTES);

/** The part of `WebAssembly.Memory` that is used here. Node's types do not declare it. */
export interface WasmMemory {
  readonly buffer: ArrayBuffer;
}

declare const WebAssembly: { Memory: new (limits: { initial: number; maximum: number }) => WasmMemory };

/** All that program code touches. */
export interface Memory {
  readonly words: Int32Array;
  /** Absent where the engine has no WebAssembly, or no address space left for it. */
  readonly wasm: WasmMemory | undefined;
}

export function createMemory(): Memory {
  const wasm = allocateWasmMemory();
  const words = new Int32Array(wasm?.buffer ?? new ArrayBuffer(PAGES * PAGE_BYTES), 0, WORD_COUNT);
  for (let value = 0; value < CONSTANT_COUNT; value++) words[CONSTANT_BASE + value] = value;
  return { words, wasm };
}

function allocateWasmMemory(): WasmMemory | undefined {
  try {
    return new WebAssembly.Memory({ initial: PAGES, maximum: PAGES });
  } catch {
    return undefined;
  }
}

export function cellOf({ type, address }: Address): number {
  return MEDIUM_BASES[type] + address;
}

/** The first cell after the medium that `cell` belongs to. */
export function mediumEnd(cell: number): number {
  if (cell < FLAG_BASE) return FLAG_BASE;
  if (cell < REGISTER_BASE) return REGISTER_BASE;
  return cell < TIMER_BASE ? TIMER_BASE : CONSTANT_BASE;
}

export function isTimerOrCounter(cell: number): boolean {
  return cell >= TIMER_BASE && cell < CONSTANT_BASE;
}

/** The first word of the call frame at `depth`. */
export function frameAt(depth: number): number {
  return FRAME_BASE + depth * FRAME_SIZE;
}
