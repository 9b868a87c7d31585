import { VirtualPcd } from "@pcd-sdk/vm";
import { describe, expect, it } from "vitest";
import { machineOf } from "../src/host/machine-of.ts";
import { CELL_COUNT, CONSTANT_BASE, REGISTER_BASE, TIMER_BASE } from "../src/machine/memory.ts";
import { createRandom, randomProgram } from "./random-program.ts";
import { programOfWords } from "./support.ts";

/** Runs with restarts, so that a halt does not end the test early, and checks that every cell holds what it may. */
function expectToSurvive(program: VirtualPcd["program"], label: string) {
  const plc = new VirtualPcd(program, { cycleMs: 1 });
  for (let round = 0; round < 3; round++) {
    const before = plc.timeMs;
    plc.advance(5);
    expect(plc.timeMs - before, label).toBeCloseTo(5, 6);
    expect(plc.debugger.callStack.length).toBeLessThan(200);
    plc.restart(round ? "cold" : "warm");
  }
  const cells = machineOf(plc).words.subarray(0, CELL_COUNT);
  const isWrong = (value: number, cell: number) => {
    if (cell >= CONSTANT_BASE) return value !== cell - CONSTANT_BASE;
    return cell >= TIMER_BASE ? value < 0 : cell < REGISTER_BASE && value !== 0 && value !== 1;
  };
  expect(cells.findIndex(isWrong), label).toBe(-1);
}

describe("any program leaves the PCD sound and returns", () => {
  it("random instructions", () => {
    for (let seed = 0; seed < 100; seed++) expectToSurvive(randomProgram(seed, undefined, 40), `seed ${seed}`);
  });

  it("random instructions with flipped bits", () => {
    for (let seed = 0; seed < 100; seed++) {
      const random = createRandom(seed);
      const program = randomProgram(seed);
      const code = program.code.map((word) =>
        random.below(8) ? word : word ^ (1 << random.below(random.pick([14, 14, 32]))),
      );
      expectToSurvive({ ...program, code }, `seed ${seed}`);
    }
  });

  it("random words, with and without a COB around them", () => {
    for (let seed = 0; seed < 50; seed++) {
      const random = createRandom(seed);
      const words = Array.from({ length: 200 }, () => random.below(2 ** (seed % 2 ? 29 : 32)));
      const header = seed % 5 ? [0x0ec00000, 0x1f400000, 0x1f400000] : [];
      expectToSurvive(programOfWords([...header, ...words]), `seed ${seed}`);
    }
  });
});
