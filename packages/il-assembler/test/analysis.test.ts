import { analyzeIl, assemble, tokenizeIl } from "@pcd-sdk/il-assembler";
import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { lines } from "./support/assemble.ts";
import { SAMPLE } from "./support/sample.ts";

const analyze = (source, options?) => analyzeIl(lines(source), "main.src", options);
const at = ({ file, line, column, length }) => `${file === "main.src" ? "" : `${file}:`}${line}:${column}+${length}`;
const show = ({ name, position, call, endLine }) =>
  `${name} ${at(position)}${endLine ? `..${endLine}` : ""}${call ? ` from ${call.line}` : ""}`;
const usesOf = (source, options?) =>
  analyze(source, options).uses.map((use) => `${show(use)} > ${use.declaration?.position.line ?? "?"}`);

describe("analyzeIl", () => {
  it("gives what assemble gives, and all that the sample holds", () => {
    const analysis = analyzeIl(SAMPLE, "main.src", { listing: true });
    expect(analysis).toMatchObject(assemble(SAMPLE, "main.src", { listing: true }));
    expect(analysis.declarations).toMatchObject([
      { name: "Halle.Tür", type: "I", address: 3, comment: "Kontakt", position: { line: 3, column: 1, length: 3 } },
      { name: "Halle.Zähler", scope: "public", type: "R", dynamic: true, count: 2, initialValues: [1, 2] },
      { name: "flanke", type: "F", position: { line: 7, column: 1, length: 6 } },
    ]);
    expect(analysis.labels.map(show)).toEqual(["Oben 27:1+4", "weiter 14:1+6"]);
    expect(analysis.uses.map(show)).toEqual([
      "Halle.Tür 19:4+9",
      "Halle.Tür 27:12+9",
      "Halle.Tür 8:7+3 from 27",
      "flanke 9:7+6",
      "weiter 11:9+6",
      "Halle.Zähler 12:6+12",
      "Oben 35:10+4",
    ]);
    expect(analysis.blocks.map(show)).toEqual(["COB 0 25:1+5..39", "$INIT 36:1+5..38"]);
    expect(analysis.groups.map(show)).toEqual(["Halle 2:8+5..5"]);
    expect(analysis.macros).toMatchObject([{ name: "Takt", endLine: 14, parameters: ["bit", "op", "n"] }]);
    expect(analysis.macroCalls.map(show)).toEqual(["Takt 27:7+4..29"]);
    expect(analysis.macroCalls[0].macro).toBe(analysis.macros[0]);
    expect(analysis.skipped).toEqual([{ file: "main.src", line: 16, endLine: 16 }]);
  });

  it.each([
    ["a half-typed operand", "Aa EQU O 1 / PB 1 / OUT Aa +", ["Aa 3:5+2 > 1"]],
    ["after an unknown name", "Aa EQU 1 / Bb EQU Cc + Aa", ["Cc 2:8+2 > ?", "Aa 2:13+2 > 1"]],
    ["after a misspelt mnemonic", "Aa EQU O 1 / PB 1 / OUTT Aa / EPB", ["Aa 3:6+2 > 1"]],
    ["outside any block", "Aa EQU O 1 / OUT Aa", ["Aa 2:5+2 > 1"]],
    ["of a half-typed declaration", "Aa EQU R ( / PB 1 / INC Aa / EPB", ["Aa 3:5+2 > 1"]],
    ["a second definition", "Aa EQU 1 / Aa EQU 2", ["Aa 2:1+2 > 1"]],
    ["each version of a DEF", "$GROUP G / Aa DEF 1 / Aa DEF Aa + 1 / Bb EQU Aa", ["G.Aa 3:8+2 > 2", "G.Aa 4:8+2 > 3"]],
    ["PUBL and EXTN", "PUBL Aa / EXTN Aa, Bb / Aa EQU R Bb", ["Aa 1:6+2 > 3", "Aa 2:6+2 > 3", "Bb 3:10+2 > 2"]],
    ["conditions", "Aa EQU 0 / $IF Aa / $ELSEIF Aa / Aa / $ENDIF / $TITLE Aa", ["Aa 2:5+2 > 1", "Aa 3:9+2 > 1"]],
    ["sizes", "Aa EQU R [2] / Bb EQU _ArraySize_.Aa + @POW(2, _BLOCKTYP_)", ["Aa 2:20+2 > 1"]],
    [
      "no literal or prefix",
      "B EQU 1 / PB 1 / MOV R 1 / B 0 / R 2 / B B / LD T 1 / T#5s / LD R 1 / 1.5E+3 / EPB",
      ["B 6:3+1 > 1"],
    ],
    ["spelled like a mnemonic", "$GROUP G / Diag EQU R 1 / PB 1 / COPY R 0 / Diag / EPB", ["G.Diag 5:1+4 > 2"]],
    ["the block's own", "PB 1 / Aa LEQU R 1 / EPB / PB 2 / Aa LEQU R 2 / INC Aa / EPB", ["Aa 6:5+2 > 5"]],
    ["before a missing ENDM", "Aa EQU 1 / Bb EQU Aa / Mm MACRO / INC Aa", ["Aa 2:8+2 > 1"]],
  ])("finds uses: %s", (_, source, expected) => {
    expect(usesOf(source)).toEqual(expected);
  });

  it("names a symbol of another file in full, and says what was tried for an unknown one", () => {
    const findPublic = (name) => (name === "hall.pump" ? { name: "Hall.Pump", type: "O", address: 1 } : undefined);
    const { uses } = analyze("$GROUP Hall / Aa EQU Pump / Bb EQU Fan / $ENDGROUP", { findPublic });
    expect(uses.map(({ name, candidates }) => [name, candidates])).toEqual([
      ["Hall.Pump", undefined],
      ["Fan", ["hall.Fan", "Fan"]],
    ]);
  });

  it("keeps values after a fatal error, and gives none where there is none", () => {
    const { declarations, diagnostics } = analyze("Aa EQU R 5 / Bb EQU R Cc / Dd EQU / Mm MACRO");
    expect(diagnostics).toMatchObject([{ code: "il/unclosed", line: 4, column: 1 }]);
    expect(declarations.map(({ name, type, address, dynamic }) => [name, type, address, dynamic])).toEqual([
      ["Aa", "R", 5, undefined],
      ["Bb", "R", undefined, undefined],
      ["Dd", undefined, undefined, undefined],
    ]);
  });

  it("lists what a macro declares from its argument for each call", () => {
    const source = "Mm MACRO p / p#_on EQU F / ENDM / Mm(Fan) / Mm(Pump) / Gone(1)";
    expect(analyze(source).declarations.map(show)).toEqual(["Fan_on 2:1+5 from 4", "Pump_on 2:1+5 from 5"]);
    expect(analyze(source).macroCalls.map(({ macro }) => macro?.name)).toEqual(["Mm", "Mm", undefined]);
  });

  it("follows includes, and lists one that is missing", () => {
    const readInclude = (path) => (path === "a.inc" ? { fileName: "lib/a.inc", content: "\nAa EQU 1" } : undefined);
    const analysis = analyze('$INCLUDE "a.inc" / $include b.inc / Bb EQU Aa', { readInclude });
    expect(analysis.includes.map((each) => `${show(each)} ${each.file}`)).toEqual([
      "a.inc 1:10+7 lib/a.inc",
      "b.inc 2:10+5 undefined",
    ]);
    expect(show(analysis.uses[0].declaration)).toBe("Aa lib/a.inc:2:1+2");
  });

  it("ends an unclosed block before the next, or with the file", () => {
    const { blocks } = analyze("DEFTC 32 / PB 1 / NOP / SB 2 / IST 0 / EST / ESB / FB Next / NOP");
    expect(blocks.map(show)).toEqual(["PB 1 2:1+4..3", "SB 2 4:1+4..7", "IST 0 5:1+5..6", "FB Next 8:1+7..9"]);
  });

  it("gives the lines between the directives as skipped", () => {
    const { skipped } = analyze("$IF 0 / a / $IF 1 / $ENDIF / $ELSE / $ENDIF / $IF 1 / $ELSE / b");
    expect(skipped.map(({ line, endLine }) => [line, endLine])).toEqual([
      [2, 4],
      [9, 9],
    ]);
  });

  it("agrees with assemble while the sample is typed or damaged, and points at the names", () => {
    const place = fc.nat(SAMPLE.length);
    const typed = fc.constantFrom("", "(", '"', "\n", ".", "$", " MACRO ", "\nENDM\n", "\n$IF 0\n", ":", ",", "#");
    const check = (start, length, text) => {
      const source = SAMPLE.slice(0, start) + text + SAMPLE.slice(start + length);
      const analysis = analyzeIl(source, "main.src");
      expect(analysis.diagnostics).toEqual(assemble(source, "main.src").diagnostics);
      const written = source.split("\n");
      expect(written.map((line) => tokenizeIl(line).reduce((all, token) => all + token.text, ""))).toEqual(written);
      for (const { name, position, call } of [...analysis.uses, ...analysis.labels]) {
        const piece = written[position.line - 1].slice(position.column - 1).slice(0, position.length);
        if (!call) expect(`.${name}`.slice(-piece.length).toLowerCase()).toBe(piece.toLowerCase());
      }
    };
    fc.assert(fc.property(place, fc.constantFrom(0, 1, 7, 1000), typed, check), { seed: 17, numRuns: 200 });
  });
});

it("tokenizeIl cuts a line into its pieces", () => {
  const tokens = tokenizeIl('Top: LD R.x[2] "a;" @ABS(T#5s) "open').filter(({ kind }) => kind !== "plain");
  expect(tokens.map(({ kind, text, column }) => `${kind} ${text} ${column}`)).toEqual([
    "label Top 1",
    "mnemonic LD 6",
    "name R.x 9",
    "number 2 13",
    'text "a;" 16',
    "keyword @ABS 21",
    "number T#5s 26",
    'text "open 32',
  ]);
});
