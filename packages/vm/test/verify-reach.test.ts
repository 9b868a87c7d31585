/* What `verifyPrograms` finds with its default options, and what it must not take for a difference. */
import { buildProject } from "@pcd-sdk/build";
import { createMemoryFileSystem } from "@pcd-sdk/core";
import { createProject, writeProject } from "@pcd-sdk/model";
import { verifyPrograms } from "@pcd-sdk/vm";
import { describe, expect, test } from "vitest";

const IO = "In0 EQU I 0 / In1 EQU I 1 / In2 EQU I 2 / In3 EQU I 3 / Lamp EQU O 32";
const SCRATCH = `${IO} / __t EQU T / __c EQU C / __e EQU F / __x EQU R [2] / __y EQU R / __z EQU R`;
const SHORT = { cycles: 1000, waitMs: 0 };

/** `code` is the body of COB 0, with ` / ` between its lines. */
function program(declarations: string, code: string, modules = []) {
  const project = createProject("Plant", { devices: [{ name: "A", cpu: "PCD3.M5540", files: ["main.src"], modules }] });
  const source = `${declarations} / COB 0 / 0 / ${code} / ECOB`.replaceAll(" / ", "\n ");
  const fileSystem = createMemoryFileSystem({ "pcd.project.json": writeProject(project), "A/main.src": source });
  const result = buildProject(".", { fileSystem });
  expect(result.diagnostics.filter(({ severity }) => severity === "error")).toEqual([]);
  return result.devices[0].program;
}

const differenceOf = (a, b, options = {}) => verifyPrograms(a, b, options).runs[0].difference;

function mutantDifference(code: (value) => string, values: unknown[], declarations = "") {
  const [a, b] = values.map((value) => program(`${SCRATCH} / ${declarations}`, code(value)));
  const difference = differenceOf(a, b);
  expect(difference?.name).toBe("Lamp");
  return difference;
}

describe("a search finds", { timeout: 120_000 }, () => {
  test("a limit on a scaled value", () => {
    const limit = (value) =>
      `MUL Raw / K 1000 / __y / DIV __y / K 4095 / __y / __z / CMP __y / K ${value} / ACC N / OUT Lamp`;
    const [{ value }] = mutantDifference(limit, [750, 751], "Raw EQU R").stimulus;
    expect(Math.trunc((value * 1000) / 4095)).toBe(750);
  });

  test("a limit on a scaled float", () => {
    const limit = (value) =>
      `LD __y / 1.8 / FMUL Raw / __y / __z / LD __y / ${value} / FCMP __z / __y / ACC N / OUT Lamp`;
    const [{ value }] = mutantDifference(limit, ["70.01", "70.02"], "$ATTR INFO=FLOAT / Raw EQU R").stimulus;
    expect(value * 1.8).toBeCloseTo(70.015, 1);
  });

  test("a switching time in minutes of the day", () => {
    const from = (minute) =>
      `RTIME __x / DIV __x / K 10000 / __y / __z / DIV __z / K 100 / __z / __x / MUL __y / K 60 / __y / ADD __y / __z / __y / CMP __y / K ${minute} / ACC N / OUT Lamp`;
    const { stimulus } = mutantDifference(from, [390, 391]);
    expect(stimulus).toContainEqual({ kind: "clock", time: expect.stringMatching(/T06:(29|30)/) });
  });

  test("the preset of a counter that another input loads", () => {
    const after = (count) => `STH In1 / LD __c / ${count} / STH In0 / DYN __e / ANH __c / DEC __c / STL __c / OUT Lamp`;
    expect(mutantDifference(after, [300, 301]).cycle).toBeGreaterThanOrEqual(599);
  });

  test("a timer of six hours that is one tick longer", () => {
    const { timeMs, stimulus } = mutantDifference(
      (ticks) => `STH In0 / LD __t / ${ticks} / STH __t / OUT Lamp`,
      [216_000, 216_001],
    );
    expect(timeMs).toBeGreaterThanOrEqual(21_600_000);
    expect(stimulus.length).toBeLessThan(10);
  });

  test("an on-delay of an hour that three inputs must allow", () => {
    const delay = (ticks) =>
      `STH In0 / ANH In1 / ANL In2 / OUT __e / ACC C / LD __t / ${ticks} / STH __e / ANL __t / OUT Lamp`;
    const [a, b] = [36_000, 36_010].map((ticks) => program(SCRATCH, delay(ticks)));
    expect(differenceOf(a, b, { seed: 2 })).toMatchObject({ name: "Lamp", values: [true, false] });
  });

  test("an hour that is counted in minutes", () => {
    const after = (minutes) =>
      `STL In0 / LD __c / ${minutes} / LD __t / 600 / STL __t / LD __t / 600 / ANH __c / DEC __c / STL __c / OUT Lamp`;
    expect(mutantDifference(after, [60, 61]).timeMs).toBeGreaterThanOrEqual(3_600_000);
  });

  test("the last key of a code", () => {
    const isOnly = (key) => [0, 1, 2, 3].map((each) => `${each === key ? "ANH" : "ANL"} In${each}`).join(" / ");
    const lock = (last) =>
      [
        "STH In0 / ORH In1 / ORH In2 / ORH In3 / DYN __e / JR L done",
        ...[2, 0, 3, 1, last].map((key, step) => `CMP __y / K ${step} / ACC Z / ${isOnly(key)} / JR H right`),
        "LD __y / 0 / JR done / right: INC __y / done: CMP __y / K 5 / ACC Z / OUT Lamp",
      ].join(" / ");
    expect(mutantDifference(lock, [0, 2]).cycle).toBeGreaterThanOrEqual(9);
  });

  test("the last of twenty conditions", () => {
    const chain = Array.from({ length: 18 }, (_, at) => `${at % 2 ? "ANH" : "ANL"} I ${at + 1}`).join(" / ");
    mutantDifference((last) => `STH In0 / ${chain} / ANH I ${last} / OUT Lamp`, [20, 21]);
  });

  test("a high bit of a word", () => {
    const [{ value }] = mutantDifference(
      (bit) => `BITO 32 / Mask / F 100 / STH F ${bit} / OUT Lamp`,
      [120, 121],
      "Mask EQU R",
    ).stimulus;
    expect((value >> 20) & 1).not.toBe((value >> 21) & 1);
  });

  test("a latch that only one program clears at its start", () => {
    const latch = "STH In0 / LD __c / 1 / STH In1 / ORH In2 / ORH In3 / LD __c / 0 / STH __c / OUT Lamp";
    const { stimulus } = differenceOf(
      program(SCRATCH, latch),
      program(`${SCRATCH} / XOB 16 / LD __c / 0 / EXOB`, latch),
    );
    expect(stimulus).toContainEqual({ kind: "power-cycle" });
  });
});

describe("a stimulus goes to", () => {
  const plain = program("Go EQU I 0 / Lamp EQU O 32", "STH Go / OUT Lamp");

  test.each(["F", "I 0"])("an input at %s that only one program has", (address) => {
    const extended = program(`Go EQU I 1 / Force EQU ${address} / Lamp EQU O 32`, "STH Go / ORH Force / OUT Lamp");
    expect(differenceOf(plain, extended, SHORT)).toMatchObject({
      values: [false, true],
      stimulus: [{ kind: "set", name: "Force", value: true }, { kind: "scan" }],
    });
  });

  test("an input that a library has named", () => {
    const [a, b] = ["STH", "STL"].map((start) => program("__bus EQU I 0", `${start} I 0 / ANH I 0 / OUT O 32`));
    expect(differenceOf(a, b, SHORT).stimulus[0]).toEqual({ kind: "set", name: "I 0", value: true });
  });

  test("a command flag that the programs only reset", () => {
    const [a, b] = ["In0", "In1"].map((input) =>
      program(`${IO} / Ack EQU F`, `STH In0 / SET Lamp / STH Ack / ANL ${input} / RES Lamp / ACC H / RES Ack`),
    );
    expect(differenceOf(a, b, SHORT).stimulus).toContainEqual({ kind: "set", name: "Ack", value: true });
  });
});

test("a timer is reported if the waits were too short for it", () => {
  const delay = (time) => program(SCRATCH, `STH In0 / LD __t / ${time} / STH __t / OUT Lamp`);
  const unfinished = (time) =>
    verifyPrograms(delay(time), delay(time), { cycles: 2000, waitMs: 600_000 }).runs[0].unfinishedTimerMs;
  expect(unfinished("T#2S")).toBeUndefined();
  expect(unfinished("T#72H") / 3_600_000).toBeCloseTo(72);
});

test("a dropped output differs, although another one has moved to its address", () => {
  const a = program("Lamp EQU O 32 / Horn EQU O 33", "STH I 0 / OUT Lamp / OUT Horn");
  const b = program("Lamp EQU O 33", "STH I 0 / OUT Lamp");
  expect(differenceOf(a, b, SHORT)).toMatchObject({ name: "Horn", values: [true, false] });
});

describe("no difference lies in", () => {
  test("a constant that one program keeps in a register", () => {
    const a = program(`${IO} / Temp EQU R`, "CMP Temp / K 100 / ACC N / OUT Lamp");
    const b = program(`${IO} / Temp EQU R / Limit EQU R 50 := 100`, "CMP Temp / Limit / ACC N / OUT Lamp");
    expect(differenceOf(a, b, SHORT)).toBeUndefined();
  });

  test("a volatile flag that only one program reads, to no effect on the rest", () => {
    const a = program(IO, "STH In0 / OUT Lamp");
    const b = program(`${IO} / Probe EQU F 3 / Seen EQU F / DEFVM 100`, "STH In0 / OUT Lamp / STH Probe / OUT Seen");
    expect(verifyPrograms(a, b, { cycles: 12_000 })).toMatchObject({ alike: true, unmatched: [[], ["Seen"]] });
  });

  test("a work register of PG5's library", () => {
    const [a, b] = [1, 2].map((value) =>
      program(`${IO} / _shmsr.work.R02 EQU R`, `STH In0 / OUT Lamp / LD _shmsr.work.R02 / ${value}`),
    );
    expect(differenceOf(a, b, SHORT)).toBeUndefined();
  });

  test("unnamed flags and timers that have changed places", () => {
    const [a, b] = [0, 1].map((first) =>
      program(
        `${IO} / Horn EQU O 33`,
        ["Lamp", "Horn"]
          .map(
            (output, at) =>
              `STH In${at} / DYN F ${first ^ at} / LD T ${first ^ at} / 3 / STH T ${first ^ at} / OUT ${output}`,
          )
          .join(" / "),
      ),
    );
    expect(differenceOf(a, b, SHORT)).toBeUndefined();
  });
});

describe("a mapped flag stands for its terminal", () => {
  const mapped = (slot, start) =>
    program("", `${start} Door / ANH Door / OUT Lamp`, [
      { slot, type: "PCD3.E110", mapping: { inputs: { symbols: ["Door"] } } },
      { slot: slot + 1, type: "PCD3.A400", mapping: { outputs: { symbols: ["Lamp"] } } },
    ]);

  test("and a difference goes by its name", () => {
    expect(differenceOf(mapped(0, "STH"), mapped(0, "STL"), SHORT)).toMatchObject({ name: "Lamp", others: ["O 16"] });
  });

  test.each([
    ["without a mapping", () => program("Door EQU I 0 / Lamp EQU O 16", "STH Door / OUT Lamp")],
    ["with its modules in other slots", () => mapped(2, "STH")],
  ])("against a program %s", (_, other) => {
    expect(differenceOf(mapped(0, "STH"), other(), SHORT)).toBeUndefined();
    expect(differenceOf(mapped(0, "STL"), other(), SHORT)).toMatchObject({ name: "Lamp", values: [false, true] });
  });
});
