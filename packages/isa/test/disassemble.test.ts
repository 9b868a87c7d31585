import type { PcdSymbol } from "@pcd-sdk/core";
import { type DisassembleOptions, disassemble, formatInstruction } from "@pcd-sdk/isa";
import { expect, test } from "vitest";
import { thrown } from "../../../test/support/thrown.ts";
import { cob, FULL_PROGRAM, instruction, program, words } from "./support/programs.ts";

const compact = (source: string) =>
  source
    .split("\n")
    .map((line) => line.trim().replace(/ +/g, " "))
    .filter(Boolean);
/** The lines between the COB's header and its end. */
function body(code: (number | number[])[], options?: DisassembleOptions) {
  const lines = compact(disassemble(program(cob(...code)), options));
  return lines.slice(lines.indexOf("COB 0") + 2, -1);
}

test("writes code, names, texts, DBs and first-time data", () => {
  expect(disassemble(FULL_PROGRAM)).toBe(`; Disassembly of Test
$VERBATIM

Hall.Light                      EQU O 32 ; Süd

; Program line 0
        COB    0
               0
        STH    I 0
        OUT    Hall.Light
        ECOB

TEXT 1 "T<252>r <34>A<34> <60>open<62><13><10>"

TEXT 2 ""

TEXT 4000 [6] "a<0>b"

TEXT 4001 [4]

DB 3 [10] 1, -2, 080000000H, 4, 5, 6, 7, 8,
        9

DB 4002 [3]

DBX 5
        @1: 1, 0, 255, 0
EDBX

DBX 6
        @0: "[Program]<10>"
        @0: "PcdType=PCD3.M5540<10>"
        @1: 0, 0, 0
EDBX

FirstTime_1 EQU R 10 [2] := 7, -1
`);
});

test("jumps get labels", () => {
  expect(body([words("NOP"), words("JR L", "-1"), words("JPD", "6")])).toEqual([
    "Line_3:",
    "NOP",
    "JR L Line_3",
    "JPD Line_6",
    "Line_6:",
  ]);
});

test("a directive stands wherever the operand form changes", () => {
  const code = [words("GETX", "R 0 short", "R 1"), words("STH", "F 1 short"), words("OUT", "F 9000")];
  expect(body(code)).toEqual([
    "$OPERANDS SHORT",
    "GETX R 0",
    "$OPERANDS LONG",
    "R 1",
    "$OPERANDS SHORT",
    "STH F 1",
    "OUT F 9000",
  ]);
});

test("DEFTC tells timers from counters", () => {
  expect(body([words("DEFTC", "100"), words("COPY", "C 99", "T 100")])).toEqual(["DEFTC 100", "COPY T 99", "C 100"]);
});

test.each([
  [0x0010_0000, "$WORD 000100000H ; not a known instruction"],
  [0x1440_e064, "$WORD 01440E064H ; JR 100: its target is no instruction inside the block"],
  [0x01a0_0001, "$WORD 001A00001H ; STH = 1: not allowed in this COB"],
])("word %i stays raw, with the reason", (word, line) => {
  expect(body([word])).toEqual([line]);
});

test("names come from the look-up first, then from single symbols, then from arrays", () => {
  const symbols: PcdSymbol[] = [
    { name: "Table", type: "R", address: 10, count: 4 },
    { name: "Level", type: "R", address: 11 },
    { name: "Lamp", type: "O", address: 5 },
    { name: "Work", type: "PB", address: 2 },
  ];
  const nameOf = (type: string, address: number) => (type === "R" && address === 10 ? "First" : undefined);
  const code = [words("ADD", "R 10", "R 11", "R 12"), words("STH", "I 5"), words("CPB H", "2")];
  expect(body(code, { symbols, nameOf })).toEqual(["ADD First", "Level", "Table+2", "STH Lamp", "CPB H Work"]);
});

test.each(["ADD", "r7", "Line_3", "Equ", "two words", "a\nHALT", "Taken", "TAKEN"])(
  "the name %j is left out",
  (name) => {
    const symbols: PcdSymbol[] = [
      { name: "Taken", type: "R", address: 1 },
      { name, type: "R", address: 2 },
    ];
    expect(body([words("COPY", "R 1", "R 2")], { symbols })).toEqual(["COPY Taken", "R 2"]);
  },
);

test("a name or comment cannot leave its comment", () => {
  const symbols: PcdSymbol[] = [{ name: "Level", type: "R", address: 1, comment: "a\r\nHALT" }];
  const source = disassemble(program(cob(words("INC", "R 1")), { name: "b\nHALT", symbols }));
  expect(compact(source).filter((line) => line.includes("HALT"))).toEqual([
    "; Disassembly of b HALT",
    "Level EQU R 1 ; a HALT",
  ]);
});

test.each([{ symbols: "a.map" }, { symbols: [null] }, { nameOf: 5 }])("the option %j is refused", (options) => {
  expect(thrown(() => disassemble(FULL_PROGRAM, options as never))).toMatchObject({ code: "core/invalid-argument" });
});

test("formatInstruction gives one line", () => {
  expect(formatInstruction({ ...instruction("CFB H", "FB 3", "TEXT 7", "= 2", "-1"), length: 4 })).toBe(
    "CFB H 3, X 7, = 2, -1",
  );
});
