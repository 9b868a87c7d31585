import { INSTRUCTIONS, type Program } from "@pcd-sdk/isa";
import { describe, expect, it } from "vitest";
import { TRANSLATIONS } from "../../src/compile/instructions/translate.ts";
import { createRandom, randomProgram } from "../random-program.ts";
import { EDGE_VALUES, Twins } from "./twins.ts";

const TRANSLATED_ROWS = INSTRUCTIONS.filter(({ base }) => base in TRANSLATIONS || ["JR", "CPB", "CFB"].includes(base));
const CYCLES = 8;

/** Runs cycle by cycle, with new inputs for each. One that does not end is compared wherever its time runs out. */
function compareRuns(program: Program, seed: number) {
  const random = createRandom(seed);
  const twins = new Twins(program, { cycleMs: 2 });
  for (let cycle = 0; cycle < CYCLES; cycle++) {
    const registers = Array.from({ length: 6 }, () => random.pick(EDGE_VALUES));
    const bits = Array.from({ length: 6 }, () => random.below(2) === 1);
    const timer = random.below(3);
    const xob = random.pick([14, 17, undefined, undefined]);
    const durationMs = cycle % 3 === 2 ? random.below(4000) / 1000 : 2;
    twins.both((plc) => {
      if (plc.status === "halt") plc.restart("warm");
      if (cycle % 2 === 0) plc.writeRange("R 0", registers);
      plc.writeRange("I 0", bits);
      plc.write("T 1", timer);
      if (xob) plc.hardware.triggerXob(xob);
      plc.advance(durationMs);
    });
    twins.expectSameState(`seed ${seed}, cycle ${cycle}`);
  }
  expect(twins.compiled.saveState(), `seed ${seed}`).toEqual(twins.interpreted.saveState());
  return twins;
}

function compareMany(count: number, programOf: (seed: number) => Program) {
  const causes = new Set<string>();
  let compiledLines = 0;
  for (let seed = 0; seed < count; seed++) {
    const twins = compareRuns(programOf(seed), seed);
    compiledLines += twins.compiledLines;
    for (const { cause } of twins.compiled.history) causes.add(cause);
  }
  expect(compiledLines / count).toBeGreaterThan(100);
  return [...causes];
}

describe("the compiled tier leaves the same state as the interpreter after each cycle", () => {
  it("for random programs of every instruction, with faults and XOBs", () => {
    const causes = compareMany(100, (seed) => randomProgram(seed, undefined, 40));
    expect(causes).toEqual(expect.arrayContaining(["error-flag", "index-overflow"]));
  });

  it("for random programs of the instructions that it translates", () => {
    const causes = compareMany(100, (seed) => randomProgram(seed, TRANSLATED_ROWS, 40));
    expect(causes).toEqual(expect.arrayContaining(["error-flag", "call-depth"]));
  });

  it("for programs that span several functions", () => {
    compareMany(8, (seed) => randomProgram(seed, TRANSLATED_ROWS, 400));
  });

  it("for damaged programs", () => {
    const causes = compareMany(60, (seed) => {
      const random = createRandom(seed);
      const program = randomProgram(seed, TRANSLATED_ROWS, 24);
      const damage = (word: number) => word ^ (1 << random.below(random.pick([14, 14, 32])));
      return {
        ...program,
        code: program.code.map((word, line) => (line < 3 || random.below(20) ? word : damage(word))),
      };
    });
    expect(causes).toContain("invalid-instruction");
  });
});
