import { readFupla, writeFupla } from "@pcd-sdk/fupla";
import { expect, test } from "vitest";
import { EXPORTED, editPage, HALL, pagesOf, plain, read, written } from "../support/hall-file.ts";

const { document } = read(HALL);
const editFan = (edit) =>
  editPage(document, ({ boxes }) => ({ boxes: boxes.with(1, { ...boxes[1], ...edit(boxes[1]) }) }));
const editSymbol = (id, edit) => ({
  ...document,
  symbols: document.symbols.map((one) => (one.id === id ? { ...one, ...edit } : one)),
});
const failure = (code) => expect.objectContaining({ code });

/** An edited page states its length in bytes, counting CRLF. */
function withPageLength(text) {
  const page = text.slice(text.indexOf("[PAGE]"), text.indexOf("[RESOURCES]"));
  return text.replace("PageLen=1\n", `PageLen=${page.replaceAll("\n", "\r\n").length}\n`);
}

test("a copy of the model still gives the file", () => {
  expect(written(structuredClone(document))).toBe(HALL);
});

test("an edit of a page changes its own lines and the page's length", () => {
  const edited = editPage(document, () => ({ name: "Air", comment: "", disabled: true }));
  const expected = HALL.replace("Lüftung\nComment=a=b", "Air").replace("255\nPageDisabled=0", "255\nPageDisabled=1");
  expect(written(edited)).toBe(withPageLength(expected));
});

test("an adjust value is stored after its default", () => {
  const edited = editFan(({ adjust }) => ({ adjust: adjust.with(1, { ...adjust[1], value: 50 }), name: undefined }));
  expect(written(edited)).toBe(withPageLength(HALL.replace("=20:35", "=20:50").replace("uName=Fan1\n", "")));
});

test("the nets follow a box that is moved", () => {
  const expected = HALL.replace("Posi=30 8", "Posi=31 8").replaceAll("if 30 ", "if 31 ").replaceAll("of 42 ", "of 43 ");
  expect(written(editFan(() => ({ x: 31 })))).toBe(withPageLength(expected));
});

test("a symbol keeps the columns that the model lacks", () => {
  expect(written(editSymbol(2, { name: "Go", expression: "7" }))).toBe(HALL.replace("Hall.Start\tI\t0", "Go\tI\t7"));
});

test("a text follows its symbol", () => {
  const expected = HALL.replaceAll("Hall.Greeting", "Motto").replace('"Hello"', '"Bye"');
  expect(written(editSymbol(8, { name: "Motto", contents: ['"Bye"'] }))).toBe(expected);
  const without = written({ ...document, symbols: document.symbols.slice(0, -1) });
  expect(without).toBe(
    HALL.replace(/.*Hall.Greeting.*\n/g, "")
      .replace("DBCount=8", "DBCount=7")
      .replace("\nCount=3", "\nCount=0"),
  );
});

test("boxes can be removed and added", () => {
  const edited = editPage(document, ({ boxes }) => ({
    boxes: [boxes[1], { ...plain(boxes[0]), id: 20 }],
    nets: [],
    wires: [],
  }));
  const again = read(written(edited));
  expect(again.diagnostics).toEqual([]);
  expect(plain(again.document)).toEqual(plain(edited));
  expect(written(edited)).toMatch(/MacroID=21\n.*\[FBOX\]\n_FAN 3=\n_BAND 20=\n.*Picture=0 0 11 2.*Shape=round/s);
});

test("a line that could not be read survives an edit of its list", () => {
  const damaged = read(HALL.replace("N0=Bo 10 11)if 20 11", "N0=Bo ten")).document;
  expect(written(editPage(damaged, ({ nets }) => ({ nets: nets.slice(0, 1) })))).toContain(
    "N0=Bi-f 20 12)o 10 12\nN1=Bo ten\n[",
  );
});

test.each([
  ["program file", HALL],
  ["page export", EXPORTED],
])("a %s can be written from the model alone", (_, text) => {
  const model = plain(read(text).document);
  expect(plain(readFupla(writeFupla(model), "Hall.fup").document)).toEqual(model);
});

test("a program file can be saved as a page export", () => {
  const exported = read(written({ ...document, format: "fxp" }));
  expect(exported.diagnostics).toEqual([]);
  expect(exported.document.format).toBe("fxp");
  expect(plain(pagesOf(exported.document))).toEqual(plain(pagesOf(document)));
  expect(plain(exported.document.symbols)).toEqual(plain(document.symbols));
});

test("another code page is declared and used", () => {
  const edited = { ...editPage(document, () => ({ name: "Зал" })), codePage: 1251 };
  expect(pagesOf(readFupla(writeFupla(edited), "Hall.fup").document)[0].name).toBe("Зал");
  expect(() => writeFupla({ ...edited, codePage: 1252 })).toThrow(failure("core/unencodable-text"));
});

test.each([
  ["a line end in a name", editPage(document, () => ({ name: "a\n[BLOCK]" }))],
  ["a tab in a symbol", editSymbol(2, { comment: "a\tb" })],
  ["two symbols with one id", editSymbol(2, { id: 1 })],
  ["a net to a removed box", editPage(document, ({ boxes }) => ({ boxes: boxes.slice(1) }))],
  ["a position off the grid", editFan(() => ({ x: 1.5 }))],
  ["a page export as a program file", { ...read(EXPORTED).document, format: "fup" }],
])("%s is refused", (_, edited) => {
  expect(() => writeFupla(edited)).toThrow(failure("fupla/invalid-document"));
});

test("the result of readFupla is not mistaken for its document", () => {
  expect(() => writeFupla(read(HALL))).toThrow(failure("core/invalid-argument"));
});
