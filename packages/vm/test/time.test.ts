import { INSTRUCTIONS } from "@pcd-sdk/isa";
import { VirtualPcd } from "@pcd-sdk/vm";
import { describe, expect, it } from "vitest";
import { createRandom, randomProgram } from "./random-program.ts";
import { build, cob, START_TIME, start, thrown, xob } from "./support.ts";

const DAY_MS = 86_400_000;

describe("virtual time", () => {
  it("gives each cycle the cycle time", () => {
    const plc = start(cob("INC R 0"), { cycleMs: 2.5 });
    plc.scan(4);
    expect([plc.timeMs, plc.cycles, plc.read("R 0")]).toEqual([10, 4, 4]);
    plc.advance(1000);
    expect([plc.timeMs, plc.read("R 0"), plc.clock]).toEqual([1010, 404, "2024-02-14T09:35:11"]);
  });

  it("gives a long cycle a microsecond for each line, and ticks timers inside it", () => {
    const plc = start(cob("LD T 0, 3 | Wait: STH T 0 | JR H Wait | INC R 0"));
    plc.scan();
    expect(plc.read("R 0")).toBe(1);
    expect(plc.timeMs).toBeCloseTo(300, 1);
  });

  it("returns from an endless loop, which scan reports with its place", () => {
    const plc = start(cob("Spin: JR Spin"));
    plc.advance(50);
    expect([plc.timeMs, plc.cycles]).toEqual([50, 0]);
    const message = expect.stringContaining("main.src:4, in COB 0");
    expect(thrown(() => plc.scan())).toMatchObject({ code: "vm/cycle-too-long", message });
  });

  it("lets scan see a write that came in the middle of a cycle", () => {
    const plc = start(cob("STH I 0 | OUT O 32"));
    plc.advance(5);
    plc.write("I 0", true);
    plc.scan();
    expect([plc.read("O 32"), plc.timeMs]).toEqual([true, 20]);
  });

  it("stops timers and periodic XOBs in Stop, but not the clock", () => {
    const plc = start(cob("NOP") + xob(16, "LD T 0, 10 | SYSWR 4014, 400") + xob(14, "INC R 0"));
    plc.advance(500);
    plc.stop();
    plc.advance(60_000);
    expect([plc.read("T 0"), plc.read("R 0"), plc.clock]).toEqual([5, 1, "2024-02-14T09:36:10"]);
    plc.run();
    plc.advance(400);
    expect([plc.read("T 0"), plc.read("R 0"), plc.cycles]).toEqual([1, 2, 90]);
  });

  it("runs until a condition, or to the deadline", () => {
    const plc = start(cob("INC R 0 | CMP R 0, K 500 | HALT P"));
    expect(plc.runUntil(() => plc.read("R 0") === 7)).toBe(70);
    expect(thrown(() => plc.runUntil(() => false, { timeoutMs: 100 }))).toMatchObject({ code: "vm/deadline-passed" });
    expect(plc.timeMs).toBe(170);
    expect(thrown(() => plc.runUntil(() => false))).toMatchObject({ code: "vm/not-running" });
  });

  it("does not depend on how the host divides it", () => {
    for (let seed = 0; seed < 40; seed++) {
      const program = randomProgram(seed);
      const [whole, pieces] = [0, 1].map(() => new VirtualPcd(program, { cycleMs: 1 }));
      const random = createRandom(seed);
      whole.advance(30);
      for (let leftUs = 30_000; leftUs > 0; ) {
        const stepUs = Math.min(leftUs, 1 + random.below(random.pick([5, 2000])));
        pieces.advance(stepUs / 1000);
        leftUs -= stepUs;
      }
      expect(pieces.saveState(), `seed ${seed}`).toEqual(whole.saveState());
    }
  });
});

describe("waiting", () => {
  it("passes ten years, which are 31 billion cycles", () => {
    const plc = start(cob("STL T 0 | LD T 0, 864000 | INC C 40"));
    plc.advance(3653 * DAY_MS);
    expect([plc.read("C 40"), plc.cycles, plc.clock]).toEqual([3653, 3653 * 8_640_000, "2034-02-14T09:35:10"]);
  });

  /** A hook makes the PCD run every cycle. */
  function expectSameAsEveryCycle(program: VirtualPcd["program"], cycleMs: number, ms: number, label = "") {
    const [skipping, running] = [0, 1].map(() => new VirtualPcd(program, { cycleMs, startTime: START_TIME }));
    running.onCycle(() => {});
    for (const level of [true, false, true]) {
      for (const plc of [skipping, running]) {
        plc.write("I 0", level);
        plc.advance(ms);
        plc.scan(150);
      }
      expect(skipping.saveState(), label).toEqual(running.saveState());
    }
  }

  it.each([
    ["a timer that is held", cob("STH I 0 | LD T 0, 50 | STH T 0 | OUT O 32")],
    ["a timer whose value matters", cob("STL T 0 | LD T 0, 90 | COPY T 0, R 0 | CMP R 0, K 33 | ACC Z | INC C 40")],
    [
      "a timer in an FB",
      `${cob("STL T 0 | LD T 0, 90 | CFB 0, T 0")} FB 0 | COPY =1, R 0 | CMP R 0, K 3 | ACC Z | INC C 40 | EFB`,
    ],
    ["the clock", cob("RTIME R 0 | DIV R 0, K 7, R 2, R 3 | CMP R 3, K 0 | ACC Z | INC C 40")],
    ["the millisecond counter", cob("SYSCMP R 0, K 7777 | ACC C | INC C 40")],
    ["a periodic XOB", cob("NOP") + xob(16, "SYSWR 4014, 1230") + xob(14, "INC R 0")],
    ["delayed bits", cob("STH I 0 | DYN F 0 | SETD F 1, 70 | RESD F 1, 95 | STH F 1 | INC C 40")],
    ["the watchdog", cob("STH I 0 | OUT O 255 | STH I 8107 | INC C 40")],
    ["the index register", cob("INI K 999")],
    ["status flags", cob("ACC E | INC C 40 | SQR K 1, R 1 | NCOB")],
    ["a register far from its operand", cob("STH T 0 | JR H End | LD T 0, 7 | SHIU R 0, R 200 | LD R 0, 1 | End: NOP")],
  ])("gives the result of running every cycle with %s", (_, source) => {
    const program = build(source);
    for (const cycleMs of [10, 7, 100]) expectSameAsEveryCycle(program, cycleMs, 20_000);
  });

  it("does so for random programs", () => {
    const rows = INSTRUCTIONS.filter(
      ({ group, base, indexed }) =>
        !indexed && (group === "bit" || ["LDL", "COPY", "CMP", "CPB", "CFB", "CSB"].includes(base)),
    );
    for (let seed = 0; seed < 40; seed++)
      expectSameAsEveryCycle(randomProgram(seed, rows, 4), 10, 2000, `seed ${seed}`);
  });
});
