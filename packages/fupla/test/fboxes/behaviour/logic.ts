import { F, O } from "@pcd-sdk/core";
import { expect } from "vitest";
import { allBits, type Behaviour, type Behaviours, MAX, table } from "../bench.ts";

const highs = (bits: number[]) => bits.filter(Boolean).length;

/** Sets the box with one cycle of `set`, and expects it still set after `idle` and a power cycle. */
function staysSet(set: number[], idle: number[]): Behaviour {
  return (open) =>
    expect(
      open()
        .rows([set, [1]], [idle, [1]])
        .powerCycle(),
    ).toEqual([1]);
}

/** Each row is the input, the field's bit before the cycle, the output, and the bit afterwards. */
function rung(...rows: number[][]): Behaviour {
  return (open) => {
    const bench = open({ constants: { bit: O(32) } });
    for (const [input, before, output, after] of rows) {
      bench.plc.write("O 32", before === 1);
      expect([...bench.step(input), Number(bench.plc.read("O 32"))]).toEqual([output, after]);
    }
  };
}

export const LOGIC: Behaviours = {
  and: { "needs all inputs": allBits({ stretch: 4 }, 4, (bits) => [highs(bits) === 4]) },
  or: { "needs one input": allBits({ stretch: 4 }, 4, (bits) => [highs(bits) > 0]) },
  xor: {
    "needs two different inputs": allBits({}, 2, ([a, b]) => [a !== b]),
    "needs exactly one of more": allBits({ stretch: 4 }, 4, (bits) => [highs(bits) === 1]),
    "warns of more than two": (open) =>
      expect(open({ stretch: 3 }).compiled.diagnostics).toMatchObject([
        { code: "fupla/fbox-warning", origin: { page: 1, box: 1 } },
      ]),
  },
  odd: { "gives the parity": allBits({ stretch: 3 }, 3, (bits) => [highs(bits) % 2]) },
  even: { "gives the inverse parity": allBits({ stretch: 3 }, 3, (bits) => [highs(bits) % 2 === 0]) },
  not: { inverts: allBits({}, 1, ([bit]) => [!bit]) },
  moveBinary: { "keeps its rows apart": allBits({ stretch: 3 }, 3, (bits) => bits) },
  risingEdge: {
    "is high for one cycle": table({}, [[0], [0]], [[1], [1]], [[1], [0]], [[0], [0]], [[1], [1]]),
    "sees no edge in a power cycle": (open) =>
      expect(
        open()
          .rows([[1], [1]])
          .powerCycle(),
      ).toEqual([0]),
  },
  fallingEdge: { "is high for one cycle": table({}, [[0], [0]], [[1], [0]], [[0], [1]], [[0], [0]]) },
  high: { "is high": table({}, [[], [1]]) },
  low: {
    "is low": (open) => {
      const bench = open();
      bench.plc.write("Out_out0", true);
      bench.rows([[], [0]]);
    },
  },
  multiplexBinary: { "prefers the top": allBits({}, 4, ([a, b, first, second]) => [first ? a : second && b]) },
  selectBinary: {
    "selects from 0": table(
      {},
      [
        [1, 0, 0],
        [1, 0],
      ],
      [
        [1, 0, 1],
        [0, 0],
      ],
      [
        [0, 1, 1],
        [1, 0],
      ],
      [
        [1, 1, 2],
        [0, 1],
      ],
      [
        [1, 1, -1],
        [0, 1],
      ],
    ),
  },
  demultiplexBinary: {
    "feeds each enabled output": allBits({}, 3, ([first, second, bit]) => [first && bit, second && bit]),
  },
  routeBinary: {
    "feeds one output": table(
      {},
      [
        [1, 0],
        [1, 0, 0],
      ],
      [
        [1, 1],
        [0, 1, 0],
      ],
      [
        [0, 1],
        [0, 0, 0],
      ],
      [
        [1, 2],
        [0, 0, 1],
      ],
    ),
  },

  setReset: {
    "lets set win": table({}, [[0, 0], [0]], [[1, 0], [1]], [[0, 0], [1]], [[1, 1], [1]], [[0, 1], [0]], [[0, 0], [0]]),
    "survives a power cycle": staysSet([1, 0], [0, 0]),
  },
  resetSet: {
    "lets reset win": table(
      {},
      [[0, 1], [1]],
      [[0, 0], [1]],
      [[1, 1], [0]],
      [[0, 1], [1]],
      [[1, 0], [0]],
      [[0, 0], [0]],
    ),
    "survives a power cycle": staysSet([0, 1], [0, 0]),
  },
  setResetOnEdge: {
    "follows the later edge": table({}, [[1, 0], [1]], [[1, 1], [0]], [[1, 0], [0]], [[0, 0], [0]], [[1, 1], [1]]),
    "survives a power cycle": staysSet([1, 0], [0, 0]),
  },
  resetSetOnEdge: {
    "follows the later edge": table({}, [[1, 0], [0]], [[1, 1], [1]], [[0, 0], [1]], [[1, 1], [0]]),
    "survives a power cycle": staysSet([0, 1], [0, 0]),
  },
  toggle: {
    "changes on each edge": table({}, [[1], [1]], [[1], [1]], [[0], [1]], [[1], [0]]),
    "does not toggle in a power cycle": staysSet([1], [1]),
  },
  toggleWithReset: {
    "toggles, and lets the edge of reset win": table(
      {},
      [[1, 0], [1]],
      [[0, 1], [0]],
      [[1, 1], [1]],
      [[0, 0], [1]],
      [[1, 0], [0]],
      [[0, 0], [0]],
      [[1, 1], [0]],
    ),
    "starts set with option 1": table({ adjust: { option: 1 } }, [[0, 0], [1]]),
  },
  dFlipFlop: {
    "samples on the edge": table({}, [[1, 0], [0]], [[1, 1], [1]], [[0, 1], [1]], [[0, 0], [1]], [[0, 1], [0]]),
    "survives a power cycle": staysSet([1, 1], [0, 1]),
  },
  jkFlipFlop: {
    "sets, holds, resets and toggles": (open) => {
      const bench = open();
      for (const [j, k, q] of [
        [0, 0, 0],
        [1, 0, 1],
        [1, 0, 1],
        [0, 0, 1],
        [0, 1, 0],
        [0, 1, 0],
        [1, 1, 1],
        [1, 1, 0],
      ]) {
        bench.step(j, 0, k);
        bench.rows([[j, 1, k], [q]], [[j, 1, k], [q]]);
      }
    },
  },

  countEdges: {
    "counts from its preset, and clears on an edge": (open) => {
      const bench = open({ adjust: { preset: 5 } });
      expect(
        [bench.step(0, 1), bench.step(0, 1), bench.step(1, 0), bench.step(1, 1), bench.powerCycle()].join(" "),
      ).toBe("1,6,0 1,6,0 0,0,0 1,1,0 1,1,0");
    },
    "stops at the largest integer": (open) => {
      const bench = open({ adjust: { preset: 2 ** 31 - 2 } });
      expect([
        bench.step(0, 0)[2],
        bench.step(0, 1)[2],
        bench.step(0, 0)[2],
        bench.step(0, 1)[1],
        bench.plc.errorLed,
      ]).toEqual([0, 1, 1, 2 ** 31 - 1, false]);
    },
    "takes its preset as the option says": (open) => {
      const counts = [0, 1, 2].map((option) => {
        const bench = open({ adjust: { option, preset: 5 } });
        return `${bench.step(0, 1)[1]} ${bench.powerCycle()[1]}`;
      });
      expect(counts).toEqual(["1 1", "6 6", "6 5"]);
    },
  },
  countUp: {
    "counts edges up to the preset and clears": table(
      {},
      [
        [1, 0, 2],
        [0, 1],
      ],
      [
        [1, 0, 2],
        [0, 1],
      ],
      [
        [0, 0, 2],
        [0, 1],
      ],
      [
        [1, 0, 2],
        [1, 2],
      ],
      [
        [0, 1, 2],
        [0, 0],
      ],
      [
        [1, 1, 2],
        [0, 0],
      ],
    ),
    "survives a power cycle": (open) =>
      expect(
        open()
          .rows([
            [1, 0, 5],
            [0, 1],
          ])
          .powerCycle(),
      ).toEqual([0, 1]),
  },
  countDown: {
    "stops at 0": table(
      {},
      [
        [0, 1, 1],
        [0, 1],
      ],
      [
        [1, 0, 1],
        [1, 0],
      ],
      [
        [0, 0, 1],
        [1, 0],
      ],
      [
        [1, 0, 1],
        [1, 0],
      ],
      [
        [0, 1, -5],
        [1, 0],
      ],
    ),
  },
  countUpDown: {
    "counts both ways": table(
      {},
      [
        [1, 0, 0, 0, 1],
        [1, 0, 1],
      ],
      [
        [0, 0, 0, 0, 2],
        [0, 0, 1],
      ],
      [
        [1, 1, 0, 0, 2],
        [0, 0, 1],
      ],
      [
        [0, 0, 0, 0, 2],
        [0, 0, 1],
      ],
      [
        [0, 1, 0, 0, 2],
        [0, 1, 0],
      ],
      [
        [0, 0, 1, 1, 2],
        [0, 1, 0],
      ],
    ),
    "stops at the largest integer": table(
      {},
      [
        [0, 0, 0, 1, MAX],
        [1, 0, MAX],
      ],
      [
        [1, 0, 0, 0, MAX],
        [1, 0, MAX],
      ],
    ),
  },

  contact: { "passes while the bit is high": rung([1, 1, 1, 1], [1, 0, 0, 0], [0, 1, 0, 1]) },
  closedContact: { "passes while the bit is low": rung([1, 1, 0, 1], [1, 0, 1, 0], [0, 0, 0, 0]) },
  risingContact: { "passes an edge once": rung([1, 1, 1, 1], [1, 1, 0, 1], [1, 0, 0, 0], [0, 1, 0, 1], [1, 1, 0, 1]) },
  fallingContact: { "passes an edge once": rung([1, 0, 0, 0], [1, 1, 0, 1], [1, 0, 1, 0], [1, 0, 0, 0]) },
  coil: { "drives the bit": rung([1, 0, 1, 1], [0, 1, 0, 0]) },
  negatedCoil: { "drives the bit inverted": rung([1, 1, 1, 0], [0, 0, 0, 1]) },
  setCoil: { "only sets": rung([1, 0, 1, 1], [0, 1, 0, 1], [0, 0, 0, 0]) },
  resetCoil: {
    "only resets": rung([1, 1, 1, 0], [0, 1, 0, 1], [0, 0, 0, 0]),
    "takes a flag": table({ constants: { bit: F(3) } }, [[1], [1]]),
  },
};
