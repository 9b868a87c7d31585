import { INSTRUCTIONS, type InstructionInfo, type OperandInfo } from "@pcd-sdk/isa";
import { describe, expect, it } from "vitest";
import { TRANSLATIONS } from "../../src/compile/instructions/translate.ts";
import { createRandom } from "../random-program.ts";
import { build, cob } from "../support.ts";
import { EDGE_VALUES, Twins } from "./twins.ts";

// Random programs seldom bring an instruction to its edges, so each translated one is also tried by itself.

type Random = ReturnType<typeof createRandom>;

const VARIANTS = 24;
const ROUNDS = 20;
/** Gives the ACCU and the status flags random values. */
const SET_FLAGS = "DIV R 5, R 102, R 103, R 104 | STH F 100 | ORH F 101";
const LAST_ADDRESSES: Record<string, number> = { I: 8191, O: 8191, F: 16383, R: 16383, T: 1599, C: 1599 };
const ANY_ARGUMENTS = ["I 1", "F 1", "R 1", "T 1", "K 0", "K 9", "K 16383", "5", "16384", "65535", "B 1"];

function operandText(random: Random, slot: OperandInfo, field: string) {
  if (slot.kind === "field") return field.startsWith("L") ? "L 0" : `${field} ${random.below(2)}`;
  if (slot.kind === "value32") return String(random.pick(EDGE_VALUES));
  const type = random.pick(slot.types);
  if (type === "number")
    return String(random.pick([slot.min, slot.max, 1, 2, 5, Math.max(slot.min, -3), slot.max - 1]));
  if (type === "K") return `K ${random.pick([0, 1, 2, 8191, 16383])}`;
  const isNearEnd = slot.indexed && random.below(6) === 0;
  return `${type} ${isNearEnd ? LAST_ADDRESSES[type] - 1 : random.below(4)}`;
}

/** The instruction in place, or in an FB that gets some operands as parameters, not all of which are there or fit. */
function variant(random: Random, info: InstructionInfo, number: number) {
  const field = random.pick(["Q", "N", "B", "W", "L", "D"]);
  const operands = info.operands.map((slot) => operandText(random, slot, field));
  if (info.condition === "required") operands.push(random.pick(["H", "L", "C", "P", "N", "Z", "E"]));
  // The assembler refuses to load a timer with a negative number, but cannot know what a parameter is.
  if (info.base === "LD" && number % 2 === 0 && !operands[0].startsWith("R"))
    operands[1] = operands[1].replace(/-.*/, "4");
  if (number % 2 === 0) return { call: `${info.mnemonic} ${operands.join(", ")}`, fb: "" };
  const given: string[] = [];
  const written = operands.map((operand, position) => {
    const mayStay = info.base !== "LD" && random.below(3) === 0;
    if (!info.operands[position]?.parameter || operand.startsWith("-") || mayStay) return operand;
    return `= ${given.push(random.below(6) ? operand : random.pick(ANY_ARGUMENTS))}`;
  });
  if (random.below(10) === 0) given.pop();
  const fb = `FB ${number} | STH F 100 | ORH F 101 | ${info.mnemonic} ${written.join(", ")} | OUT F 102 | EFB\n`;
  return { call: [`CFB ${number}`, ...given].join(", "), fb };
}

/** Each cycle runs the variant whose number is in R 100, with the index in R 101. */
function programOf(random: Random, info: InstructionInfo) {
  const variants = Array.from({ length: VARIANTS }, (_, number) => variant(random, info, number));
  const pbs = variants.map(
    ({ call, fb }, number) => `PB ${number} | ${SET_FLAGS} | ${call} | OUT F 103 | ANH F 104 | OUT F 105 | EPB\n${fb}`,
  );
  return build(`${cob("SEI R 101 | CPBI R 100")}${pbs.join("")}`);
}

describe("a condition after a compiled CMP", () => {
  it.each(["P", "N", "Z", "E", "H"])(
    "%s holds as in the interpreter, also where a jump passes the CMP",
    (condition) => {
      const tests = (flag: number) => `ACC ${condition} | OUT F ${flag} | CMP R 0, R 1 | JR ${condition} 2 | INC R 9`;
      const twins = new Twins(
        build(cob(`CMP R 1, R 2 | STH F 0 | JR H 3 | CMP R 0, R 1 | ${tests(1)} | CMP R 2, R 1 | ${tests(2)}`)),
      );
      const random = createRandom(1);
      for (let round = 0; round < 200; round++) {
        const registers = [0, 1, 2].map(() => random.pick([0, 1, -1, 0x7fffffff, -0x80000000]));
        twins.both((plc) => {
          plc.writeRange("R 0", registers);
          plc.write("F 0", round % 2 === 0);
          plc.scan();
        });
        twins.expectSameState(`round ${round}`);
      }
    },
  );
});

describe.each(INSTRUCTIONS.filter(({ base }) => base in TRANSLATIONS))("compiled $mnemonic", (info) => {
  it("does what the interpreter does", () => {
    const random = createRandom(INSTRUCTIONS.indexOf(info));
    const twins = new Twins(programOf(random, info));
    twins.both((plc) => plc.scan());
    for (let round = 0; round < VARIANTS * ROUNDS; round++) {
      const registers = Array.from({ length: 6 }, () => random.pick(EDGE_VALUES));
      const bits = Array.from({ length: 8 }, () => random.below(2) === 1);
      const counts = Array.from({ length: 6 }, () => random.pick([0, 0, 1, 2, 0x7fffffff]));
      const index = random.pick([0, 0, 1, 2, 8191]);
      const divisor = random.below(2);
      twins.both((plc) => {
        plc.writeRange("R 0", registers);
        plc.writeRange("R 100", [round % VARIANTS, index, divisor]);
        plc.writeRange("T 0", counts);
        for (const first of ["I 0", "F 0"]) plc.writeRange(first, bits.slice(2));
        plc.writeRange("F 100", bits.slice(0, 2));
        plc.scan();
      });
      twins.expectSameState(`round ${round}`);
    }
    expect(twins.compiledLines).toBeGreaterThan(5 * VARIANTS * ROUNDS);
  });
});
