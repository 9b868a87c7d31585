import { describe, expect, it } from "vitest";
import { codeOf, evaluated, moduleOf, problemsOf } from "./support/assemble.ts";

describe("a bare number", () => {
  it("is a K wherever one may stand, as in PG5's listings", () => {
    const source = "Top EQU 100 / PB 0 / CMP R 1 / Top / ADD 1 / 10*3 / R 2 / SEI 0 / TFR DB 7 / 2 / R 3 / EPB";
    expect(codeOf(source).slice(1, -1)).toEqual([
      "CMP R 1, K 100",
      "ADD K 1, K 30, R 2",
      "SEI K 0",
      "TFR DB 7, K 2, R 3",
    ]);
  });

  it.each([
    ["CMP R 1 / 16384", "isa/operand-range 3:1"],
    ["ADD R 1 / R 2 / 3", "isa/operand-type 4:1"],
    ["TFR DB 7 / K 2 / 3", "isa/operand-type 4:1"],
  ])("is held to the rules of a K in %s", (code, problem) => {
    expect(problemsOf(`PB 0 / ${code} / EPB`)).toEqual([problem]);
  });
});

describe("lengths and attributes", () => {
  it.each([
    ["@LEN(Note)", 'Note EQU TEXT 4 / TEXT Note "ab<CR>" / "cd"', 5],
    ["@LEN(Note)", 'Note EQU RAM TEXT / TEXT Note [40] "ab"', 40],
    ["_TextSize_.Note", 'Note EQU TEXT / TEXT Note "abc"', 3],
    ["@LEN(Log)", "Log EQU DB 5 / DB 4 [9] / DB Log [] 1, 2, / 3", 3],
    ["@ATTR(Level, max) + 1", "$ATTR Max=0FFH / $ATTR Unit=bar / Level EQU R", 256],
    ['@ATTR(Level, "Unit") = "bar"', "$ATTR Unit=bar / Level EQU R", 1],
    ["@NTYPE(Level) = @NTYPE(R 7)", "Level EQU R", 1],
    ["@NTYPE(Level) = @NTYPE(F 7)", "Level EQU R", 0],
    ["@FPI(.5, 1)", "", 5],
  ])("%s after %s is %i", (expression, declarations, value) => {
    expect(evaluated(expression, declarations)).toBe(value);
  });

  it("lets a text start with a symbol", () => {
    const [text] = moduleOf('Level EQU R 7 / TEXT 1 Level.04T, @CHR(33) "a"').texts;
    expect(text.parts.map((part) => String.fromCharCode(...part)).join("")).toBe("R0007!a");
  });

  it.each([
    ["Size EQU @LEN(R 1)", "il/invalid-value 1:10"],
    ["Size EQU @LEN(TEXT 1)", "il/invalid-value 1:10"],
    ["Level EQU R / Size EQU @LEN(TEXT 1) / TEXT 1 Level", "il/not-constant 2:10"],
    ["DB 1 [@LEN(DB 1)]", "il/circular-symbol 1:7"],
    ["DB @LEN(DB 1) [1]", "il/limit-exceeded 1:4"],
    ["Level EQU R / Top EQU @ATTR(Level, Max)", "il/invalid-value 2:9"],
    ["Pointer EQU @MPTR(R 1)", "il/invalid-value 1:13"],
  ])("refuses %s", (source, problem) => expect(problemsOf(source)).toEqual([problem]));
});

describe("a float beyond the range of FFP", () => {
  it.each([
    ["@IEEE(1E30)", 0x7149f2ca],
    ["@DFPHI(-1E300)", 0xfe37e43c | 0],
    ["@DFPLO(1E300)", 0x8800759c | 0],
  ])("can be converted: %s", (expression, bits) => expect(evaluated(expression) | 0).toBe(bits));

  it("is a first-time value of a register that holds it", () => {
    const { symbols } = moduleOf("Single EQU R IEEE := 1E30 / Wide EQU R DOUBLE := -1E300");
    expect(symbols.map(({ firstTimeValues }) => firstTimeValues)).toEqual([
      [0x7149f2ca],
      [0xfe37e43c | 0, 0x8800759c | 0],
    ]);
  });

  it.each([
    ["Top EQU R FLOAT := 1E30", "il/invalid-value 1:20"],
    ["Top EQU @IEEE(1E39)", "il/invalid-value 1:9"],
    ["Top EQU @DFPHI(1E999)", "il/invalid-value 1:16"],
  ])("is refused in %s", (source, problem) => expect(problemsOf(source)).toEqual([problem]));
});

describe("an external symbol that its own file defines after the code", () => {
  it("has the size and format of that definition", () => {
    const source =
      "EXTN Wide, Gain / PB 0 / INC Wide[1] / LD R 0 / -Gain / EPB / Wide EQU R DOUBLE 6 [2] / Gain EQU 1.0";
    expect(codeOf(source).slice(1, -1)).toEqual(["INC R 8", `LD R 0, ${0x800000c1 | 0}`]);
  });

  it.each([
    ["EXTN Table / PB 0 / INC Table[2] / EPB / Table EQU R 6 [2]", "il/index-range 3:5"],
    ["EXTN Level R / PB 0 / INC Level / EPB / Level EQU F 5", "il/invalid-declaration 5:1"],
  ])("is checked against it: %s", (source, problem) => expect(problemsOf(source)).toEqual([problem]));
});

describe("what is probably not meant", () => {
  it.each([
    ["$IF 3 = 2 | 3 = 3 / $ENDIF", ["il/doubtful-value 1:5"]],
    ["$IF !(1 = 1) / $ENDIF", ["il/doubtful-value 1:5"]],
    ["$IF (3 = 2) | (3 & 1 = 1) / $ENDIF", []],
    ["Level EQU R 1 / PB 0 / LD R 0 / R 1 / LD R 0 / Level / LD R 0 / K 1 / EPB", ["il/doubtful-value 4:1"]],
    ["Kind DEF @NTYPE(R 1)", ["il/doubtful-value 1:10"]],
    ["Level EQU R IEEE / PB 0 / LD Level / 1.5 / LD Level / 1.5I / LD Level / 0.0 / EPB", ["il/doubtful-value 4:1"]],
    ["Level EQU R FLOAT / PB 0 / LD Level / 1.5 / LD Level / 1.5I / EPB", ["il/doubtful-value 6:1"]],
  ])("%s", (source, problems) => expect(problemsOf(source)).toEqual(problems));
});

it.each([
  ["a parameter spelled like a function", 'Fill MACRO len / Size DEF @LEN("abc") + len / ENDM / Fill(1)'],
  ["a local spelled like a function", 'Fill MACRO / len LEQU 1 / Size DEF @LEN("abc") + len / ENDM / Fill()'],
  ["the size of a local array", "Fill MACRO / Table LEQU R [4] / Size DEF _ArraySize_.Table / ENDM / Fill()"],
  ["the size of an argument", "Table EQU R [4] / Fill MACRO it / Size DEF _ArraySize_.it / ENDM / Fill(Table)"],
  ["a parameter spelled like characters", "Fill MACRO en / $IF 'en' > en / Size DEF 4 / $ENDIF / ENDM / Fill(1)"],
  ["a parameter after a quoted semicolon", "Fill MACRO it / $IF ';' = it / Size DEF 4 / $ENDIF / ENDM / Fill(59)"],
])("a macro can have %s", (_name, declarations) => expect(evaluated("Size", declarations)).toBe(4));

it.each(["Levels[1]", "Levels+1"])("refuses to make a flag of the register %s", (register) => {
  expect(problemsOf(`Levels EQU R 5 [2] / PB 0 / STH F ${register} / EPB`)).toEqual(["isa/operand-type 3:5"]);
});

it("keeps a mnemonic that is spelled like a parameter of its macro", () => {
  const macro = "Pass MACRO in, out, inc / STH in / OUT out / COPY R 1 / inc / ENDM";
  expect(codeOf(`${macro} / PB 0 / Pass(I 1, O 2, R 3) / EPB`).slice(1, -1)).toEqual([
    "STH I 1",
    "OUT O 2",
    "COPY R 1, R 3",
  ]);
});
