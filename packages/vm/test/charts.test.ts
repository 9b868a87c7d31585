import type { VirtualPcd } from "@pcd-sdk/vm";
import { describe, expect, it } from "vitest";
import { causes, cob, mark, start, thrown } from "./support.ts";

const NAMES =
  "Mixer EQU SB 0\nIdle EQU ST 0\nFill EQU ST 1\nHeat EQU ST 2\nHot EQU ST 3\nStarted EQU TR 0\nReady EQU TR 2";
/** Idle starts Fill and Heat together. Heat becomes Hot, and Ready joins Fill and Hot. */
const MIXER = `${cob("CSB Mixer")} SB Mixer
  IST Idle, I 2, O 0 | ${mark(9)} | EST
  ST Fill, I 0, O 2 | ${mark(1)} | EST
  ST Heat, I 0, O 1 | ${mark(2)} | EST
  ST Hot, I 1, O 2 | ${mark(3)} | EST
  TR Started, I 0, O 1, O 2 | STH I 0 | ETR
  TR 1, I 2, O 3 | STH I 1 | ETR
  TR Ready, I 1, I 3, O 0 | INC R 1 | STH I 2 | ETR | ESB`;

function active(plc: VirtualPcd) {
  const { activeSteps, activeTransitions } = plc.charts.status("mixer");
  return [...activeSteps, ...activeTransitions].map(({ name }) => name);
}

function afterInputs(...inputs: number[]) {
  const plc = start(MIXER, {}, NAMES);
  for (const input of inputs) {
    plc.write(`I ${input}`, true);
    plc.scan();
    plc.write(`I ${input}`, false);
  }
  return plc;
}

describe("running charts", () => {
  it("starts parallel branches together, and tries their join only when all have arrived", () => {
    const plc = afterInputs(0, 2);
    expect([plc.read("R 0"), plc.read("R 1"), active(plc)]).toEqual([912, 0, ["Fill", "Heat", "TR 1"]]);
    const joined = afterInputs(0, 1, 2);
    expect([joined.read("R 0"), joined.read("R 1"), active(joined)]).toEqual([91239, 2, ["Idle", "Started"]]);
  });

  it("takes the first true alternative, also in a loop of true transitions, and makes one lap a call", () => {
    const plc = start(`${cob("CSB 0 | INC R 1")} SB 0 | IST 0, I 2, O 1, O 0 | EST
      ST 1, I 1, O 2 | ${mark(1)} | EST | ST 2, I 0 | ${mark(2)} | EST
      TR 0, I 0, O 2 | ETR | TR 1, I 0, O 1 | ETR | TR 2, I 1, O 0 | ETR | ESB`);
    plc.scan(3);
    expect(plc.readRange("R 0", 2)).toEqual([111, 3]);
  });

  it("spends on a long chart that waits only the lines of its active transition", () => {
    const elements = Array.from({ length: 300 }, (_, n) => {
      const [before, after] = [(n + 299) % 300, (n + 1) % 300];
      return `${n ? "ST" : "IST"} ${n}, I ${before}, O ${n} | EST | TR ${n}, I ${n}, O ${after} | STH I 0 | ETR`;
    });
    const plc = start(`${cob("CSB 0")} SB 0 | ${elements.join("\n")} | ESB`, { cycleMs: 0 });
    plc.scan();
    const before = plc.timeMs;
    plc.scan();
    // CSB, STH, ETR and ECOB.
    expect(plc.timeMs - before).toBeCloseTo(0.004, 6);
  });

  it("reports more than 32 active transitions", () => {
    const numbers = Array.from({ length: 33 }, (_, n) => n);
    const transitions = numbers.map((n) => `TR ${n}, I 0, O 0 | ACC L | ETR`).join("\n");
    const links = numbers.map((n) => `I ${n}`).concat(numbers.map((n) => `O ${n}`));
    const plc = start(`${cob("CSB 0")} SB 0 | IST 0, ${links} | EST | ${transitions} | ESB`);
    plc.scan();
    expect(causes(plc)).toEqual(["too-many-transitions"]);
  });

  it("refuses a call from inside the chart", () => {
    const plc = start(`${cob("CSB 0")} SB 0 | IST 0, I 0, O 0 | CSB 0 | EST | TR 0, I 0, O 0 | ACC L | ETR | ESB`);
    plc.scan();
    expect(plc.history).toMatchObject([{ message: "SB 0 is called while it is running" }]);
  });
});

describe("observing charts", () => {
  it("steps one element at a time", () => {
    const plc = afterInputs();
    plc.write("I 0", true);
    const names = [1, 2, 3, 4, 5, 6].map(() => plc.charts.step("Mixer").name);
    expect(names).toEqual(["Idle", "Started", "Fill", "Heat", "TR 1", "TR 1"]);
  });

  it("runs to an element and stops before its code", () => {
    const plc = afterInputs(0);
    expect(thrown(() => plc.charts.runTo(0, "Hot", { timeoutMs: 50 }))).toMatchObject({ code: "vm/deadline-passed" });
    plc.write("I 1", true);
    expect(plc.charts.runTo("SB 0", "hot")).toMatchObject({ kind: "step", number: 3, location: { file: "main.src" } });
    expect([plc.status, plc.read("R 0")]).toEqual(["stop", 912]);
  });

  it("restarts at the initial steps, or at others", () => {
    const plc = afterInputs(0);
    plc.charts.restart("Mixer");
    plc.scan();
    expect(active(plc)).toEqual(["Idle", "Started"]);
    plc.charts.restart("Mixer", ["Fill", "ST 3"]);
    plc.scan();
    expect(active(plc)).toEqual(["Fill", "Hot", "Ready"]);
  });

  it("names what it does not know", () => {
    const plc = afterInputs();
    expect(plc.charts.list()).toEqual([{ number: 0, name: "Mixer", activeSteps: [], activeTransitions: [] }]);
    expect(thrown(() => plc.charts.status("Oven"))).toMatchObject({ code: "vm/unknown-block" });
    expect(thrown(() => plc.charts.restart(0, ["Ready"]))).toMatchObject({ code: "vm/unknown-block" });
  });
});
