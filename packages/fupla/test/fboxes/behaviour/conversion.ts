import { encodeFfp } from "@pcd-sdk/core";
import { expect } from "vitest";
import { allBits, type Behaviours, MAX, MIN, table } from "../bench.ts";

const WORD = 0x87654321 | 0;
const at = (offset: number, stretch = 2) => ({ constants: { offset }, stretch });

export const CONVERSION: Behaviours = {
  binaryToInteger: { "gives 0 or 1": allBits({}, 1, (bits) => bits) },
  integerToBinary: { "takes bit 0": table({}, [[0], [0]], [[1], [1]], [[2], [0]], [[-1], [1]], [[MIN], [0]]) },
  binaryToBit: {
    "gives the bit's weight": table({ adjust: { bit: 5 } }, [[1], [32]], [[0], [0]]),
    "reaches the sign bit": table({ adjust: { bit: 31 } }, [[1], [MIN]]),
  },
  bitToBinary: {
    "reads bit 0": table({}, [[1], [1]], [[-2], [0]]),
    "reads the sign bit": table({ adjust: { bit: 31 } }, [[MIN], [1]], [[MAX], [0]]),
  },
  packBits: { "puts the top input in bit 0": allBits({ stretch: 3 }, 3, ([a, b, c]) => [a + 2 * b + 4 * c]) },
  packByte: { "reaches bit 7": table({ stretch: 8 }, [[1, 0, 0, 0, 0, 0, 0, 1], [129]]) },
  unpackBits: { "puts bit 0 at the top": table({ stretch: 3 }, [[1], [1, 0, 0]], [[-2], [0, 1, 1]]) },
  countHigh: { counts: allBits({ stretch: 3 }, 3, ([a, b, c]) => [a + b + c]) },
  integerToFloat: {
    scales: table({ adjust: { exponent: -1 } }, [[215], [21.5, 0]], [[-5], [-0.5, 0]]),
    "shows an overflow at its own pin": table(
      { adjust: { exponent: 18 } },
      [[9], [Math.fround(9e18), 0]],
      [[10], [0, 1]],
      [[-10], [0, 1]],
    ),
  },
  floatToInteger: {
    "scales and rounds towards 0": table({ adjust: { exponent: 1 } }, [[21.75], [217, 0]], [[-21.75], [-217, 0]]),
    "shows an overflow at its pin and in the Error flag": (open) => {
      const bench = open().rows([[2 ** 31 - 128], [2 ** 31 - 128, 0]]);
      expect([bench.fault(2 ** 31), bench.step(1)]).toEqual([
        [encodeFfp(2 ** 31) | 0, 1],
        [1, 0],
      ]);
    },
    "takes any float with a small factor": table({ adjust: { exponent: -12 } }, [[2 ** 62], [4611686, 0]]),
  },
  integerToBcd: {
    "has eight digits": table(
      {},
      [[1234], [0x1234, 0]],
      [[99999999], [0x99999999 | 0, 0]],
      [[1e8], [0, 1]],
      [[-1], [0, 1]],
    ),
  },
  bcdToInteger: {
    "refuses a digit above 9": table({}, [[WORD], [87654321, 0]], [[0x1a], [0, 1]], [[0xa0000000 | 0], [0, 1]]),
  },
  floatToIeee: { "gives the bits": table({}, [[1], [0x3f800000]], [[-2.5], [0xc0200000 | 0]], [[0], [0]]) },
  ieeeToFloat: {
    "takes the bits": table({}, [[0x3f800000], [1]], [[0xc0200000 | 0], [-2.5]]),
    "reports infinity": (open) => void open().fault(0x7f800000),
  },

  extractBits: { "reaches the top": table(at(30), [[WORD], [WORD, 0, 1]]) },
  insertBits: { "takes the lowest bit of each part": table(at(1), [[1, 3, 2], [3]]) },
  extractNibbles: { "starts at the offset": table(at(6), [[WORD], [WORD, 7, 8]]) },
  insertNibbles: { "keeps the rest": table(at(1), [[0x4321, 0x1a, 0xb], [0x4ba1]]) },
  extractBytes: {
    "gives them without sign": table(at(0, 4), [[WORD], [WORD, 0x21, 0x43, 0x65, 0x87]]),
  },
  insertBytes: { "keeps the rest": table(at(1), [[WORD, 0x1aa, -1], [0x87ffaa21 | 0]]) },
  extractWords: { "gives them without sign": table(at(0), [[WORD], [WORD, 0x4321, 0x8765]]) },
  insertWords: { "keeps the rest": table(at(1, 1), [[WORD, 1], [0x14321]]) },
  extractDigits: { "counts from the units": table(at(1), [[93510], [93510, 1, 5]]) },
  insertDigits: { "keeps the rest": table(at(1), [[93510, 7, 12], [93270]]) },
};
