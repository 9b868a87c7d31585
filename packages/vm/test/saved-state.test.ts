import { VirtualPcd } from "@pcd-sdk/vm";
import { describe, expect, it } from "vitest";
import { randomProgram } from "./random-program.ts";
import { cob, start, thrown } from "./support.ts";

const VERSION_BYTE = 8;

function observable(plc: VirtualPcd) {
  const media = ["I 0", "F 0", "R 0", "T 0"].map((first) => plc.readRange(first, 64));
  const { status, errorLed, timeMs, cycles, clock, history } = plc;
  const { registers, callStack } = plc.debugger;
  return [
    media,
    plc.readDataBlock(4000),
    plc.readText(4001),
    plc.charts.list(),
    status,
    errorLed,
    timeMs,
    cycles,
    clock,
    history,
    registers,
    callStack,
  ];
}

describe("saved state", () => {
  it("continues exactly, from any point of a cycle and in a PCD with other options", () => {
    for (let seed = 0; seed < 60; seed++) {
      const program = randomProgram(seed);
      const original = new VirtualPcd(program, { cycleMs: 2, startTime: "2030-05-06T07:08:09" });
      original.write("I 1", true);
      original.force("R 2", 77);
      original.advance(4 + seed / 1000);
      const copy = new VirtualPcd(program);
      copy.force("F 1", true);
      copy.advance(3);
      copy.restoreState(original.saveState());
      for (const plc of [original, copy]) {
        plc.advance(15);
        if (seed % 3 === 0) plc.powerCycle();
        plc.advance(5);
      }
      expect(observable(copy), `seed ${seed}`).toEqual(observable(original));
    }
  });

  it("refuses every truncation and every changed byte, and keeps its own state", () => {
    const plc = start(cob("INC R 0"));
    const saved = plc.saveState();
    plc.scan(5);
    for (let at = 0; at < saved.length; at++) {
      expect(thrown(() => plc.restoreState(saved.subarray(0, at)))).toMatchObject({ code: "vm/damaged-state" });
      const changed = saved.with(at, at === VERSION_BYTE ? 0 : saved[at] ^ 1);
      expect(thrown(() => plc.restoreState(changed))).toMatchObject({ code: "vm/damaged-state" });
    }
    expect(thrown(() => plc.restoreState("state" as never))).toMatchObject({ code: "vm/damaged-state" });
    expect(plc.read("R 0")).toBe(5);
  });

  it("refuses a newer version and another program", () => {
    const plc = start(cob("INC R 0"));
    expect(thrown(() => plc.restoreState(plc.saveState().with(VERSION_BYTE, 3)))).toMatchObject({
      code: "vm/newer-format",
    });
    const other = start(cob("DEC R 0")).saveState();
    expect(thrown(() => plc.restoreState(other))).toMatchObject({ code: "vm/state-of-other-program" });
  });
});
