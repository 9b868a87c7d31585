import { link } from "@pcd-sdk/linker";
import { describe, expect, it } from "vitest";
import { moduleOf, problemsOf } from "./support/assemble.ts";

const latin1 = (parts) => parts.map((part) => String.fromCharCode(...part)).join("");

describe("texts", () => {
  it.each([
    ['TEXT 1 "a;b, c"', "a;b, c"],
    ['TEXT 1 "<CR><10><0DH><"><<><>> a<b>c"', '\r\n\r"<> a<b>c'],
    ['TEXT 1 [] "a", / ;remark / "b" / "c"', "abc"],
    ['Sym EQU R 100 / TEXT 1 "$", Sym.04T ".", Sym, Sym.T,Sym.5, Sym.-4T "|"', "$R0100.100R100  100R100 |"],
    ['Who EQU STR "me" / TEXT 1 "a", Who, 1+2, @CHR(65)', "ame3A"],
    ['TEXT 4000 "<0>"', "\0"],
    ['TEXT 1 "°ä€"', "\xb0\xe4\x80"],
    ['$CHARSET OEM / TEXT 1 "°ä"', "\xf8\x84"],
  ])("%s", (source, text) => {
    expect(latin1(moduleOf(source).texts[0].parts)).toBe(text);
  });

  it("uses the code page of the sources", () => {
    expect(latin1(moduleOf('TEXT 1 "Ж"', { encoding: 1251 }).texts[0].parts)).toBe("\xc6");
  });

  it("leaves dynamic addresses to the linker", () => {
    const [text] = moduleOf('Level EQU R / Note EQU TEXT RAM / TEXT Note [20] "$", Level.04T').texts;
    expect(text).toMatchObject({ number: { symbol: 1 }, length: 20 });
    expect(text.parts[1]).toEqual({ value: { kind: "symbol", symbol: 0, offset: 0 }, type: "R", format: "04T" });
  });

  it("tells an element of an array from a length", () => {
    const { texts } = moduleOf('All EQU TEXT 10 [3] / One EQU X 5 / TEXT All[2] "a" / TEXT All[1] [9] / TEXT One[7]');
    expect(texts.map(({ number, length }) => [number, length])).toEqual([
      [12, undefined],
      [11, 9],
      [5, 7],
    ]);
  });

  it.each([
    ['TEXT 1 [2] "abc"', "il/invalid-text 1:1"],
    ['TEXT 1 "<0>"', "il/invalid-text 1:1"],
    ['TEXT 1 "Ж"', "il/invalid-text 1:8"],
    ["TEXT 1", "il/invalid-text 1:1"],
    ['TEXT 1 "open', "il/syntax 1:8"],
    ['TEXT 8192 "a"', "isa/operand-range 1:6"],
    ['Sym EQU R / TEXT Sym "a"', "isa/operand-type 2:6"],
  ])("refuses %s", (source, problem) => {
    expect(problemsOf(source)).toEqual([problem]);
  });
});

describe("SASI texts", () => {
  const check = (text) =>
    problemsOf(`Flags EQU F [8] / Errors EQU R / $SASI / TEXT 1 ${text} / $ENDSASI / TEXT 2 "free"`);

  it.each([
    '"MODE:PSM,R0500;DIAG:F1000,R0501;"',
    '"MODE: EM, R0500; DIAG: F1000, R0501;"',
    '"UART:9600;MODE:SM2,R20,0;DIAG:F0,R0"',
    '"UART:$R0010,8,N,1;MODE:MC0;" / "DIAG:", Flags.T, ",", Errors.T, ";RBUF:64"',
    '"MODE:OFF"',
  ])("takes %s", (text) => {
    expect(check(text)).toEqual([]);
  });

  it.each([
    '"UART:9601;MODE:SS2;DIAG:F0,R0"',
    '"UART:9600,9,N,1;MODE:MC0;DIAG:F0,R0"',
    '"MODE:XM,R1;DIAG:F0,R0"',
    '"MODE:EM;DIAG:F0,R0"',
    '"MODE:EM,R1"',
    '"MODE:SS2;DIAG:F0,R0"',
    '"MODE:EM,R1;DIAG:", Errors.T, ",", Flags.T',
    '"MODE:EM,R1;DAIG:F0,R0"',
  ])("refuses %s", (text) => {
    expect(check(text)).toEqual(["il/invalid-sasi-text 4:8"]);
  });
});

describe("DBs and DBXs", () => {
  it.each([
    ["DB 1 [4] 5, -6", [5, -6, 0, 0]],
    ["Two EQU 2 / DB 1 [] 1, / Two, 'A' / 0FFH / Two", [1, 2, 65, 255, 2]],
    ["DB 1 [2] / 1.0, @POW(2, 3)", [0x80000041 | 0, 8]],
    ["PB 0 / CFB 1 / DB 2 / DB 1 [1] - 1 / EPB", [-1]],
  ])("%s", (source, values) => {
    expect(moduleOf(source).dataBlocks).toMatchObject([{ number: 1, values }]);
  });

  it("fills up a string in a DBX with spaces and a last NUL, as PG5 does", () => {
    const { program } = link([moduleOf('COB 0 / 0 / ECOB / DBX 20 / @5: "ab" / @3: "cd" / @4: "<0>" / EDBX')]);
    expect(latin1([program.extendedDataBlocks.find(({ number }) => number === 20).bytes])).toBe("ab  \0cd\0\0  \0");
  });

  it("reads the items of a DBX", () => {
    const [{ number, items }] = moduleOf(
      'DBX 9 / @2: 18, -1, / 3 / @4:"ab", ;name / @0: "x<LF>" / EDBX',
    ).extendedDataBlocks;
    expect(number).toBe(9);
    expect(items.map(({ size, value, parts }) => [size, value ?? latin1(parts)])).toEqual([
      [2, 18],
      [2, -1],
      [2, 3],
      [4, "ab"],
      [0, "x\n"],
    ]);
    expect(moduleOf("$DBXSEG 3 / @1: 1 / $ENDDBXSEG").extendedDataBlocks).toMatchObject([{ isSegment: true }]);
  });

  it.each([
    ["DB 1 [1] 1, 2", "il/invalid-data 1:1"],
    ["DB 1 [16384]", "il/invalid-data 1:7"],
    ["DB 1 [3] 1,,2", "il/syntax 1:12"],
    ["DBX 1 / @1: 256 / EDBX", "il/invalid-data 2:5"],
    ['DBX 1 / @1: "ab" / EDBX', "il/invalid-data 2:5"],
    ["DBX 1 / @1: 1", "il/unclosed 1:1"],
    ["EDBX", "il/unmatched 1:1"],
  ])("refuses %s", (source, problem) => {
    expect(problemsOf(source)).toEqual([problem]);
  });
});
