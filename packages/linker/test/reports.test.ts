import { createCrossReference, formatCallTree } from "@pcd-sdk/linker";
import { writeMap } from "@pcd-sdk/symbols";
import { expect, it } from "vitest";
import { cob, linked } from "./support.ts";

const SOURCES = {
  "a.src": `Lamp PEQU O 33 / Step EQU K 5 / Fill PEQU PB 0 / ${cob("STH Lamp / OUT O 33 / CPB H Fill / CPBI 7")}`,
  "b.src":
    "EXTN Fill / Table EQU R [3] / PB Fill / BITO 2 / Table+1 / O 32 / CFB 1 / Table / EPB / FB 1 / STH C 40 / EFB / FB 2 / EFB",
  "c.src": `Limit EQU 9 / ${cob("LD R 1 / Limit / CPB 0", 1)}`,
};

it("lists the uses of each symbol, by name or by address", () => {
  const { symbols } = createCrossReference(linked(SOURCES).program);
  const uses = symbols.map(({ symbol, uses }) => [
    symbol.name,
    uses.map(({ kind, file, line }) => `${kind} ${file}:${line}`),
  ]);
  expect(Object.fromEntries(uses)).toEqual({
    Lamp: ["read a.src:6", "write a.src:7", "write b.src:6"],
    Step: [],
    Fill: ["call a.src:8", "define b.src:3", "call c.src:6"],
    Table: ["read b.src:5", "argument b.src:8"],
    Limit: ["value c.src:5"],
  });
});

it("lists the data, also of a program without symbols", () => {
  const { program } = linked(SOURCES);
  const rows = (of: typeof program) =>
    createCrossReference(of).data.map(({ type, address, names }) => `${type} ${address} ${names}`.trim());
  expect(rows(program)).toEqual(["O 32", "O 33 Lamp", "C 40", "R 1", "R 7", "R 2000 Table[0]", "R 2001 Table[1]"]);
  expect(rows({ ...program, symbols: [], sourceMap: undefined })).toEqual([
    "O 32",
    "O 33",
    "C 40",
    "R 1",
    "R 7",
    "R 2000",
    "R 2001",
  ]);
});

it("shows the call structure with its conditions", () => {
  expect(formatCallTree(createCrossReference(linked(SOURCES).program).blocks).split("\n")).toEqual([
    "XOB 16",
    "COB 0",
    "  PB 0 Fill if H",
    "    FB 1",
    "  the PB in R 7",
    "COB 1",
    "  PB 0 Fill (see above)",
    "FB 2 (no direct call leads here)",
  ]);
});

it("writes a map with modules, ranges and users", () => {
  const rows = writeMap(linked(SOURCES).map)
    .split("\r\n")
    .map((row) => row.trimEnd());
  expect(rows).toEqual(
    expect.arrayContaining([
      "2       8       12      0       0                        b.src",
      "CODE SEGMENT SIZE:      32 LINES (128 BYTES)",
      "Table      R    2000..2002    2#    2",
      "Fill       PB   0             1#    1     2",
      "S.CPU.MaxReg    16383         4#",
      "Linkage complete. 0 errors, 1 warnings.",
    ]),
  );
});
