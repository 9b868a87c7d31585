import { R, T } from "@pcd-sdk/core";
import { expect } from "vitest";
import { type Behaviour, type Behaviours, MAX, MIN, type Row, table } from "../bench.ts";

const INTEGERS = [MIN, -7, -1, 0, 1, 7, MAX];
const FLOATS = [-1e15, -2.5, -0.5, 0, 0.25, 2.5, 1e15];

function allPairs(values: number[], model: (a: number, b: number) => number | boolean): Behaviour {
  return table({}, ...values.flatMap((a) => values.map((b): Row => [[a, b], [Number(model(a, b))]])));
}

function faults(inputs: number[], outputs?: number[]): Behaviour {
  return (open) => {
    const result = open().fault(...inputs);
    if (outputs) expect(result).toEqual(outputs);
  };
}

function approximates(model: (value: number) => number): Behaviour {
  return (open) => {
    const bench = open();
    for (const value of [0.25, 1, 2.5]) expect(bench.step(value)[0]).toBeCloseTo(model(value), 5);
  };
}

export const NUMBERS: Behaviours = {
  add: {
    "adds two": table({}, [[2, -5], [-3]], [[MAX, MIN], [-1]]),
    "adds more": table({ stretch: 4 }, [[1, 20, 300, 4000], [4321]]),
    "reports an overflow": faults([MAX, 1]),
  },
  subtract: { subtracts: table({}, [[2, 5], [-3]], [[-1, MAX], [MIN]]), "reports an overflow": faults([MIN, 1]) },
  multiply: {
    multiplies: table({}, [[-6, 7], [-42]], [[65536, -32768], [MIN]]),
    "reports an overflow": faults([65536, 32768]),
  },
  divide: {
    "rounds towards 0": table(
      {},
      [
        [7, 2],
        [3, 1],
      ],
      [
        [-7, 2],
        [-3, -1],
      ],
      [
        [7, -2],
        [-3, 1],
      ],
    ),
    "reports an overflow": faults([MIN, -1]),
  },
  absolute: {
    "drops the sign": table({}, [[-5], [5]], [[0], [0]], [[MAX], [MAX]]),
    "reports an overflow": faults([MIN]),
  },
  negate: { "changes the sign": table({}, [[-5], [5]], [[MAX], [-MAX]]), "reports an overflow": faults([MIN]) },
  squareRoot: {
    "rounds down": table({}, [[24], [4]], [[25], [5]], [[MAX], [46340]]),
    "gives 0 below 0": faults([-4], [0]),
  },
  average: {
    "rounds towards 0": allPairs([-7, -4, -1, 0, 1, 2, 7], (a, b) => Math.trunc((a + b) / 2) + 0),
    "takes more inputs": table({ stretch: 3 }, [[1, 1, 2], [1]], [[9, -2, -2], [1]]),
  },
  minimum: {
    "finds the lower": allPairs(INTEGERS, Math.min),
    "takes more inputs": table({ stretch: 3 }, [[3, 1, 2], [1]], [[3, 2, 1], [1]]),
  },
  maximum: { "finds the higher": allPairs(INTEGERS, Math.max) },
  limit: {
    "holds the input within": table({}, [[0, -1, 9], [0]], [[0, 5, 9], [5]], [[MIN, MAX, 9], [9]]),
  },
  equal: { compares: allPairs(INTEGERS, (a, b) => a === b) },
  notEqual: { compares: allPairs(INTEGERS, (a, b) => a !== b) },
  greater: { compares: allPairs(INTEGERS, (a, b) => a > b) },
  greaterOrEqual: { compares: allPairs(INTEGERS, (a, b) => a >= b) },
  less: { compares: allPairs(INTEGERS, (a, b) => a < b) },
  lessOrEqual: { compares: allPairs(INTEGERS, (a, b) => a <= b) },
  isZero: { compares: table({}, [[0], [1]], [[1], [0]], [[MIN], [0]]) },
  inRange: {
    "includes both ends": table(
      {},
      [[1, 0, 3], [0]],
      [[1, 1, 3], [1]],
      [[1, 3, 3], [1]],
      [[1, 4, 3], [0]],
      [[3, 2, 1], [0]],
    ),
  },
  bitAnd: { combines: allPairs(INTEGERS, (a, b) => a & b) },
  bitOr: { combines: allPairs(INTEGERS, (a, b) => a | b) },
  bitXor: { combines: allPairs(INTEGERS, (a, b) => a ^ b) },
  bitNot: { inverts: table({}, [[0], [-1]], [[MAX], [MIN]]) },
  shiftLeft: {
    "fills with 0": table({ adjust: { bits: 4 } }, [[0x70000001], [0x10]]),
    "can shift all out": table({ adjust: { bits: 32 } }, [[-1], [0]]),
  },
  shiftRight: { "fills with 0": table({ adjust: { bits: 4 } }, [[-1], [0x0fffffff]]) },
  rotateLeft: { "keeps every bit": table({ adjust: { bits: 4 } }, [[0x70000001], [0x17]]) },
  rotateRight: { "keeps every bit": table({}, [[1], [MIN]]) },

  constant: { "gives any integer": table({ constants: { value: MIN } }, [[], [MIN]]) },
  move: {
    "keeps its rows apart": table({ stretch: 3 }, [
      [1, MIN, 3],
      [1, MIN, 3],
    ]),
  },
  moveWhenEnabled: { "gives 0 when disabled": table({}, [[1, 7], [7]], [[0, 7], [0]]) },
  moveAndStore: {
    "stores on the edge, through a power cycle": (open) => {
      const bench = open({ adjust: { stored: 9 } }).rows([[0, 1], [9]], [[1, 2], [2]], [[1, 3], [2]], [[0, 4], [2]]);
      expect(bench.powerCycle()).toEqual([2]);
    },
  },
  loadWhenEnabled: {
    "loads a register": (open) =>
      expect(
        open({ constants: { target: R(5) } })
          .rows([[1, -7], [-7]], [[0, 8], [-7]])
          .plc.read("R 5"),
      ).toBe(-7),
    "never gives a timer a negative value": table({ constants: { target: T(5) } }, [[1, 7], [7]], [[1, -7], [0]]),
  },
  multiplex: { "prefers the top": table({}, [[5, 6, 1, 1], [5]], [[5, 6, 0, 1], [6]], [[5, 6, 0, 0], [0]]) },
  select: {
    "selects from 0": table(
      { stretch: 3 },
      [
        [5, 6, 7, 0],
        [5, 0],
      ],
      [
        [5, 6, 7, 2],
        [7, 0],
      ],
      [
        [5, 6, 7, 3],
        [0, 1],
      ],
      [
        [5, 6, 7, MIN],
        [0, 1],
      ],
    ),
  },
  demultiplex: {
    "feeds each enabled output": table(
      {},
      [
        [1, 1, 5],
        [5, 5],
      ],
      [
        [0, 1, 6],
        [0, 6],
      ],
    ),
  },
  route: {
    "feeds one output": table(
      {},
      [
        [5, 0],
        [5, 0, 0],
      ],
      [
        [5, 1],
        [0, 5, 0],
      ],
      [
        [5, -1],
        [0, 0, 1],
      ],
    ),
  },

  floatAdd: { adds: table({}, [[1.5, -4], [-2.5]]), "reports an overflow": faults([9e18, 9e18]) },
  floatSubtract: { subtracts: table({}, [[1.5, 4], [-2.5]]), "reports an overflow": faults([9e18, -9e18]) },
  floatMultiply: { multiplies: table({}, [[1.5, -4], [-6]]), "reports an overflow": faults([1e10, 1e10]) },
  floatDivide: {
    divides: table({}, [[1, -4], [-0.25]]),
    "keeps its result with a divisor of 0": (open) =>
      expect(
        open()
          .rows([[1, 4], [0.25]])
          .fault(1, 0),
      ).toEqual([0.25]),
  },
  floatSquareRoot: { "is the root": approximates(Math.sqrt), "gives 0 below 0": faults([-4], [0]) },
  floatAbsolute: { "drops the sign": table({}, [[-2.5], [2.5]], [[0], [0]]) },
  sine: { "takes radians": approximates(Math.sin) },
  cosine: { "takes radians": approximates(Math.cos) },
  arcTangent: { "gives radians": approximates(Math.atan) },
  exponential: { "is e to the input": approximates(Math.exp), "reports an overflow": faults([50]) },
  logarithm: { "has base e": approximates(Math.log), "gives 0 at 0": faults([0], [0]) },
  floatMinimum: { "finds the lower": allPairs(FLOATS.slice(1, -1), Math.min) },
  floatMaximum: { "finds the higher": allPairs(FLOATS.slice(1, -1), Math.max) },
  floatLimit: {
    "holds the input within": table(
      {},
      [[-1.5, -2, 0.5], [-1.5]],
      [[-1.5, 0.25, 0.5], [0.25]],
      [[-1.5, 3, 0.5], [0.5]],
    ),
  },
  floatMove: {
    "keeps its rows apart": table({ stretch: 2 }, [
      [1.5, -2],
      [1.5, -2],
    ]),
  },
  floatSwitch: { switches: table({}, [[0, 1.5, 2.5], [1.5]], [[1, 1.5, 2.5], [2.5]]) },
  floatEqual: { compares: allPairs(FLOATS, (a, b) => a === b) },
  floatGreater: { compares: allPairs(FLOATS, (a, b) => a > b) },
  floatGreaterOrEqual: { compares: allPairs(FLOATS, (a, b) => a >= b) },
  floatLess: { compares: allPairs(FLOATS, (a, b) => a < b) },
  floatLessOrEqual: { compares: allPairs(FLOATS, (a, b) => a <= b) },
};
