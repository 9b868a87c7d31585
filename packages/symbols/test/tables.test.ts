import { encodeString } from "@pcd-sdk/core";
import { readSymbolFile } from "@pcd-sdk/symbols";
import { describe, expect, it } from "vitest";
import { thrown } from "../../../test/support/thrown.ts";
import { places, withoutPlaces, workbook } from "./support.ts";

const HEADER = ["Symbol", "Type", "Address", "Comment"];
const ROWS = [
  ["Hall.Lüfter", "O", "32", "Zuluft 5 €"],
  ["Hall.Level", "R FLOAT", ":= 21.5", ""],
  ["Table", "R", "100 [4]", "four"],
  ["Limit", "", "-5", ""],
];
const EXPECTED = [
  { name: "Hall.Lüfter", type: "O", address: 32, scope: "public", comment: "Zuluft 5 €" },
  { name: "Hall.Level", type: "R", format: "ffp", dynamic: true, initialValues: [21.5], scope: "public" },
  { name: "Table", type: "R", format: "int32", address: 100, count: 4, scope: "public", comment: "four" },
  { name: "Limit", value: -5, scope: "public" },
];

const table = (rows: string[][], separator = ";", end = "\r\n") =>
  rows.map((row) => row.join(separator) + end).join("");
const clean = table([HEADER, ...ROWS]);
const read = (rows: string, name = "t.csv") => readSymbolFile(`Symbol;Type;Address;Comment;Scope;Tags\n${rows}`, name);

describe("a table gives the same symbols", () => {
  it.each<[string, string | Uint8Array, string?]>([
    ["in Windows-1252", encodeString(clean)],
    ["in UTF-8 with a mark", encodeString(`\uFEFF${clean}`, "utf-8")],
    ["as Excel's Unicode text", encodeString(`\uFEFF${table([HEADER, ...ROWS], "\t")}`, "utf-16le"), "t.TXT"],
    ["with commas and CR", table([HEADER, ...ROWS], ",", "\r")],
    ["with bars", table([HEADER, ...ROWS], "|")],
    ["with every cell in quotes", table([HEADER, ...ROWS].map((row) => row.map((cell) => `"${cell}"`)))],
    ["with a separator hint and Ctrl-Z", `sep=;\n${clean}\x1a`],
    ["without a header", table(ROWS, "\t"), "t.txt"],
    ["with a title and no header", `Plant A\n\n${table(ROWS, "\t")}`, "t.txt"],
    [
      "with a title, empty rows and a repeated header",
      `Plant, level 2;;;\n;;;\n${table([HEADER, ROWS[0], [], HEADER, ...ROWS.slice(1)])}`,
    ],
    ["with German headings", table([["Symbolname", "Typ", "Adresse/Wert (dez.)", "Kommentar"], ...ROWS])],
    ["with French headings", table([["Nom du symbole", "Type", "Adresse/Valeur", "Commentaire"], ...ROWS])],
    ["with columns in another order", table([HEADER, ...ROWS].map((row) => ["", ...row.toReversed()]))],
    [
      "with spaces and small types",
      table(
        [HEADER, ...ROWS].map(([a, b, ...rest]) => [a, b.toLowerCase(), ...rest]),
        " ; ",
      ),
    ],
    ["as one-line entries", ROWS.map(([a, b, c, d]) => `${a}  ${b} ${c} ;${d}\n`).join(""), "t.txt"],
    ["as .xlsx", workbook([["Plant"], [], HEADER, ...ROWS]), "t.xlsx"],
    ["on two sheets", workbook([HEADER, ...ROWS.slice(0, 2)], ROWS.slice(2)), "t.xlsx"],
    ["as text that is called .xls", table([HEADER, ...ROWS], "\t"), "t.xls"],
  ])("%s", (_, content, name = "t.csv") => {
    const { symbols, diagnostics } = readSymbolFile(content, name);
    expect(diagnostics).toEqual([]);
    expect(withoutPlaces(symbols)).toEqual(EXPECTED);
  });
});

describe("cells", () => {
  it.each([
    ["Aa;;R100", { type: "R", address: 100 }],
    ["Aa;Register;r 1'000", { type: "R", address: 1000 }],
    ["Aa;F;12,00", { type: "F", address: 12 }],
    ["Aa;K;0FFH", { type: "K", address: 255 }],
    ["Aa;CONST;21,5", { value: 21.5, format: "ffp" }],
    ["Aa;;0C0A80001H", { value: 0xc0a80001 }],
    ["Aa;;T#2S", { expression: "T#2S" }],
    ["Aa;F; := 1;;1;S_HMI,Alarm", { dynamic: true, initialValues: [1], scope: "public", tags: ["S_HMI", "Alarm"] }],
    ["Aa;T;:= T#5S;;Local", { initialExpression: "T#5S", scope: "local" }],
    ["Aa;I;;;External", { type: "I", scope: "external" }],
    ['Aa;TEXT RAM;[20] := "Ready"', { type: "TEXT", ram: true, dynamic: true, content: '[20] "Ready"' }],
    ["Aa;DB;7 := 1, 2", { type: "DB", address: 7, content: "[] 1, 2" }],
    ['Aa;O;1;"one; ""two""\nthree"', { comment: 'one; "two"\nthree' }],
    ["Aa;O;1;=1+1", { comment: "=1+1" }],
    ["Aa;;Bb+1\nBb;O;Cc+1\nCc;O;8", { type: "O", address: 10, expression: "Bb+1" }],
    ["Aa;;Bb[2]\nBb;R FLOAT;[4]", { type: "R", format: "ffp", expression: "Bb[2]" }],
  ])("%j", (rows, expected) => {
    const { symbols, diagnostics } = read(rows);
    expect(diagnostics).toEqual([]);
    expect(symbols[0]).toMatchObject(expected);
  });

  it("follows a long chain of references that points forward", () => {
    const rows = Array.from({ length: 8000 }, (_, n) => `Ref${n};F;${n === 7999 ? 0 : `Ref${n + 1}+1`};;;`);
    expect(read(rows.join("\n")).symbols[0]?.address).toBe(7999);
  });
});

describe("nothing is dropped in silence", () => {
  it.each([
    ["Pump 1;O;1", "symbols/invalid-name 3:1"],
    [";O;1", "symbols/invalid-name 3:1"],
    ["#REF!;O;1", "symbols/invalid-name 3:1"],
    ["Pump;Q;1", "symbols/unknown-type 3:6"],
    ["Pump;O;", "symbols/invalid-value 3:8"],
    ["Pump;O;9000", "symbols/invalid-value 3:8"],
    ["Pump;O;I 5", "symbols/invalid-value 3:8"],
    ["Pump;R;1.000", "symbols/invalid-value 3:8"],
    ["Pump;O;2/3", "symbols/invalid-value 3:8"],
    ["Pump;O;O 17 - 1", "symbols/invalid-value 3:8"],
    ["Pump;;1,000", "symbols/invalid-value 3:7"],
    ["Pump;R;:= 21,5", "symbols/invalid-value 3:8"],
    ["Pump;R;16383 [2]", "symbols/invalid-value 3:8"],
    ["Pump;R;Pump+1", "symbols/circular-definition 3:8"],
    ["Pump;O;1;a;b;1;", "symbols/unknown-scope 3:12"],
    ["Pump;O;1;a;b;1;c", "symbols/surplus-cells 3:16"],
    ["GOOD;F;2", "symbols/duplicate-name 3:1"],
    ["Heating", "symbols/row-skipped 3:1"],
    ['Pump;O;1;"5 inch', "symbols/open-quote 3:1"],
    ['Pump;O;1;"5 inch\nValve;O;2;3 inch"', "symbols/open-quote 3:1"],
  ])("%j", (row, expected) => {
    const { symbols, diagnostics } = read(`Good;F;1\n${row}`);
    expect(places(diagnostics)).toEqual([expected]);
    expect(symbols.map(({ name }) => name)).toEqual(["Good"]);
  });

  it.each([
    ["Name,Type,Address,Comment\nPump,O,1,on, off", "symbols/cells-joined 2:14", { comment: "on, off" }],
    ["Name,Type,Address,Unit\nPump,O,1,bar\nFan,O,2,bar", "symbols/column-ignored 2:10", { address: 1 }],
    ["Nr;Name;Medium;Nr.\n1;Pump;F;12", "symbols/column-ignored 2:10", { dynamic: true }],
    ["Name,Type,Address\nPump,O,spare", "symbols/unknown-reference 2:8", { expression: "spare" }],
    ["Name,Type,Address\nLÃ¼fter,O,1", "symbols/unusable-name 2:1", { address: 1 }],
    ["Name,Type,Address\nQ,O,1", "symbols/unusable-name 2:1", { name: "Q" }],
  ])("keeps the symbol of %j and warns", (text, expected, symbol) => {
    const { symbols, diagnostics } = readSymbolFile(text, "t.csv");
    expect(places(diagnostics)).toEqual([expected]);
    expect(symbols[0]).toMatchObject(symbol);
  });

  it.each<[string, string | Uint8Array, string]>([
    ["t.csv", "Date;Temperature\n2024-01-01;21", "symbols/no-table 1:1"],
    ["t.csv", "\r\n", "symbols/empty-file 1:1"],
    ["t.pdf", "", "symbols/unknown-format 1:1"],
    ["t.xlsx", workbook([HEADER]).slice(0, 300), "symbols/invalid-workbook 1:1"],
    ["t.xlsx", workbook([HEADER], [["Notes"]]), "symbols/row-skipped 1:1"],
    ["t.xlsx", workbook([HEADER, ["Aa", "R", { xml: '<c t="d"><v>2024-02-03</v></c>' }]]), "symbols/invalid-value 2:3"],
    ["t.xlsx", workbook([HEADER, ["Aa", "R", { xml: "<c><f>C1+1</f></c>" }]]), "symbols/invalid-value 2:3"],
  ])("%s, case %#", (name, content, expected) => {
    expect(places(readSymbolFile(content, name).diagnostics)).toEqual([expected]);
  });

  it("refuses wrong arguments", () => {
    expect(thrown(() => readSymbolFile(undefined as never, "t.csv"))).toMatchObject({ code: "core/invalid-argument" });
  });
});
