import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { codeOf, evaluated, moduleOf, problemsOf, run, symbolOf } from "./support/assemble.ts";

describe("expressions", () => {
  it.each([
    ["0FDA8H", 64936],
    ["1010Q", 10],
    ["101y", 5],
    ["002009220", 2009220],
    ["0FFFFFFFFH", -1],
    ["-2147483648", -2147483648],
    ["'en'", 0x656e],
    ["';'", 59],
    ["'<CR><10>'", 0x0d0a],
    ["2+3*4-10/4", 12],
    ["-7/2", -3],
    ["-7%2", -1],
    ["1<<4|1", 17],
    ["0FFH&!0FH", 0xf0],
    ["(1=1)+(1<>1)+(2>=2)+(3<2)", 2],
    ["1.0", 0x80000041 | 0],
    ["-1.0", 0x800000c1 | 0],
    ["2.5E-1", 0x8000003f | 0],
    ["1.5I", 0x3fc00000],
    ["@IEEE(-2.0)", 0xc0000000 | 0],
    ["@IFP(1,2)", 0xc8000047 | 0],
    ["@FPI(1.15,2)", 115],
    ["@DFPHI(1.0)", 0x3ff00000],
    ["@POW(2,10)", 1024],
    ["@ATYPE(R 1)", 82],
    ['@LEN("abc")', 3],
    ["R 12-R 4", 8],
    ["_BLOCKTYP_", 2],
  ])("%s is %d", (expression, value) => {
    expect(evaluated(expression)).toBe(value);
  });

  it("calculates as 32-bit integers do", () => {
    const operations = {
      "+": (a, b) => a + b,
      "-": (a, b) => a - b,
      "*": (a, b) => a * b,
      "&": (a, b) => a & b,
      "^": (a, b) => a ^ b,
    };
    const { tree } = fc.letrec((tie) => ({
      tree: fc.oneof(
        { maxDepth: 4 },
        fc.integer().map((n) => [`(${n})`, BigInt(n)]),
        tie("node"),
      ),
      node: fc
        .tuple(tie("tree"), fc.constantFrom(...Object.keys(operations)), tie("tree"))
        .map(([a, sign, b]) => [`(${a[0]}${sign}${b[0]})`, BigInt.asIntN(32, operations[sign](a[1], b[1]))]),
    }));
    fc.assert(
      fc.property(tree, ([text, value]) => evaluated(text) === Number(value)),
      { seed: 3, numRuns: 200 },
    );
  });

  it.each([
    ["12AB", "il/syntax 1:11"],
    ["4294967296", "il/syntax 1:11"],
    ["T#5", "il/syntax 1:11"],
    ["(1+2", "il/syntax 1:15"],
    ["-2147483649", "il/invalid-value 1:11"],
    ["1/0", "il/invalid-value 1:11"],
    ["1.5+1", "il/invalid-value 1:11"],
    ["1E30", "il/invalid-value 1:11"],
    ["'toolong'", "il/invalid-value 1:11"],
    ["@POWER(2,2)", "il/undefined-symbol 1:11"],
  ])("refuses %s, once", (expression, problem) => {
    expect(problemsOf(`Limit EQU ${expression} / PB 0 / LD R 0 / Limit / EPB`)).toEqual([problem]);
  });
});

describe("declarations", () => {
  it.each([
    ["Sym EQU O 32 ;the light", { type: "O", value: 32, scope: "local", comment: "the light" }],
    ["Sym PEQU R FLOAT", { type: "R", dynamic: true, format: "ffp", scope: "public" }],
    ["PUBL Sym / Sym EQU I 16[8]", { value: 16, count: 8, scope: "public" }],
    ["Sym EQU RAM Text [2]", { type: "TEXT", ram: true, count: 2 }],
    ["EXTN Other, Sym TEXT RAM", { type: "TEXT", ram: true, scope: "external" }],
    ["EXTN Sym F / Sym EQU F 3", { value: 3, scope: "local" }],
    ["Sym EQU Table[2] / Table EQU R 10 [3]", { type: "R", value: 12, expression: "Table[2]" }],
    ["Sym EQU Table+1 / Table EQU F [3]", { type: "F", value: { kind: "symbol", symbol: 1, offset: 1 } }],
    ['Sym EQU STR "a;b"', { text: "a;b" }],
    ["Sym EQU R [3] := 1, -2", { firstTimeValues: [1, -2] }],
    ["Sym EQU R FLOAT := 10", { firstTimeValues: [0xa0000044 | 0] }],
    ["Sym EQU R IEEE := 1.5", { firstTimeValues: [0x3fc00000] }],
    ["Sym EQU R DOUBLE := 1.0", { firstTimeValues: [0x3ff00000, 0] }],
    ["$ATTR TAGS=A,B,A / $ATTR INFO=FLOAT / Sym EQU R", { tags: ["A", "B"], format: "ffp" }],
    ["PB 3 / Sym LEQU F / EPB", { owner: "PB 3", dynamic: true }],
  ])("%s", (source, expected) => {
    expect(symbolOf(source, "Sym")).toMatchObject(expected);
  });

  it.each([
    ["Button EQU I", "il/invalid-declaration 1:1"],
    ["Sym EQU", "il/invalid-declaration 1:1"],
    ["Sym EQU F FLOAT", "il/invalid-declaration 1:1"],
    ["Sym EQU R := 1, 2", "il/invalid-declaration 1:17"],
    ["Sym DEF 1 / PUBL Sym", "il/invalid-declaration 2:6"],
    ["Sym EQU F := 2", "il/invalid-value 1:14"],
    ["Sym EQU R [0]", "il/invalid-value 1:12"],
    ["Sym EQU R 16383 [2]", "isa/operand-range 1:11"],
    ["Add EQU R 1", "il/invalid-name 1:1"],
    ["2nd EQU R 1", "il/invalid-name 1:1"],
    ["Sym EQU 1 / SYM EQU 2", "il/duplicate-symbol 2:1"],
    ["One EQU Two / Two EQU One+1", "il/circular-symbol 1:1"],
    ["PUBL Nothing", "il/undefined-symbol 1:6"],
    ["Table EQU R [3] / Sym EQU Table[3]", "il/index-range 2:9"],
    ["Level EQU R / Sym EQU Level[1]", "il/not-an-array 2:9"],
    ["Level EQU R / Sym EQU F [Level]", "il/not-constant 2:12"],
    ["PB 0 / Sym TEQU R / EPB", "il/not-acted-on 2:1"],
    ["$GROUP Hall", "il/unclosed 1:8"],
    ["$GROUP Hall / $ENDGROUP Yard", "il/unmatched 2:1"],
  ])("refuses %s", (source, problem) => {
    expect(problemsOf(source)).toEqual([problem]);
  });

  it("ignores the case of A to Z, but not of accented letters", () => {
    expect(evaluated("GRüN*10+grÜn", "Grün EQU 1 / GRÜN EQU 2")).toBe(12);
  });

  it("gives a DEF the value that it has at each line, also from a later symbol", () => {
    const source = "At DEF Base / PB 0 / SET At / At DEF At+1 / SET At / EPB / At DEF 0 / Base EQU F 7";
    expect(codeOf(source).slice(1, -1)).toEqual(["SET F 7", "SET F 8"]);
  });

  it("prefers the innermost group and block, wherever the definition stands", () => {
    const source = [
      "Run EQU F 1 / $GROUP Hall / PB 0 / SET Run / SET .Run / EPB / Run EQU F 2 / $ENDGROUP",
      "PB 1 / SET Run / SET Hall.Run / Run LEQU F 3 / EPB / PB 2 / SET Run / EPB",
    ].join(" / ");
    expect(codeOf(source).filter((text) => text.startsWith("SET"))).toEqual([
      "SET F 2",
      "SET F 1",
      "SET F 3",
      "SET F 2",
      "SET F 1",
    ]);
  });

  it("takes predefined symbols unless the source has its own", () => {
    const predefined = [
      { name: "S.CPU.Size", value: 5 },
      { name: "Own", value: 1 },
    ];
    expect(evaluated("s.cpu.size*10+Own", "Own EQU 2", { predefined })).toBe(52);
  });

  it("reads ranges for dynamic addresses", () => {
    expect(moduleOf("$AUTO R 500[100] / $AUTO RAM DB 8000..8191").autoRanges).toMatchObject([
      { type: "R", ram: false, first: 500, last: 599 },
      { type: "DB", ram: true, first: 8000, last: 8191 },
    ]);
  });

  it("lists the uses outside the code", () => {
    expect(moduleOf("Level EQU R / Alias EQU Level / DB 1 [] Alias").mentions).toMatchObject([
      { symbol: 0, line: 2, column: 11 },
      { symbol: 1, line: 3, column: 9 },
    ]);
  });
});

describe("advice", () => {
  it.each([
    ["Hall.Pump EQU O 1 / PB 0 / SET Hall.Pmup / EPB", "Did you mean Hall.Pump?"],
    ["PB 0 / COPPY R 1 / R 2 / EPB", "Did you mean COPY?"],
    ["Pump EQUU O 1", "Did you mean EQU?"],
    ['$INCLDE "a.inc"', "Did you mean $INCLUDE?"],
    ["PB 0 / STH i12 / EPB", "For an address, write a space: I 12"],
    ["PB 0 / JR Away / EPB / PB 1 / Away: EPB", "PB 1 has a label of this name, which is seen only there."],
  ])("%s", (source, advice) => {
    expect(run(source).diagnostics).toMatchObject([{ advice }]);
  });
});
