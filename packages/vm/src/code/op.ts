/** What the interpreter's switch tells apart. Every other instruction is `Handler`. */
export const Op = {
  Invalid: 0,
  Handler: 1,
  Nop: 2,
  Sth: 3,
  Stl: 4,
  Anh: 5,
  Anl: 6,
  Orh: 7,
  Orl: 8,
  Xor: 9,
  Out: 10,
  Set: 11,
  Res: 12,
  Com: 13,
  Dyn: 14,
  Acc: 15,
  Jump: 16,
  Load: 17,
  Copy: 18,
  Inc: 19,
  Dec: 20,
  Add: 21,
  Sub: 22,
  Mul: 23,
  Cmp: 24,
} as const;

/** A test of the ACCU or the status flags. */
export const Test = { Always: 0, Never: 1, High: 2, Low: 3, Positive: 4, Negative: 5, Zero: 6, Error: 7 } as const;

// The op table has one row for each program line: a head word and three operands.
export const ROW_SIZE = 4;
export const OP_MASK = 0xff;
/** In the head word: an operand is indexed or an FB parameter, so the row's operands must be bound first. */
export const NEEDS_BINDING = 0x100;
/** The head word holds the instruction's number of lines from this bit up. */
export const LINES_SHIFT = 9;

export function passes(test: number, accu: number, result: number, error: number): boolean {
  switch (test) {
    case Test.Always:
      return true;
    case Test.High:
      return accu !== 0;
    case Test.Low:
      return accu === 0;
    case Test.Positive:
      return result >= 0;
    case Test.Negative:
      return result < 0;
    case Test.Zero:
      return result === 0;
    default:
      return test === Test.Error && error !== 0;
  }
}
