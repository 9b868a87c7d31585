import { disassemble, timerSettingsOf } from "@pcd-sdk/isa";
import { createCrossReference } from "@pcd-sdk/linker";
import { readDataFile } from "@pcd-sdk/online";
import { readSymbolFile } from "@pcd-sdk/symbols";
import { VirtualPcd } from "@pcd-sdk/vm";
import { describe, expect, it } from "vitest";
import { build, cob, errorsOf } from "./support.ts";

const addressOf = (text: string, name: string) => build(text).symbols.find((symbol) => symbol.name === name)?.address;

describe("media that share their numbers", () => {
  it("a counter is the timer of its number to the linker, the virtual PCD and a data file", () => {
    expect(addressOf(`Free PEQU T / ${cob("INC C 10")}`, "Free")).toBe(11);
    const plc = new VirtualPcd(build(cob("NOP")));
    plc.write("C 40", 7);
    expect(plc.read("T 40")).toBe(7);
    expect(readDataFile("T40 1\nC40 2", "a.dt5").diagnostics).toMatchObject([
      { code: "online/value-overwritten", line: 2 },
    ]);
  });

  it("a text is the DB of its number to the linker and a data file", () => {
    expect(addressOf(`Free PEQU DB / TEXT 3500 "a" / ${cob("NOP")}`, "Free")).toBe(3501);
    expect(readDataFile("DB4000.0 1\nTEXT4000.0 2", "a.dt5").diagnostics).toMatchObject([
      { code: "online/value-overwritten", line: 2 },
    ]);
  });

  it("the disassembler finds an input by the name of the output", () => {
    expect(disassemble(build(`Lamp PEQU O 5 / ${cob("STH I 5")}`))).toMatch(/STH\s+Lamp/);
  });
});

describe("the numbers of texts and DBs", () => {
  it.each([
    [3999, false],
    [4000, true],
  ])("the assembler, the linker and the disassembler agree on whether %d is in RAM", (number, ram) => {
    expect(errorsOf(`TEXT ${number} "<0>" / ${cob("NOP")}`)).toEqual(ram ? [] : ["il/invalid-text 1"]);
    expect(build(`TEXT ${number} "a" / ${cob("NOP")}`).texts).toMatchObject([{ number, ram }]);
    const declared = build(`Note EQU TEXT RAM ${number} / TEXT Note "a" / ${cob("NOP")}`);
    expect(disassemble(declared).includes(" RAM ")).toBe(!ram);
  });

  it.each([
    [8191, true],
    [8192, false],
  ])("IL, a symbol file and a data file agree on whether DB %d exists", (number, exists) => {
    expect([
      errorsOf(`DB ${number} [1] / ${cob("NOP")}`).length === 0,
      readSymbolFile(`Table EQU DB ${number}`, "a.sy5").diagnostics.length === 0,
      readDataFile(`DB${number}.0 1`, "a.dt5").ok,
    ]).toEqual([exists, exists, exists]);
  });
});

describe("the linker reserves what the virtual PCD writes", () => {
  it.each([
    ["BITO 12 / R 0 / F 2000", "F", 12],
    ["DIGO 3 / R 0 / F 2000", "F", 12],
    ["RTIME R 2000", "R", 2],
    ["DIAG R 2000", "R", 12],
    ["EFPD R 0 / R 2000", "R", 2],
    ["SHIU R 2000 / R 2002", "R", 4],
    ["GET DB 4000 / R 2000", "R", 3],
  ])("%s", (instruction, type, count) => {
    const text = `Free PEQU ${type} / DB 4000 [3] / ${cob(instruction)}`;
    expect(addressOf(text, "Free")).toBe(2000 + count);
    const plc = new VirtualPcd(build(text));
    const before = Array.from({ length: 20 }, (_, offset) => (type === "F" ? true : offset + 1));
    plc.writeRange(`${type} 2000`, before);
    plc.scan();
    const after = plc.readRange(`${type} 2000`, before.length);
    expect(after.findLastIndex((value, offset) => value !== before[offset])).toBe(count - 1);
  });

  it("cycles are not skipped while only the far end of a shift changes", () => {
    const plc = new VirtualPcd(build(cob("SHIU R 0 / R 198")));
    plc.write("R 1", 5);
    plc.advance(1500);
    expect(plc.read("R 151")).toBe(5);
  });
});

describe("the settings of the timers", () => {
  it.each([
    ["", 100],
    ["DEFTB 1 / ", 10],
    ["DEFTR 10 / DEFTB 5 / ", 1],
    ["DEFTB 5 / DEFTR 20 / ", 1],
  ])("after %j the linker and the virtual PCD agree that T#2S is two seconds", (definitions, unitMs) => {
    const program = build(`${definitions}XOB 16 / LD T 1 / T#2S / EXOB / ${cob("NOP")}`);
    expect(timerSettingsOf(program).unitMs).toBe(unitMs);
    const plc = new VirtualPcd(program);
    plc.advance(1800);
    expect(plc.read("T 1")).toBeGreaterThan(0);
    plc.advance(300);
    expect(plc.read("T 1")).toBe(0);
  });

  it("the cross-reference and the disassembler part timers and counters alike", () => {
    const program = build(`DEFTC 50 / ${cob("STH C 49 / STH T 50")}`);
    expect(disassemble(program)).toMatch(/T 49\s+STH\s+C 50/);
    expect(createCrossReference(program).data.map(({ type, address }) => `${type} ${address}`)).toEqual([
      "T 49",
      "C 50",
    ]);
  });
});
