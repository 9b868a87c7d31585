import { buildSources } from "@pcd-sdk/build";
import { VirtualPcd, verifyPrograms, writeTraceVcd } from "@pcd-sdk/vm";
import { describe, expect, test } from "vitest";
import { thrown } from "../../../test/support/thrown.ts";

/** `code` is the body of COB 0, with ` / ` between its lines. */
function program(declarations: string, code: string, options = {}) {
  const source = `${declarations} / COB 0 / 0 / ${code} / ECOB`.replaceAll(" / ", "\n ");
  const result = buildSources({ "main.src": source }, options);
  expect(result.diagnostics.filter(({ severity }) => severity === "error")).toEqual([]);
  return result.program;
}

const differenceOf = (a, b, options = {}) => verifyPrograms(a, b, { cycles: 2000, ...options }).runs[0].difference;

/** What a user gets who follows the reported steps by hand. */
function follow(built, { stimulus, name }) {
  const plc = new VirtualPcd(built);
  for (const step of stimulus) {
    if (step.kind === "set") plc.write(step.name, step.value);
    else if (step.kind === "scan") plc.scan(step.cycles);
    else if (step.kind === "clock") plc.clock = step.time;
    else plc.powerCycle();
  }
  return plc.read(name);
}

function expectDifference(a, b, name: string, options = {}) {
  const difference = differenceOf(a, b, options);
  expect(difference?.name).toBe(name);
  expect([follow(a, difference), follow(b, difference)]).toEqual(difference.values);
  expect(difference.values[0]).not.toBe(difference.values[1]);
  return difference;
}

const BITS = "A1 EQU I 0 / A2 EQU I 1 / Lamp EQU O 32";
const WORDS = "Level EQU R 10 / Lamp EQU O 32";
const above = (limit, declarations = WORDS) =>
  program(`${declarations} / __t EQU R`, `LD __t / ${limit} / CMP __t / Level / ACC N / OUT Lamp`);
const stairway = (ticks) => program(`${BITS} / __t EQU T 5`, `STH A1 / LD __t / ${ticks} / STH __t / OUT Lamp`);

describe("programs that behave alike", () => {
  test("may be written differently and have other addresses", () => {
    const a = program(BITS, "STH A1 / ORH A2 / OUT Lamp");
    const b = program("a1 EQU F 70 / a2 EQU I 9 / lamp EQU F", "STL a1 / ANL a2 / ACC C / OUT lamp");
    expect(verifyPrograms(a, b)).toMatchObject({
      alike: true,
      unmatched: [[], []],
      runs: [{ cycles: 60_000, compared: 3, written: 1, stimulated: 2 }],
    });
  });

  test("may each have scratch space of their own, which is named as not compared", () => {
    const a = program(`${BITS} / Edge EQU F 10`, "STH A1 / DYN Edge / COM Lamp");
    const b = program(`${BITS} / Old EQU F 10`, "STH A1 / ANL F 11 / COM Lamp / STH A1 / OUT F 11 / COM Old");
    expect(verifyPrograms(a, b, { cycles: 500 })).toMatchObject({
      alike: true,
      unmatched: [["Edge"], ["Old", "F 11"]],
    });
  });

  test("get one value for two names of one address", () => {
    const a = program("P1 EQU R 1 / Q1 EQU R 1 / Sum EQU R", "ADD P1 / Q1 / Sum");
    const b = program("P1 EQU R 1 / Q1 EQU R 2 / Sum EQU R", "ADD P1 / Q1 / Sum");
    expect(differenceOf(a, b)).toBeUndefined();
  });

  test("are not matched by an address that the linker chose, whatever other name it has", () => {
    const a = program(`${BITS} / __own EQU R / Alias EQU __own`, "STH A1 / OUT Lamp / INC Alias");
    const b = program(BITS, "STH A1 / OUT Lamp / DEC R 2000");
    expect(a.symbols).toContainEqual(expect.objectContaining({ name: "Alias", address: 2000 }));
    expect(differenceOf(a, b, { cycles: 20 })).toBeUndefined();
  });

  test("may have a fault at different program lines", () => {
    const faulty = (filler) =>
      program("Fault EQU R 100 [12] / XOB 13 / DIAG Fault / EXOB", `${filler} / DIV K 1 / K 0 / R 1 / R 2`);
    expect(differenceOf(faulty("NOP"), faulty("NOP / NOP"), { cycles: 20, waitMs: 0 })).toBeUndefined();
  });

  test("keep the same seconds although they set the clock at other moments of a cycle", () => {
    const setsClock = (loops: number) =>
      program(
        "Now EQU R 100 [2] / __done EQU F 9",
        `RTIME Now / STH __done / JR H over / SEI K 0 / again: INI K ${loops} / JR H again / WTIME Now / ACC H / SET __done / over: NOP`,
      );
    expect(differenceOf(setsClock(1), setsClock(2000), { cycles: 300, waitMs: 0 })).toBeUndefined();
  });

  test("stay in step although one needs longer than the cycle time", () => {
    const slow = program(
      `${BITS} / __t EQU T 5`,
      "SEI K 0 / again: INI K 5500 / JR H again / STH A1 / LD __t / 7 / STH __t / OUT Lamp",
    );
    expect(verifyPrograms(stairway(7), slow, { cycles: 60, waitMs: 2000 })).toMatchObject({
      alike: true,
      runs: [{ cycleMs: 20 }],
    });
  });

  test("report how much of them ran", () => {
    const built = program(BITS, "STH A1 / ANL A1 / JR L over / COM Lamp / COM Lamp / over: OUT Lamp");
    const [share] = verifyPrograms(built, built, { cycles: 100 }).runs[0].coverage;
    expect(share.instructions - share.executed).toBeGreaterThanOrEqual(2);
    expect(share.executed).toBeGreaterThanOrEqual(5);
  });
});

describe("a difference is found, with steps that reproduce it", () => {
  test("in logic, with its source line", () => {
    const [a, b] = ["ORH", "XOR"].map((mnemonic) => program(BITS, `STH A1 / ${mnemonic} A2 / OUT Lamp`));
    const { stimulus, values, writers } = expectDifference(a, b, "Lamp");
    expect(values).toEqual([true, false]);
    expect(stimulus.toSorted((x, y) => String(x.name).localeCompare(String(y.name)))).toEqual([
      { kind: "set", name: "A1", value: true },
      { kind: "set", name: "A2", value: true },
      { kind: "scan", cycles: 1 },
    ]);
    expect(writers[0]).toMatchObject([{ file: "main.src", line: 8 }]);
  });

  test.each([1, 2, 3, 4, 5])("at a single value of an input, with seed %i", (seed) => {
    const { stimulus } = expectDifference(above(123_456), above(123_457), "Lamp", { seed });
    expect(stimulus[0]).toEqual({ kind: "set", name: "Level", value: 123_457 });
  });

  test("at a float limit", () => {
    const compare = (condition) =>
      program(
        "$ATTR INFO=FLOAT / Level EQU R / Lamp EQU O 32 / __t EQU R",
        `LD __t / 21.7 / FCMP __t / Level / ${condition} / OUT Lamp`,
      );
    const { stimulus } = expectDifference(compare("ACC N"), compare("JR Z 2 / ACC N"), "Lamp");
    expect(stimulus[0].value).toBeCloseTo(21.7, 4);
  });

  test.each([1, 2, 3])("in a time of five minutes that is one tick longer, with seed %i", (seed) => {
    const { timeMs } = expectDifference(stairway(3000), stairway(3001), "Lamp", { seed, cycles: 6000 });
    expect(timeMs).toBeGreaterThanOrEqual(300_000);
    expect(timeMs).toBeLessThan(300_500);
  });

  test("in what survives a power cycle", () => {
    const latch = (options) => program(`${BITS} / Held EQU F 5`, "STH A1 / SET Held", options);
    const { stimulus } = expectDifference(latch({ volatileFlags: 0 }), latch({ volatileFlags: 100 }), "Held");
    expect(stimulus).toContainEqual({ kind: "power-cycle" });
  });

  test("at a time of day", () => {
    const from = (time) =>
      program(
        "Lamp EQU O 32 / __now EQU R [2] / __t EQU R",
        `RTIME __now / LD __t / ${time} / CMP __now / __t / ACC P / OUT Lamp`,
      );
    const { stimulus } = expectDifference(from(173_000), from(173_001), "Lamp", { cycles: 6000 });
    expect(stimulus).toContainEqual({ kind: "clock", time: expect.stringMatching(/T17:(29:59|30:00)$/) });
  });

  test("in a count that takes many edges", () => {
    const after = (count) =>
      program(
        `${BITS} / __n EQU C 100 / __e EQU F / __r EQU R`,
        `STH A1 / DYN __e / INC __n / STH A2 / LD __n / 0 / COPY __n / __r / CMP __r / K ${count} / ACC P / OUT Lamp`,
      );
    expect(differenceOf(after(25), after(26), { cycles: 6000 })).toMatchObject({ name: "Lamp" });
  });

  test("at addresses that have no name, also where the program computes them", () => {
    const store = (step) => program("Base EQU K 40", `SEI Base / ADD R 5 / K ${step} / R 6 / PUTX R 6 / R 100`);
    expect(differenceOf(store(1), store(2), { ignore: (name) => name === "R 6" })).toMatchObject({ name: "R 140" });
    const drives = (output) => program("Base EQU K 1", `STH I 0 / OUT O 32 / OUT O ${output}`);
    expect(differenceOf(drives(33), drives(32))).toMatchObject({ name: "O 33", values: [true, false] });
  });

  test("in a DB", () => {
    const store = (element) => program(`${WORDS} / Log EQU DB 4000 / DB Log [2]`, `TFR Level / Log / K ${element}`);
    const { name, values, stimulus } = differenceOf(store(0), store(1));
    expect([name, values]).toEqual(["Log", [`${stimulus[0].value}, 0`, `0, ${stimulus[0].value}`]]);
  });

  test.each([
    ["HALT H", "status", ["run", "halt"]],
    ["JR H 0", "status", ["run", "stop"]],
    ["JR L 5 / DIV K 1 / K 0 / R 90 / R 91", "Error LED", [false, true]],
  ])("where one program has %s", (fault, name, values) => {
    const [a, b] = ["NOP", fault].map((code) => program(BITS, `STH A1 / OUT Lamp / ${code}`));
    expect(differenceOf(a, b, { cycles: 50 })).toMatchObject({ name, values });
  });

  test("under a value that the program writes too, on request", () => {
    const limited = (limit) =>
      program(`${WORDS} / XOB 16 / LD Level / 5 / EXOB`, `CMP Level / K ${limit} / ACC P / OUT Lamp`);
    expect(differenceOf(limited(100), limited(200))).toBeUndefined();
    expectDifference(limited(100), limited(200), "Lamp", { stimulate: (name) => name === "Level" });
  });
});

describe("the tolerance", () => {
  const direct = program(BITS, "STH A1 / OUT Lamp");
  const twoLate = program(BITS, "STH F 2 / OUT Lamp / STH F 1 / OUT F 2 / STH A1 / OUT F 1");

  test("lets a value come that many cycles later, and no more", () => {
    expect(differenceOf(direct, twoLate, { toleranceCycles: 1 })).toMatchObject({ name: "Lamp" });
    expect(differenceOf(direct, twoLate, { toleranceCycles: 2 })).toBeUndefined();
  });

  test("does not hide a lost pulse", () => {
    const pulse = program(BITS, "STH A1 / DYN F 1 / OUT Lamp");
    const dark = program(BITS, "STH A1 / ANL A1 / OUT Lamp");
    expect(differenceOf(pulse, dark, { toleranceCycles: 2 })).toMatchObject({ name: "Lamp", values: [true, false] });
  });
});

test("the same seed gives the same result, with a trace of both programs", () => {
  const run = () => verifyPrograms(above(70), above(80), { cycles: 300, trace: true });
  expect(run()).toEqual(run());
  expect(writeTraceVcd(run().runs[0].trace).match(/[AB]\.\w+/g)).toEqual(["A.Level", "B.Level", "A.Lamp", "B.Lamp"]);
});

test.each([
  [[program("One EQU R", "INC One"), program("Two EQU R", "INC Two")], "vm/nothing-to-compare"],
  [[stairway(1), stairway(1), { by: "page" }], "vm/nothing-to-compare"],
  [[stairway(1), stairway(1), { tolerance: 1 }], "core/invalid-argument"],
  [[stairway(1), stairway(1), { cycles: 0 }], "core/invalid-argument"],
  [[stairway(1), "b.pcd"], "core/invalid-argument"],
  [[stairway(1), stairway(1), { signal: AbortSignal.abort() }], "core/aborted"],
])("refusal %#", (given, code) => {
  expect(thrown(() => verifyPrograms(...given))).toMatchObject({ code });
});
