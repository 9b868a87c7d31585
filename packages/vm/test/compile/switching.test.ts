import { createCoverage, VirtualPcd } from "@pcd-sdk/vm";
import { afterEach, describe, expect, it, vi } from "vitest";
import { machineOf } from "../../src/host/machine-of.ts";
import { build, cob, start, thrown, xob } from "../support.ts";
import { Twins } from "./twins.ts";

const COUNTING = cob("INC R 0");
/** 1,000 turns of a loop in each cycle. */
const LOOPING = cob("SEI K 1 | loop: INC R 0 | INI K 1000 | JR H loop");
const isCompiled = (plc: VirtualPcd) => machineOf(plc).compiled !== undefined;

afterEach(() => vi.unstubAllGlobals());

describe("choosing the tier", () => {
  it("does not compile for a short run", () => {
    const plc = start(COUNTING);
    plc.advance(600_000);
    expect([plc.read("R 0"), isCompiled(plc)]).toEqual([60_000, false]);
  });

  it("switches in the middle of a long run, which changes nothing", () => {
    const program = build(LOOPING);
    const [auto, interpreted] = [new VirtualPcd(program), new VirtualPcd(program, { tier: "interpreter" })];
    for (const plc of [auto, interpreted]) plc.advance(20_000);
    expect([isCompiled(auto), isCompiled(interpreted)]).toEqual([true, false]);
    expect(auto.read("R 0")).toBe(2_000_000);
    expect(auto.saveState()).toEqual(interpreted.saveState());
  });

  it("compiles a program once for all its PCDs, which keep their own media", () => {
    const program = build(COUNTING);
    const [first, second] = [1, 2].map(() => new VirtualPcd(program, { tier: "compiled" }));
    first.scan(3);
    second.scan(5);
    expect([first.read("R 0"), second.read("R 0")]).toEqual([3, 5]);
    expect(machineOf(first).compiled?.entries).toBe(machineOf(second).compiled?.entries);
  });

  it("runs the new program after a download, also one from a system function", () => {
    const plc = start(cob("INC R 0 | CSF 1, 1 | INC R 0"), { tier: "compiled" });
    plc.registerSystemFunction(1, 1, () => plc.load(build(cob("DEC R 1 | DEC R 1"))));
    plc.scan();
    plc.run();
    plc.scan(2);
    expect(plc.readRange("R 0", 2)).toEqual([1, -4]);
  });

  it("interprets for a breakpoint and for coverage", () => {
    const plc = start(cob("INC R 0 | INC R 1"), { tier: "compiled" });
    plc.scan();
    const coverage = createCoverage(plc.program);
    coverage.record(plc);
    plc.debugger.addBreakpoint({ programLine: 4 });
    plc.scan();
    expect([plc.status, ...plc.readRange("R 0", 2)]).toEqual(["stop", 2, 1]);
    expect(coverage.files()[0].lines.filter((line) => line.hits > 0)).toHaveLength(1);
  });

  it.each([
    ["has no WebAssembly", undefined],
    ["refuses to compile", { Memory: WebAssembly.Memory, Module: () => {} }],
  ])("interprets where the engine %s", (_case, replacement) => {
    vi.stubGlobal("WebAssembly", replacement);
    const plc = start(COUNTING, { tier: "compiled" });
    plc.scan(3);
    expect([plc.read("R 0"), isCompiled(plc)]).toEqual([3, false]);
  });

  it("refuses an unknown tier", () => {
    expect(thrown(() => start(COUNTING, { tier: "jit" as never })).code).toBe("core/invalid-argument");
  });
});

describe("compiled code keeps virtual time", () => {
  const padding = Array(700).fill("INC R 9").join(" | ");
  const nested = "FB 1 | CFB 2, = 2, = 1 | EFB | FB 2 | ADD = 1, = 2, = 2 | CPB 3 | EFB | PB 3 | INC R 8 | EPB";

  it.each([
    ["an endless loop", cob("loop: INC R 0 | JR loop")],
    ["a loop that waits for a timer", cob("LD T 0, 1 | wait: INC R 0 | STH T 0 | JR H wait | INC R 1")],
    ["a loop that supervision trips", cob("loop: ADD R 0, K 3, R 0 | JR loop", 0, 1) + xob(11, "COPY R 0, R 1")],
    ["a loop that a periodic XOB interrupts", cob("SYSWR K 4014, K 7 | loop: INC R 0 | JR loop") + xob(14, "INC R 1")],
    ["jumps between functions", cob(`top: COM F 0 | STH F 0 | JPD H end | ${padding} | end: ACC H | JPD top`)],
    ["nested calls in a loop", `${cob(`loop: CFB 1, R 0, K 2 | ${padding} | JPD loop`)}${nested}`],
  ])("in %s, wherever a slice ends", (_case, source) => {
    const twins = new Twins(build(source));
    for (let step = 1; step <= 300; step++) {
      twins.both((plc) => plc.advance((step * 7) / 1000));
      twins.expectSameState(`step ${step}`);
    }
    expect(twins.compiledLines).toBeGreaterThan(200_000);
  });
});
