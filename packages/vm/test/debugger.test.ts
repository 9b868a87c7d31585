import { VirtualPcd } from "@pcd-sdk/vm";
import { describe, expect, it } from "vitest";
import { buildText, programOfWords, thrown } from "./support.ts";

const program = buildText(`Count EQU FB 1
Total EQU R 5
      COB 0
          0
      STH I 0       ; line 5
      CFB Count
          Total
      OUT O 32      ; line 8
      ECOB
      FB  Count     ; line 10
      INC =1
      SQR R 9
          R 8
      EFB           ; line 14
      XOB 13
      INC R 1       ; line 16
      EXOB
`);

function stoppedAt(line: number) {
  const plc = new VirtualPcd(program);
  const breakpoint = plc.debugger.addBreakpoint({ file: "main.src", line });
  plc.debugger.resume();
  breakpoint.remove();
  return plc;
}

describe("stepping", () => {
  it("follows a call and comes back", () => {
    const plc = stoppedAt(5);
    const lines = [1, 2, 3, 4, 5].map(() => plc.debugger.step().location?.line);
    expect([lines, plc.status, plc.read("Total")]).toEqual([[6, 11, 12, 14, 8], "stop", 1]);
  });

  it("steps over a call and the XOB inside it, and out of a block", () => {
    const plc = stoppedAt(6);
    plc.write("R 9", -1);
    expect(plc.debugger.stepOver()).toMatchObject({ reason: "step", location: { line: 8 } });
    expect(plc.read("R 1")).toBe(1);
    expect(stoppedAt(11).debugger.stepOut().location?.line).toBe(8);
  });

  it("stops at a breakpoint inside what it steps over", () => {
    const plc = stoppedAt(6);
    const breakpoint = plc.debugger.addBreakpoint({ file: "MAIN.SRC", line: 10 });
    expect(plc.debugger.stepOver()).toMatchObject({ reason: "breakpoint", breakpoint, location: { line: 11 } });
  });

  it("shows the call stack with its parameters, under an XOB too", () => {
    const plc = stoppedAt(12);
    plc.write("R 9", -1);
    plc.debugger.step();
    expect(plc.debugger.instruction?.info.mnemonic).toBe("INC");
    expect(plc.debugger.callStack).toMatchObject([
      { line: 16, block: { type: "XOB", number: 13 } },
      { line: 14, block: { name: "Count" }, parameters: [{ type: "R", value: 5 }] },
      { line: 6, block: { type: "COB" }, parameters: [] },
    ]);
  });

  it("has no place between cycles", () => {
    const plc = new VirtualPcd(program);
    plc.scan();
    expect([plc.debugger.location, plc.debugger.callStack]).toEqual([undefined, []]);
  });

  it("lets the host change the ACCU and the flags", () => {
    const plc = stoppedAt(8);
    plc.debugger.setRegisters({ accu: true, negative: true, index: 4 });
    plc.debugger.step();
    expect(plc.read("O 32")).toBe(true);
    expect(plc.debugger.registers).toEqual({
      accu: true,
      zero: false,
      positive: false,
      negative: true,
      error: false,
      index: 4,
    });
    expect(thrown(() => plc.debugger.setRegisters({ zero: true, negative: true }))).toMatchObject({
      code: "core/invalid-argument",
    });
  });
});

describe("breakpoints", () => {
  it("stop advance once in each cycle", () => {
    const plc = new VirtualPcd(program);
    const breakpoint = plc.debugger.addBreakpoint({ file: "main.src", line: 8 });
    for (let stop = 0; stop < 3; stop++) {
      plc.run();
      expect(plc.debugger.isConditionalRun).toBe(true);
      plc.advance(1000);
    }
    expect([plc.status, breakpoint.hits, plc.read("Total"), Math.floor(plc.timeMs)]).toEqual(["stop", 3, 3, 20]);
  });

  it("stop after the instruction that makes a condition true, and not again while it holds", () => {
    const plc = new VirtualPcd(program);
    plc.debugger.addBreakpoint({ reference: "Total", is: ">", value: 4 });
    expect(plc.debugger.resume()).toMatchObject({ reason: "breakpoint", location: { line: 12 } });
    expect(plc.read("Total")).toBe(5);
    expect(thrown(() => plc.debugger.resume({ timeoutMs: 100 }))).toMatchObject({ code: "vm/deadline-passed" });
    expect(plc.status).toBe("stop");
  });

  it("stop on a status flag", () => {
    const plc = new VirtualPcd(program);
    plc.write("R 9", -1);
    plc.debugger.addBreakpoint({ flag: "error", value: true });
    expect(plc.debugger.resume().location?.line).toBe(16);
  });

  it("change nothing about a run", () => {
    const [plain, watched] = [new VirtualPcd(program), new VirtualPcd(program)];
    watched.debugger.addBreakpoint({ reference: "R 99", value: 1 });
    for (const plc of [plain, watched]) plc.advance(123.456);
    expect(watched.saveState()).toEqual(plain.saveState());
  });

  it("need code at their place", () => {
    const add = (plc: VirtualPcd, file: string, line: number) =>
      thrown(() => plc.debugger.addBreakpoint({ file, line }));
    expect(add(new VirtualPcd(program), "main.src", 99)).toMatchObject({ code: "vm/no-code-at-line" });
    expect(add(new VirtualPcd(program), "other.src", 1)).toMatchObject({ code: "vm/no-code-at-line" });
    expect(add(new VirtualPcd(programOfWords([])), "main.src", 1)).toMatchObject({ code: "vm/no-source-map" });
  });
});
