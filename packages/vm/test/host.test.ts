import { R } from "@pcd-sdk/core";
import { VirtualPcd } from "@pcd-sdk/vm";
import { describe, expect, it } from "vitest";
import { build, cob, start, thrown } from "./support.ts";

const DATA = `Level EQU R FLOAT
Table EQU R 100 [3]
Recipe EQU DB 4000
DB Recipe [3] 1, 2, 3
DB 5 [1] 9
TEXT 4001 "Kühler  "`;
const program = build(cob("STH I 0 | OUT O 32 | INC R 1"), DATA);
const codeOf = (action: () => unknown) => (thrown(action) as { code?: string }).code;

describe("reading and writing", () => {
  it("takes addresses, symbols, elements and tags", () => {
    const plc = new VirtualPcd(program);
    plc.write("level", 21.5);
    plc.writeRange("Table", [1, 2, 3]);
    plc.write({ ...R(101), bit: 4 }, true);
    expect([plc.read("Level"), plc.read("r102"), plc.read("Table[1]"), plc.read({ ...R(102), scale: 0.1 })]).toEqual([
      21.5, 3, 18, 0.3,
    ]);
    expect(plc.readRange("Table")).toEqual([1, 18, 3]);
  });

  it("takes ranges, bits and halves in their written form", () => {
    const plc = new VirtualPcd(program);
    plc.write("R 0..1", 0x10);
    plc.writeRange("R 0.0..2", [true, false, true]);
    plc.write("R 1.H", -2);
    expect(plc.read("R 0..1")).toEqual([0x15, 0xfffe0010 | 0]);
    expect([plc.read("R 1.UH"), plc.readRange("R 0.1..4", 2)]).toEqual([0xfffe, [false, true]]);
    expect([codeOf(() => plc.force("R 0..1", 1)), codeOf(() => plc.read("DB 4000.0"))]).toEqual([
      "core/invalid-argument",
      "core/not-a-medium",
    ]);
  });

  it("writes nothing of a range that does not fit", () => {
    const plc = new VirtualPcd(program);
    expect(codeOf(() => plc.writeRange("C 40", [1, -1]))).toBe("core/invalid-value");
    expect(codeOf(() => plc.writeRange("R 16383", [1, 2]))).toBe("core/invalid-address");
    expect([plc.read("C 40"), plc.read("R 16383")]).toEqual([0, 0]);
  });

  it("gives each PCD its own texts and DBs", () => {
    const [plc, other] = [new VirtualPcd(program), new VirtualPcd(program)];
    plc.writeDataBlock("Recipe", 1, [-7]);
    plc.writeText("X 4001", "Tür");
    expect([plc.readDataBlock(4000), plc.readText(4001)]).toEqual([[1, -7, 3], "Tür     "]);
    expect([other.readDataBlock("db4000"), other.readText(4001)]).toEqual([[1, 2, 3], "Kühler  "]);
  });

  it("holds a forced value until it is released", () => {
    const plc = new VirtualPcd(program);
    plc.force("I 0", true);
    plc.force("R 1", 5);
    plc.write("I 0", false);
    plc.powerCycle();
    plc.scan(3);
    expect([plc.read("O 32"), plc.read("R 1")]).toEqual([true, 5]);
    plc.release("R 1");
    plc.write("I 0", false);
    plc.scan();
    expect([plc.read("O 32"), plc.read("R 1")]).toEqual([true, 6]);
    plc.release();
    plc.write("I 0", false);
    expect(plc.read("I 0")).toBe(false);
  });
});

describe("hooks", () => {
  it("calls them before and after each cycle until they are removed", () => {
    const plc = new VirtualPcd(program);
    const seen: string[] = [];
    const remove = plc.onCycle(() => seen.push(`after ${plc.timeMs}: ${plc.read("R 1")}`));
    plc.onCycle(() => seen.push(`before ${plc.timeMs}: ${plc.read("R 1")}`), { when: "before" });
    plc.scan();
    remove();
    plc.scan();
    expect(seen).toEqual(["before 0: 0", "after 10: 1", "before 10: 1"]);
  });

  it("refuses a hook that runs its own PCD, and stays usable", () => {
    const plc = new VirtualPcd(program);
    const remove = plc.onCycle(() => plc.scan());
    expect(codeOf(() => plc.scan())).toBe("vm/already-running");
    remove();
    plc.scan();
    expect(plc.read("R 1")).toBe(2);
  });

  it("hands a system function its parameters, also those of an FB", () => {
    const plc = start(`${cob("CFB 0, R 11")} FB 0 | CSF 6, 2, R 10, K 3, -1, =1, F 0 | OUT F 1 | CSF 6, 2 | EFB`);
    const types: string[] = [];
    plc.registerSystemFunction(6, 2, (call) => {
      types.push(...call.parameters.map(({ type, value }) => `${type} ${value}`));
      if (call.parameters.length === 0) return call.write(0, 1);
      call.write(3, call.read(0) * call.read(1) + call.read(2));
      call.write(4, true);
      call.setAccu(false);
    });
    plc.write("R 10", 7);
    plc.scan();
    expect(types).toEqual(["R 10", "K 3", "number -1", "R 11", "F 0"]);
    expect([plc.read("R 11"), plc.read("F 0"), plc.read("F 1")]).toEqual([20, true, false]);
    expect(plc.history).toMatchObject([{ message: "CSF 6, 2: parameter 1 must be an address" }]);
  });
});

describe("mistakes", () => {
  const plc = new VirtualPcd(program);
  const wrong = (value: unknown) => value as never;

  it.each<[string, () => unknown]>([
    ["core/invalid-argument", () => new VirtualPcd(wrong(undefined))],
    ["core/invalid-argument", () => new VirtualPcd(wrong({ ok: true, program }))],
    ["core/invalid-argument", () => new VirtualPcd(program, wrong(null))],
    ["core/invalid-argument", () => new VirtualPcd(program, wrong({ cycleMS: 5 }))],
    ["core/invalid-argument", () => new VirtualPcd(program, { cycleMs: -1 })],
    ["core/invalid-argument", () => new VirtualPcd(program, { startTime: "2023-02-29T00:00:00" })],
    ["core/invalid-argument", () => new VirtualPcd(program, { startTime: "2024-02-14T09:35:10Z" })],
    ["core/invalid-argument", () => plc.scan(1.5)],
    ["core/invalid-argument", () => plc.advance(Number.NaN)],
    ["core/invalid-argument", () => plc.runUntil(wrong("O 32"))],
    ["core/invalid-argument", () => plc.restart(wrong("hot"))],
    ["core/invalid-argument", () => plc.hardware.interrupt(4)],
    ["core/invalid-argument", () => plc.load(wrong({}))],
    ["core/invalid-argument", () => plc.writeRange("R 0", wrong(5))],
    ["core/unknown-symbol", () => plc.read("Levl")],
    ["core/invalid-value", () => plc.write("R 0", 0.5)],
    ["core/invalid-value", () => plc.writeText(4001, "far too long")],
    ["core/invalid-value", () => plc.writeDataBlock(4000, 0, [2 ** 31])],
    ["core/invalid-address", () => plc.writeDataBlock(4000, 2, [1, 2])],
    ["vm/unknown-block", () => plc.readText(4000)],
  ])("%# gives %s", (code, action) => expect(codeOf(action)).toBe(code));
});
