import { numberOf, typeOf } from "../../code/operand.ts";
import { FIELD_WIDTHS, lowBits } from "../../execute/families/words.ts";
import { type Operand, readCell, writeCell } from "../operands.ts";
import { accu, Local, scratch, setAccu } from "../registers.ts";
import type { Wasm } from "../wasm/binary.ts";
import { and, int, or, set, shiftLeft, shiftRight, subtract, xor } from "../wasm/operators.ts";
import { storeKeepingError, storeResult, type Translation, type Translations } from "./translation.ts";

const WORD_BITS = 32;
const ACCU_IN_EVERY_BIT = subtract(int(0), accu);

export const WORD_TRANSLATIONS: Translations = {
  LDH: ([cell, { number }]) => writeCell(cell, or(shiftLeft(number, 16), and(readCell(cell), int(0xffff)))),
  AND: bitwise(and),
  OR: bitwise(or),
  EXOR: bitwise(xor),
  NOT: ([source, result]) => storeResult(result, xor(readCell(source), int(-1))),
  MOV([source, sourceField, destination, destinationField]) {
    const from = binaryField(sourceField);
    const to = binaryField(destinationField);
    if (!from || !to) return undefined;
    const value = and(shiftRight(readCell(source), from.shift), int(from.mask & to.mask));
    const kept = and(readCell(destination), int(~(to.mask << to.shift)));
    return storeKeepingError(destination, or(kept, shiftLeft(value, to.shift)));
  },
  SHIL: shift("left", ACCU_IN_EVERY_BIT),
  SHIR: shift("right", ACCU_IN_EVERY_BIT),
  ROTL: shift("left", scratch),
  ROTR: shift("right", scratch),
};

function bitwise(operator: (a: Wasm, b: Wasm) => Wasm): Translation {
  return ([a, b, result]) => storeResult(result, operator(readCell(a), readCell(b)));
}

/** Undefined for a decimal digit, and for a field that an FB parameter gives. */
function binaryField({ known }: Operand): { shift: number; mask: number } | undefined {
  const width = known && FIELD_WIDTHS[typeOf(known)];
  return width ? { shift: numberOf(known) * width, mask: lowBits(width) } : undefined;
}

/** The vacated bits are taken from `refill`, for which the word itself is in `scratch`. */
function shift(direction: "left" | "right", refill: Wasm): Translation {
  const [forward, backward] = direction === "left" ? [shiftLeft, shiftRight] : [shiftRight, shiftLeft];
  return ([cell, { known: distance }]) => {
    if (!distance || distance >= WORD_BITS) return undefined;
    const rest = WORD_BITS - distance;
    return [
      set(Local.scratch, readCell(cell)),
      writeCell(cell, or(forward(scratch, distance), backward(refill, rest))),
      setAccu(and(shiftRight(scratch, direction === "left" ? rest : distance - 1), int(1))),
    ];
  };
}
