import { readFileSync } from "node:fs";
import { encodeString } from "@pcd-sdk/core";
import { readSymbolFile, writeSymbolFile } from "@pcd-sdk/symbols";
import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { places, workbook, workbookParts, zip } from "./support.ts";

// The fixtures hold our own cells, written by xlwt 1.3, XlsxWriter 3.0 and, for Excel 95, SheetJS 0.20. Python's
// zipfile packed XlsxWriter's file again as Zip64.
const fixture = (name: string) => readFileSync(new URL(`fixtures/${name}`, import.meta.url));
const HEADER = ["Symbol", "Type", "Address", "Comment"];
const PUMP = [HEADER, ["Pump", "O", "32", "on"]];

it.each(["xlwt.xls", "xlsxwriter.xlsx", "zip64.xlsx"])("reads the cells of %s as the sheet shows them", (name) => {
  const { symbols, diagnostics } = readSymbolFile(fixture(name), "t.xls");
  expect(diagnostics).toEqual([]);
  expect(symbols.map(({ name, type, address, comment, line }) => [line, name, type, address, comment])).toEqual([
    [4, "Words", "O", 32, "Tür 5 € <&> Насос"],
    [5, "Lines", "O", 33, "one\ntwo"],
    [6, "Time", "R", 100, "6:00"],
    [7, "Percent", "R", 100, "50%"],
    [8, "Date", "F", 1, "2024-02-03 (a date)"],
    [9, "Fraction", "F", 2, "21.37"],
    [10, "Negative", "F", 3, "-7"],
    [11, "Truth", "F", 4, "true"],
    [12, "Long", "F", 5, "ä".repeat(9000) + "Я".repeat(5000)],
    [1, "Other", "I", 7, undefined],
  ]);
});

it.each([
  [1252, "Tür 5 € – leer"],
  [1251, "Насос № 1"],
])("reads Excel 95 in its code page, %i", (codePage, comment) => {
  const bytes = fixture("excel95.xls");
  bytes.set(encodeString(comment.padEnd(16), codePage), bytes.indexOf("Q".repeat(16)));
  bytes.writeUInt16LE(codePage, bytes.indexOf(Buffer.of(0x42, 0, 2, 0)) + 4);
  expect(readSymbolFile(bytes, "t.xls").symbols).toMatchObject([{ name: "Pump", address: 32, comment }]);
});

describe("an .xlsx of another writer", () => {
  it.each<[string, (xml: string) => string]>([
    ["with prefixes", (xml) => xml.replace(/<(\/?)/g, "<$1x:")],
    [
      "with a mark, a declaration and line breaks",
      (xml) => `\uFEFF<?xml version="1.0"?>${xml.replaceAll("><", ">\r\n<")}`,
    ],
    ["with a row in a comment", (xml) => xml.replace("<row>", "<!-- <row><c><v>1</v></c></row> --><row>")],
    ["with a macro module", (xml) => xml.replace("</sheets>", '<sheet name="Module1" r:id=""/></sheets>')],
    ["with empty rows and breaks", (xml) => xml.replace("</sheetData>", '<row r="9"/></sheetData><rowBreaks/>')],
  ])("%s", (_, change) => {
    const parts = Object.entries(workbookParts(PUMP)).map(([name, xml]) => [name.toUpperCase(), change(xml)]);
    expect(readSymbolFile(zip(Object.fromEntries(parts)), "t.xlsx")).toMatchObject({
      symbols: [{ name: "Pump", address: 32, comment: "on", line: 2 }],
      diagnostics: [],
    });
  });

  it.each([
    ['<c t="inlineStr"><is><r><t>a</t></r><r><t>b</t></r><rPh><t>hint</t></rPh></is></c>', "ab"],
    ['<c t="inlineStr"><is><t>a_x000D_\nb\x01_x005F_x0041_</t></is></c>', "a\nb\x01_x0041_"],
    ['<c t="str"><f>A1</f><v>result</v></c>', "result"],
    ['<c t="e"><f>pump</f><v>#NAME?</v></c>', "=pump"],
    ['<c t="e"><f>1/0</f><v>#DIV/0!</v></c>', "#DIV/0!"],
    ["<c><v>1.5E3</v></c>", "1500"],
  ])("has the cell %j", (xml, comment) => {
    const { symbols } = readSymbolFile(workbook([HEADER, ["Pump", "O", "32", { xml }]]), "t.xlsx");
    expect(symbols).toMatchObject([{ comment }]);
  });
});

it("writes any comment so that it is read again", () => {
  const symbol = { name: "Pump", type: "O", address: 1, comment: "_x0041_ <&>\x01 😀" } as const;
  expect(readSymbolFile(writeSymbolFile([symbol], "t.xlsx"), "t.xlsx").symbols).toMatchObject([symbol]);
});

describe("a workbook that cannot be read", () => {
  const locked = fixture("xlwt.xls");
  locked[locked.indexOf(Buffer.of(0x42, 0, 2, 0))] = 0x2f;
  const huge = Buffer.from(workbook(PUMP));
  huge.writeUInt32LE(2 ** 30, huge.indexOf("PK\x01\x02") + 24);
  const { "xl/workbook.xml": list, "xl/worksheets/sheet1.xml": sheet } = workbookParts(PUMP);

  it.each([
    ["has a password", locked],
    ["more than 256 MB", huge],
    ["no .xlsx", zip({ "content.xml": "<a/>" })],
    ['sheet "S1" is damaged', zip({ "xl/workbook.xml": list })],
    ["damaged", zip({ "xl/workbook.xml": list, "xl/worksheets/sheet1.xml": sheet.slice(0, -40) })],
    ["is missing", workbook([[{ xml: '<c t="s"><v>3</v></c>' }]])],
    ["damaged", fixture("xlwt.xls").subarray(0, 5000)],
  ])("says: %s", (cause, bytes) => {
    const { diagnostics } = readSymbolFile(bytes, "t.xls");
    expect(places(diagnostics)).toEqual(["symbols/invalid-workbook 1:1"]);
    expect(diagnostics[0]?.message).toContain(cause);
  });

  it.each(["excel95.xls", "zip64.xlsx"])("gives symbols or a diagnostic wherever %s is damaged", (name) => {
    const damage = fc.tuple(fc.nat(fixture(name).length - 1), fc.constantFrom(0, 1, 127, 255));
    const property = fc.property(damage, ([at, byte]) => {
      const { symbols, diagnostics } = readSymbolFile(fixture(name).fill(byte, at, at + 1), name);
      expect(symbols.length + diagnostics.length).toBeGreaterThan(0);
    });
    fc.assert(property, { seed: 1, numRuns: 200 });
  });
});
