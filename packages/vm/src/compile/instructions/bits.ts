import { ACC_TESTS } from "../../code/op-table.ts";
import { isTimerOrCounter, mediumEnd } from "../../machine/memory.ts";
import { type Operand, readCell, writeCell } from "../operands.ts";
import { accu, Local, passes, scratch, setAccu } from "../registers.ts";
import type { Wasm } from "../wasm/binary.ts";
import { and, get, int, isZero, load, or, set, shiftLeft, shiftRight, store, unequal, xor } from "../wasm/operators.ts";
import { storeKeepingError, type Translation, type Translations } from "./translation.ts";

// Bits hold 0 or 1, so linkages need no branches.

const not = (bit: Wasm): Wasm => xor(bit, int(1));
const isHigh = (cell: Operand): Wasm => (cell.isTimer === false ? readCell(cell) : unequal(readCell(cell), int(0)));
const isLow = (cell: Operand): Wasm => (cell.isTimer === false ? not(readCell(cell)) : isZero(readCell(cell)));

const inSeries = (bit: Wasm): Wasm => set(Local.accu, or(and(accu, bit), get(Local.branchTrue)));
const inParallel = (bit: Wasm): Wasm => [set(Local.branchTrue, accu), set(Local.accu, or(accu, bit))];

const start: Translation = ([cell]) => setAccu(isHigh(cell));
const output: Translation = ([cell]) => writeCell(cell, accu);

export const BIT_TRANSLATIONS: Translations = {
  STH: start,
  STHS: start,
  STL: ([cell]) => setAccu(isLow(cell)),
  ANH: ([cell]) => inSeries(isHigh(cell)),
  ANL: ([cell]) => inSeries(isLow(cell)),
  ORH: ([cell]) => inParallel(isHigh(cell)),
  ORL: ([cell]) => inParallel(isLow(cell)),
  XOR: ([cell]) => setAccu(xor(accu, isHigh(cell))),
  ACC: (_operands, { instruction }, site) =>
    setAccu(passes(ACC_TESTS[instruction.condition ?? "H"], site.followsCompare)),
  DYN: ([cell]) => [set(Local.scratch, isLow(cell)), writeCell(cell, accu), setAccu(and(accu, scratch))],
  OUT: output,
  OUTS: output,
  SET: ([cell]) => writeCell(cell, or(readCell(cell), accu)),
  RES: ([cell]) => writeCell(cell, and(readCell(cell), not(accu))),
  COM: ([cell]) => writeCell(cell, xor(readCell(cell), accu)),

  BITI([count, first, result]) {
    const bits = bitCells(first, count)?.map((cell, weight) => shiftLeft(load(cell), weight));
    return bits && storeKeepingError(result, bits.reduce(or));
  },
  BITO([count, source, first]) {
    const stores = bitCells(first, count)?.map((cell, weight) => store(cell, and(shiftRight(scratch, weight), int(1))));
    return stores && [set(Local.scratch, readCell(source)), stores];
  },
};

/** Consecutive bits, if they are known and all exist. */
function bitCells({ known: first }: Operand, { known: count }: Operand): number[] | undefined {
  if (first === undefined || !count || isTimerOrCounter(first) || first + count > mediumEnd(first)) return undefined;
  return Array.from({ length: count }, (_, offset) => first + offset);
}
