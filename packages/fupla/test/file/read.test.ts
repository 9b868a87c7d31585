import { Buffer } from "node:buffer";
import { encodeString } from "@pcd-sdk/core";
import { readFupla, writeFupla } from "@pcd-sdk/fupla";
import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { MAX_FUPLA_FILE_SIZE } from "../../src/file/read-fupla.ts";
import { bytesOf, EXPORTED, HALL, lineOf, pagesOf, plain, read, written } from "../support/hall-file.ts";

const findings = (text) => read(text).diagnostics.map(({ code, line }) => [code, line]);

describe("a program file", () => {
  const { document, diagnostics } = read(HALL);
  const [page] = pagesOf(document);

  test("gives its blocks and pages", () => {
    expect(diagnostics).toEqual([]);
    expect(document.blocks).toMatchObject([{ symbolId: 1, supervisionTime: 50, disabled: false, line: 6 }]);
    expect(page).toMatchObject({ id: 4, name: "Lüftung", comment: "a=b", line: 15 });
    expect(page.notes).toEqual([{ x: 10, y: 3, text: "<b>Runs & stops</b>" }]);
    expect(page.wires).toContainEqual({ from: { x: 28, y: 13 }, to: { x: 28, y: 16 } });
  });

  test("gives the interface of each box", () => {
    expect(page.boxes[0].stretch).toEqual({ min: 2, max: 10, count: 2 });
    expect(plain(page.boxes[1])).toEqual({
      ...{ id: 3, macro: "_FAN", family: "acme", version: 2, face: "Fan", faceAlignment: "left" },
      ...{ x: 30, y: 8, width: 12, name: "Fan1", reference: "Init" },
      inputs: [
        { name: "En", type: "binary", edge: true },
        { name: "Set_Point", type: "integer" },
      ],
      outputs: [
        { name: ">=", type: "binary", static: true },
        { name: "Y", type: "float" },
      ],
      constants: [{ name: "Add", type: "Bio", symbolId: 6 }],
      statics: [
        { name: "Rs", medium: "R", count: 4, symbolId: 7 },
        { name: "Log", medium: "^D", count: 1 },
      ],
      dynamics: [{ name: "Tmp", medium: "F", count: 1 }],
      adjust: [
        { kind: "comment", name: "c1", defaultValue: 0, value: 0, flags: "\\nabs" },
        {
          kind: "value",
          name: "Rs",
          index: 2,
          format: "%1p",
          defaultValue: 20,
          value: 35,
          ranges: [
            { min: 0, max: 600 },
            { min: -1, max: -1 },
          ],
        },
        { kind: "value", name: "Title", format: "%0T", defaultValue: "", value: "Hall: {1}" },
        { kind: "button-view", name: "Rs", index: 0, format: "%s", defaultValue: 1, value: 1, flags: "\\v Rs 1 %s" },
      ],
    });
  });

  test("resolves the ends of its nets", () => {
    expect(page.nets[1]).toEqual({
      type: "binary",
      line: lineOf(HALL, "N1="),
      ends: [
        { kind: "pin", box: 7, side: "input", pin: 0, slot: 1, inverted: true },
        { kind: "connector", connector: 1, inverted: false },
      ],
    });
    expect(page.nets[5].ends).toEqual([{ kind: "pin", box: 3, side: "output", pin: 1, slot: 0, inverted: false }]);
  });

  test("gives its symbols", () => {
    expect(document.symbols.slice(1)).toMatchObject([
      { id: 2, name: "Hall.Start", type: "I", expression: "0", scope: "public", comment: "Green button" },
      { scope: "external" },
      { name: "", type: "", expression: "215", scope: "local" },
      { name: "Hall.Fan" },
      { name: "", type: "O", expression: "48" },
      { expression: "", count: 4, initialValue: "9" },
      { type: "TEXT RAM", size: 32, contents: ['"Hello"'] },
    ]);
  });
});

test("a page export gives its pages and symbols in the same model", () => {
  const { document, diagnostics } = read(EXPORTED, "Room.fxp");
  expect(diagnostics).toEqual([]);
  expect(document.format).toBe("fxp");
  expect(pagesOf(document).map(({ name }) => name)).toEqual(["Room #", "Empty"]);
  expect(document.symbols).toMatchObject([
    { id: 10, name: "Room#.Level", type: "R", count: 8, initialValue: "600", comment: "In tenths" },
    { type: "", expression: "50", scope: "local" },
    { scope: "external" },
    { type: "TEXT RAM", size: 16, contents: ['"Level ",Room#.Level.04T'] },
  ]);
  expect(written(document)).toBe(EXPORTED);
});

describe("other ways to save the same file", () => {
  const crlf = HALL.replaceAll("\n", "\r\n");
  const resources = HALL.indexOf("[RESOURCES]");
  const forms = {
    "as PG5 does": bytesOf(HALL),
    "in UTF-8 with a byte-order mark": Buffer.from(`\uFEFF${crlf}`),
    "in UTF-16": Buffer.from(`\uFEFF${crlf}`, "utf16le"),
    "with a final Ctrl-Z": bytesOf(`${HALL}\x1a`),
    "without a final line end": bytesOf(HALL.trimEnd()),
    "with spaces at the ends of lines": bytesOf(HALL.replaceAll("\n", " \n")),
    "with blank lines": bytesOf(HALL.replaceAll("\n[", "\n\n[")),
    "with keys in other letter case": bytesOf(HALL.replaceAll("Posi=", "POSI=").replace("[NETWORK]", "[Network]")),
    "in a later version without page lengths": bytesOf(
      HALL.replace("529", "531").replace("[PAGEDEF]\nPageLen=1\n", ""),
    ),
    "with the symbols first": bytesOf(HALL.slice(0, resources).replace("[BLOCK]", `${HALL.slice(resources)}[BLOCK]`)),
    "with another column": bytesOf(HALL.replace("{ID}", "{Guid}\t{ID}").replace(/(HSYM\d=)/g, "$1x\t")),
  };
  test.each(Object.entries(forms))("%s", (_, bytes) => {
    const { document, diagnostics } = readFupla(bytes, "Hall.fup");
    expect(diagnostics).toEqual([]);
    expect(plain(document)).toEqual(plain(read(HALL).document));
    expect(Buffer.from(writeFupla(document)).equals(bytes)).toBe(true);
  });

  test("with LF, which is written as CRLF", () => {
    expect(Buffer.from(writeFupla(readFupla(HALL, "Hall.fup").document))).toEqual(bytesOf(HALL));
  });

  test("in the code page of its header", () => {
    const bytes = encodeString(crlf.replace("1252", "1251").replace("Lüftung", "Зал"), 1251);
    const { document } = readFupla(bytes, "Hall.fup");
    expect(pagesOf(document)[0].name).toBe("Зал");
    expect(writeFupla(document)).toEqual(bytes);
  });

  test("with a box whose pins are in unusual rows", () => {
    const { document, diagnostics } = read(HALL.replace("Posi=20 10", "Posi=20 8"));
    expect(diagnostics).toEqual([]);
    expect(pagesOf(document)[0].boxes[0].pinRows).toMatchObject({ input: { first: 3, step: 1 }, output: { first: 3 } });
  });
});

describe("damage", () => {
  test.each([
    ["N2=Bof 23 11)if 30 11", "N2=Bof 23 11)if 30", "fupla/damaged-line"],
    ["N2=Bof 23 11)if 30 11", "N2=Bof 23 11)if 31 11", "fupla/loose-end"],
    ["D=Tmp_F ", "D=Tmp", "fupla/damaged-line"],
    ["Conn3=50 11 5 33 8", "Conn3=50 11 99 33 8", "fupla/unknown-symbol"],
    ["_FAN 3=", "_FAN 4=", "fupla/damaged-structure"],
    ["[EXTRAS]", "[CONNS] ", "fupla/damaged-structure"],
    ["PageColor=255", "PageColor", "fupla/stray-line"],
    ["H1=12 10 20", "H1=12 10", "fupla/stray-line"],
    ["DBCount=8", "DBCount=9", "fupla/unused-symbols-lost"],
  ])("%s as %s gives %s at its line, and is kept", (good, bad, code) => {
    const text = HALL.replace(good, bad);
    expect(findings(text)).toEqual([[code, lineOf(text, bad)]]);
    expect(written(read(text).document)).toBe(text);
  });

  test("two connectors on one point are not guessed between", () => {
    const text = HALL.replace("[EXTRAS]", "Conn4=50 11 3 33 8\n[EXTRAS]");
    expect(findings(text)).toEqual([["fupla/loose-end", lineOf(text, "N4=")]]);
  });

  test("lost symbol rows give one diagnostic", () => {
    const text = HALL.replace(/HSYM.*\n/g, "");
    expect(findings(text)).toEqual([["fupla/symbols-lost", lineOf(text, "DBCount")]]);
    expect(read(text).document.symbolsLost).toBe(true);
    expect(written(read(text).document)).toBe(text);
  });

  test("a file that is cut short says so at its end", () => {
    expect(findings(HALL.slice(0, HALL.indexOf("[EXTRAS]")))).toEqual([["fupla/symbols-lost", lineOf(HALL, "Conn3")]]);
  });

  test("another kind of file, an unknown code page and a huge file are named", () => {
    expect(findings("COB 0\n0\nECOB\n")).toEqual([["fupla/not-fupla", 1]]);
    expect(findings("")).toEqual([["fupla/not-fupla", 1]]);
    expect(findings(HALL.replace("1252", "7"))).toEqual([["core/unknown-encoding", 1]]);
    const { diagnostics } = readFupla(new Uint8Array(MAX_FUPLA_FILE_SIZE + 1), "Huge.fup");
    expect(diagnostics).toMatchObject([{ code: "fupla/file-too-large", line: 1 }]);
    expect(() => readFupla(undefined, "Hall.fup")).toThrow(expect.objectContaining({ code: "core/invalid-argument" }));
  });

  test("of any kind is reported inside the file, and written back as it was", () => {
    const edits = {
      drop: (lines, at) => lines.toSpliced(at, 1),
      copy: (lines, at, other) => lines.toSpliced(at, 0, lines[other]),
      shorten: (lines, at, other) => lines.with(at, lines[at].slice(0, other % 12)),
      insert: (lines, at, other, text) =>
        lines.with(at, lines[at].slice(0, other % 20) + text + lines[at].slice(other % 20)),
      cut: (lines, at) => lines.slice(0, at + 1),
    };
    const edit = fc.tuple(
      fc.constantFrom(...Object.values(edits)),
      fc.nat(),
      fc.nat(),
      fc.constantFrom(...'09-=_ \t)["x'),
    );
    const property = fc.property(
      fc.constantFrom(HALL, EXPORTED),
      fc.array(edit, { minLength: 1, maxLength: 4 }),
      (file, steps) => {
        const lines = steps.reduce(
          (all, [apply, at, other, text]) =>
            all.length === 0 ? all : apply(all, at % all.length, other % all.length, text),
          file.split("\n"),
        );
        const { document, diagnostics } = read(lines.join("\n"));
        expect(diagnostics.filter(({ line }) => line < 1 || line > Math.max(1, lines.length))).toEqual([]);
        expect(written(document)).toBe(lines.join("\n"));
      },
    );
    fc.assert(property, { seed: 7, numRuns: 400 });
  });
});
