import { decodeString } from "@pcd-sdk/core";
import {
  checkConversion,
  compileSymbolFile,
  readSymbolFile,
  type SymbolDefinition,
  writeSymbolFile,
} from "@pcd-sdk/symbols";
import fc from "fast-check";
import { strFromU8, unzipSync } from "fflate";
import { expect, it } from "vitest";
import { thrown } from "../../../test/support/thrown.ts";
import { places, withoutPlaces } from "./support.ts";

const FORMATS = ["a.sy5", "a.rxp", "a.txt", "a.csv", "a.xlsx"];
const SYMBOLS: SymbolDefinition[] = [
  { name: "Hall.Tür", type: "I", address: 3, scope: "public", comment: '=SUM(A1); "x", y', tags: ["Hmi", "Net"] },
  { name: "Next", type: "I", address: 4, expression: "Hall.Tür+1", scope: "local" },
  { name: "Level", type: "R", format: "ffp", dynamic: true, count: 2, initialValues: [2, -1e-7], scope: "public" },
  { name: "Flow", type: "R", format: "ieee", address: 9, initialValues: [0.5], scope: "public" },
  { name: "Mask", value: 0xffffff00, scope: "public", comment: "'-quoted" },
  { name: "Site", value: "North", scope: "local" },
  {
    name: "Note",
    type: "TEXT",
    ram: true,
    dynamic: true,
    content: '[9] "é", Level.04T',
    charset: "OEM",
    scope: "public",
  },
  { name: "Curve", type: "DB", address: 12, content: "[3] 1, 2, 3", scope: "public" },
  { name: "Remote", type: "F", scope: "external" },
];

it.each(FORMATS)("%s holds everything about a symbol", (name) => {
  const { symbols, diagnostics } = readSymbolFile(writeSymbolFile(SYMBOLS, name), name);
  expect(diagnostics).toEqual([]);
  expect(withoutPlaces(symbols)).toEqual(SYMBOLS);
});

it("writes .rxp as PG5 does", () => {
  const bytes = writeSymbolFile([{ name: "Tür", type: "F", initialValues: [1] }], "a.rxp");
  expect(decodeString(bytes, 1252)).toBe("SYMBOL;MEDIA;ADDRESS;COMMENT;SCOPE;TAGS\r\nTür;F;:= 1;;1;\r\n");
});

it("keeps a cell that starts with = as text", () => {
  const symbols: SymbolDefinition[] = [{ name: "Pump", type: "O", address: 1, comment: "=1+1" }];
  const parts = unzipSync(writeSymbolFile(symbols, "a.xlsx"));
  expect(strFromU8(parts["xl/worksheets/sheet1.xml"])).toMatch(/<c r="D2" s="1" t="s"><v>\d+<\/v><\/c>/);
  expect(strFromU8(parts["xl/sharedStrings.xml"])).toContain(">=1+1</t>");
  expect(decodeString(writeSymbolFile(symbols, "a.csv"), "utf-8")).toContain("Pump,O,1,'=1+1,");
});

it("writes the address of a symbol whose base is left out", () => {
  expect(decodeString(writeSymbolFile(SYMBOLS.slice(1, 2), "a.txt"))).toContain("Next\tI\t4\t");
});

it("says what cannot be written", () => {
  const register = { name: "Level", type: "R", address: 1 } as const;
  expect(places(checkConversion([register, { ...register, line: 7 }]))).toEqual([
    "symbols/duplicate-name 7:1",
    "symbols/format-unknown 1:1",
  ]);
  expect(thrown(() => writeSymbolFile([], "a.xls"))).toMatchObject({ code: "symbols/unknown-format" });
  expect(thrown(() => writeSymbolFile([{ ...register, comment: "Ж" }], "a.rxp"))).toMatchObject({
    code: "core/unencodable-text",
  });
});

it("turns a table into IL whose lines lead back to the rows, and keeps a comment a comment", () => {
  const { il, lines } = compileSymbolFile('Name;Type;Address;Comment\n\nPump;O;1;"a\nHALT"\nLevel;R FLOAT;', "a.csv");
  expect(il).toBe("Pump\tPEQU\tO\t1\t;a HALT\n$ATTR INFO=FLOAT\nLevel\tPEQU\tR\n");
  expect(lines.map((line) => line?.line)).toEqual([3, 5, 5]);
});

it.each(FORMATS)("a damaged %s ends in diagnostics", (name) => {
  const bytes = writeSymbolFile(SYMBOLS, name);
  const edits = fc.array(fc.tuple(fc.nat(bytes.length - 1), fc.nat(255)), { minLength: 1, maxLength: 6 });
  const property = fc.property(edits, (changes) => {
    const damaged = bytes.slice();
    for (const [index, byte] of changes) damaged[index] = byte;
    const { diagnostics } = compileSymbolFile(damaged, name);
    expect(diagnostics.filter(({ line, column }) => !(line >= 1 && column >= 1))).toEqual([]);
  });
  fc.assert(property, { seed: 1, numRuns: name.endsWith("xlsx") ? 30 : 150 });
});
