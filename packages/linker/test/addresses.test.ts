import { readSymbolFile, writeMap } from "@pcd-sdk/symbols";
import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { addresses, cob, linked, places, tryLink } from "./support.ts";

describe("dynamic addresses", () => {
  it("start at the ranges of PG5's maps", () => {
    const kinds = ["R [3]", "R", "F", "T", "C", "TEXT", "DB", "TEXT RAM", "DB RAM", "PB"];
    const result = linked(`${kinds.map((kind, n) => `Sym${n} EQU ${kind}`).join(" / ")} / ${cob()}`);
    expect(Object.values(addresses(result))).toEqual([2000, 2003, 2000, 10, 1000, 3000, 3500, 5000, 6600, 0]);
  });

  it.each([
    ["a symbol", "R", "Fixed EQU R 1999 [3]", "NOP", 2002],
    ["a double", "R", "Fixed EQU R DOUBLE 2000", "NOP", 2002],
    ["an operand beside a dynamic one", "R", "", "COPY Dyn1 / R 2000", 2001],
    ["the clock", "R", "", "RTIME R 1999", 2001],
    ["a PID block", "R", "", "PID R 1990", 2003],
    ["a shifted range", "R", "", "SHIU R 1990 / R 2004", 2006],
    ["a whole DB", "R", "Curve EQU DB / DB Curve [5]", "GET Curve / R 1998", 2003],
    ["unpacked bits", "F", "", "BITO 16 / R 0 / F 1990", 2006],
    ["received elements", "R", "", "SRXM 1 / 4 / R 2004 / R 2000", 2004],
    ["an argument", "F", "FB 0 / EFB", "CFB 0 / F 2000", 2001],
    ["a SASI text", "F", 'TEXT 1 "MODE:EM,R5;DIAG:F1996,R6"', "NOP", 2004],
    ["a timer written as a counter", "T", "", "STH C 10", 11],
    ["a DB among the texts", "TEXT", "DB 3000 [1]", "NOP", 3001],
    ["a block", "COB", "", "NOP", 1],
  ])("avoid %s", (_, type, declarations, code, expected) => {
    expect(addresses(linked(`Dyn1 EQU ${type} / ${declarations} / ${cob(code)}`)).Dyn1).toBe(expected);
  });

  it("follow the options, and $AUTO before them", () => {
    const dynamicRanges = { R: { first: 500, last: 600 }, F: { first: 7, last: 9 } };
    const result = linked(`$AUTO R 40[10] / Reg EQU R / Bit EQU F / Cnt EQU C / ${cob()}`, {
      dynamicRanges,
      lastTimer: 1100,
    });
    expect(addresses(result)).toEqual({ Reg: 40, Bit: 7, Cnt: 1101 });
  });

  it("name the type, the range and the shortfall of an overflow", () => {
    const result = tryLink(`Aa EQU R [8] / Bb EQU R [5] / ${cob("INC R 19")}`, {
      dynamicRanges: { R: { first: 10, last: 19 } },
    });
    expect(places(result)).toEqual(["link/dynamic-overflow main.src:2"]);
    expect(result.diagnostics[0]?.message).toContain("R 10..19 is 4 address(es) short");
  });
});

describe("with the previous map", () => {
  const previousOf = (result: ReturnType<typeof linked>) => ({
    previousSymbols: readSymbolFile(writeMap(result.map), "old.map").symbols,
  });

  it("public and local symbols keep their addresses", () => {
    const before = linked({ "a.src": `Hours PEQU R / Count EQU R / ${cob()}`, "b.src": "Count EQU R" });
    const after = linked(
      { "b.src": "New EQU R / Count EQU R", "a.src": `Count EQU R / Hours PEQU R / ${cob()}` },
      previousOf(before),
    );
    expect(after.program.symbols.map(({ address }) => address)).toEqual([2003, 2002, 2001, 2000]);
    expect(after.diagnostics).toEqual([]);
  });

  it("a symbol keeps its address when it becomes public in another file", () => {
    const before = linked(`Aa EQU R / Bb EQU R / ${cob()}`);
    const after = linked({ "new.src": `Bb PEQU R / ${cob()}` }, { previousSymbols: before.program.symbols });
    expect(addresses(after)).toEqual({ Bb: 2001 });
  });

  it("dynamic COBs still run in link order", () => {
    const late = `Late EQU COB / ${cob("NOP", "Late")}`;
    const after = linked(`Early EQU COB / ${cob("NOP", "Early")} / ${late}`, previousOf(linked(late)));
    expect(addresses(after)).toEqual({ Early: 0, Late: 1 });
  });

  it("an array that grows moves, with a warning, and its neighbour stays", () => {
    const before = linked(`Table PEQU R [2] / Hours PEQU R / ${cob()}`);
    const after = linked(`Table PEQU R [3] / Hours PEQU R / ${cob()}`, previousOf(before));
    expect(addresses(after)).toEqual({ Table: 2003, Hours: 2002 });
    expect(places(after)).toEqual(["link/address-moved main.src:1"]);
  });

  it("no edit makes two symbols overlap or moves one unannounced", () => {
    const version = fc.record({
      sizes: fc.uniqueArray(fc.tuple(fc.nat(12), fc.integer({ min: 1, max: 4 })), { selector: ([name]) => name }),
      absolute: fc.uniqueArray(fc.integer({ min: 2000, max: 2020 }), { maxLength: 3 }),
    });
    const property = fc.property(version, version, (...versions) => {
      const [first = "", second = ""] = versions.map(({ sizes, absolute }) =>
        [
          ...sizes.map(([name, size]) => `Sym${name} EQU R [${size}]`),
          cob(absolute.map((n) => `INC R ${n}`).join(" / ")),
        ].join(" / "),
      );
      const before = linked(first);
      const after = linked(second, previousOf(before));
      const taken = after.program.symbols.flatMap(({ address = 0, count = 1 }) =>
        Array.from({ length: count }, (_, n) => address + n),
      );
      const moved = after.program.symbols.filter(
        ({ name, address }) => (addresses(before)[name] ?? address) !== address,
      );
      expect(new Set([...taken, ...versions[1].absolute]).size).toBe(taken.length + versions[1].absolute.length);
      expect(after.diagnostics).toHaveLength(moved.length);
    });
    fc.assert(property, { seed: 3, numRuns: 60 });
  });
});
