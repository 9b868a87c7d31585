import { assembleAll, createAssemblyCache } from "@pcd-sdk/il-assembler";
import { describe, expect, it } from "vitest";
import { lines } from "./support/assemble.ts";

const sourcesOf = (files) => Object.entries(files).map(([fileName, text]) => ({ fileName, content: lines(text) }));

describe("assembleAll", () => {
  it("lets a file use the public symbols of later ones, also in sizes and conditions", () => {
    const [first] = assembleAll(
      sourcesOf({
        "a.src": "EXTN Size / Table EQU R [Size] / $IF Zones = 2 / PB 0 / SET Lamp / EPB / $ENDIF",
        "b.src": "Size PEQU Zones*3 / Lamp PEQU F",
        "c.src": "Zones PEQU 2",
      }),
    );
    expect(first.diagnostics).toEqual([]);
    expect(first.module.symbols).toMatchObject([
      { name: "Size", scope: "external" },
      { name: "Table", count: 6 },
      { name: "Zones", scope: "external" },
      { name: "Lamp", type: "F", scope: "external" },
    ]);
  });

  it("knows the sizes and strings of other files", () => {
    const user = "EXTN Table, Who / DB 1 [] _ArraySize_.Table, @ARRAYSIZE(Table) / TEXT 2 [] Who";
    const [{ module }] = assembleAll(sourcesOf({ "a.src": user, "b.src": 'Table PEQU R [8] / Who PEQU STR "A"' }));
    expect([module.dataBlocks[0].values, module.texts[0].parts]).toEqual([[8, 8], [Uint8Array.of(65)]]);
  });

  it.each(["EXTN Gain, Level / ", ""])("takes a float constant of another file as a float, after %j", (head) => {
    const user = `${head}Start EQU R FLOAT := Gain / Alias EQU Level := 2 / DB 1 [] -Gain, @IEEE(Gain) / TEXT 2 [] Gain`;
    const [{ module }] = assembleAll(sourcesOf({ "a.src": user, "b.src": "Gain PEQU 1.5 / Level PEQU R FLOAT" }));
    expect(module.symbols.flatMap(({ firstTimeValues = [] }) => firstTimeValues)).toEqual([
      0xc0000041 | 0,
      0x80000042 | 0,
    ]);
    expect(module.dataBlocks[0].values).toEqual([0xc00000c1 | 0, 0x3fc00000]);
    expect(module.texts[0].parts).toEqual([new TextEncoder().encode("1.5")]);
  });

  it("tells the type and format of an external symbol, and warns where its file is missing", () => {
    const user = "EXTN Level / DB 1 [] @ATYPE(Level), @ISFLOAT(Level)";
    const [found] = assembleAll(sourcesOf({ "a.src": user, "b.src": "Level PEQU R FLOAT" }));
    expect([found.diagnostics, found.module.dataBlocks[0].values]).toEqual([[], [82, 1]]);
    const [alone] = assembleAll(sourcesOf({ "a.src": user }));
    expect(alone.diagnostics).toMatchObject([{ code: "il/doubtful-value", line: 2, column: 24 }]);
  });

  it("publishes another name of an external symbol with that one's type and format", () => {
    const aliases = "EXTN Table, Gain / Second PEQU Table+1 / Factor PEQU Gain";
    const [first] = assembleAll(sourcesOf({ "a.src": aliases, "b.src": "Table PEQU R FLOAT [2] / Gain PEQU 1.5" }));
    expect(first.publicSymbols).toMatchObject([
      { name: "Second", type: "R", format: "ffp" },
      { name: "Factor", value: 1.5, format: "ffp" },
    ]);
  });

  describe.each(["EXTN Wide, Gain, Less, Delay, Level, Site", "; no EXTN"])("after %j", (head) => {
    const others =
      'Wide PEQU R DOUBLE 10 [2] / Gain PEQU 0.25 / Less PEQU -5 / Delay PEQU T / Level PEQU R IEEE / Site PEQU STR "ab"';
    const assembled = (user: string) => assembleAll(sourcesOf({ "a.src": `${head} / ${user}`, "b.src": others }))[0];

    it("counts two registers for each element of another file's doubles", () => {
      expect(assembled("Second PEQU Wide[1]").publicSymbols).toMatchObject([{ type: "R", address: 12 }]);
    });

    it("converts another file's float to the format that a constant is declared with", () => {
      expect(assembled("Single EQU IEEE Gain / DB 1 [] Single").module.dataBlocks[0].values).toEqual([0x3e800000]);
    });

    it("compares and measures another file's string", () => {
      const { module } = assembled('DB 1 [] Site = "ab", "cd" = Site, @LEN(Site)');
      expect(module.dataBlocks[0].values).toEqual([1, 0, 2]);
    });

    it.each([
      ["Level = R IEEE", 1],
      ["Level = R FLOAT", 0],
      ["Gain = FLOAT", 1],
      ["Site = STR", 1],
      ["Site = K", 0],
    ])("finds $IFTYPE %s to be %i", (test, holds) => {
      const { module } = assembled(`$IFTYPE ${test} / DB 1 [] 1 / $ELSE / DB 1 [] 0 / $ENDIF`);
      expect(module.dataBlocks[0].values).toEqual([holds]);
    });

    it.each([
      ["LD T 0 / Gain", "isa/operand-range", 4],
      ["LD T 0 / Less", "isa/operand-range", 4],
      ["LD Delay / -1", "isa/operand-range", 4],
      ["LD Delay / 0.5I", "isa/operand-range", 4],
      ["LD Level / Gain", "il/doubtful-value", 4],
      ["STH F Level", "isa/operand-type", 3],
    ])("checks %s as it does within one file", (instruction, code, line) => {
      expect(assembled(`PB 0 / ${instruction} / EPB`).diagnostics).toMatchObject([{ code, line }]);
    });
  });

  it("passes a constant back through many files", () => {
    const chain = Array.from({ length: 40 }, (_, n) => [`${n}.src`, `Size${n} PEQU ${n < 39 ? `Size${n + 1}+1` : 1}`]);
    expect(assembleAll(sourcesOf(Object.fromEntries(chain)))[0].publicSymbols).toMatchObject([{ value: 40 }]);
  });

  it("refuses files that keep changing each other's conditions", () => {
    const files = { "a.src": "Pick DEF 1 / $IF Two / Pick DEF 0 / $ENDIF / One PEQU Pick", "b.src": "Two PEQU One" };
    expect(assembleAll(sourcesOf(files)).flatMap(({ diagnostics }) => diagnostics)).toMatchObject([
      { code: "il/circular-symbol", line: 1 },
    ]);
  });

  it("keeps local symbols to their file", () => {
    const [, second] = assembleAll(sourcesOf({ "a.src": "Lamp EQU F", "b.src": "Alias EQU Lamp" }));
    expect(second.diagnostics).toMatchObject([{ code: "il/undefined-symbol", file: "b.src", line: 1, column: 11 }]);
  });

  it("counts symbol files in $IFDEF, but not other sources", () => {
    const files = {
      "a.src": "$IFDEF Global / One EQU 1 / $ENDIF / $IFDEF Other / Two EQU 2 / $ENDIF",
      "b.src": "Other PEQU 1",
      "g.sy5": "Global PEQU 1",
    };
    expect(assembleAll(sourcesOf(files))[0].module.symbols).toMatchObject([{ name: "One" }]);
  });

  it("with a cache, assembles only what a change reaches", () => {
    const files = { "a.src": "Table EQU R [Size]", "b.src": "Size PEQU 2", "c.src": '$INCLUDE "x.inc"' };
    let included = "One EQU 1";
    const options = { cache: createAssemblyCache(), readInclude: (fileName) => ({ fileName, content: included }) };
    const assembled = (more = {}) =>
      assembleAll(sourcesOf(files), { ...options, ...more }).map(({ reused }) => Number(!reused));
    expect(assembled()).toEqual([1, 1, 1]);
    expect(assembled()).toEqual([0, 0, 0]);
    files["b.src"] = ";a remark / Size PEQU 2";
    expect(assembled()).toEqual([0, 1, 0]);
    files["b.src"] = "Size PEQU 3";
    expect(assembled()).toEqual([1, 1, 0]);
    included = "One EQU 2";
    expect(assembled()).toEqual([0, 0, 1]);
    expect(assembled({ encoding: 1251 })).toEqual([1, 1, 1]);
    files["b.src"] = "";
    expect(assembleAll(sourcesOf(files), { ...options, encoding: 1251 })[0].ok).toBe(false);
  });

  it("tells its progress, and can be aborted", () => {
    const controller = new AbortController();
    const items = [];
    const onProgress = ({ item }) => {
      items.push(item);
      controller.abort();
    };
    const work = () => assembleAll(sourcesOf({ "a.src": "", "b.src": "" }), { onProgress, signal: controller.signal });
    expect(work).toThrow(expect.objectContaining({ code: "core/aborted" }));
    expect(items).toEqual(["a.src"]);
  });
});
