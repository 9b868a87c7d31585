import { encodeString } from "@pcd-sdk/core";
import { formatIl, readIl } from "@pcd-sdk/il-assembler";
import { describe, expect, it } from "vitest";
import { SAMPLE } from "./support/sample.ts";

describe("formatIl", () => {
  it.each([
    ["sth i   3 ;  Door ", "            STH    I 3                 ;  Door"],
    [" Top:jr\tl  Top", "Top:        JR     L Top"],
    ["A_very_long_label: nop", "A_very_long_label: NOP"],
    ["\tLevel equ r 5", "Level       EQU    R 5"],
    ["k 2", "                   K 2"],
    ["db 11", "                   DB 11"],
    ['text 1 "a  ;b"', '            TEXT   1 "a  ;b"'],
    ["Move(I 1,\n  add  ,\n)", "            Move(I 1,\n  add  ,\n)"],
    ["  $if a  ;why", "  $IF a  ;why"],
    ["$SKIP\nsth  x \n$ENDSKIP", "$SKIP\nsth  x \n$ENDSKIP"],
    ["   ; remark\t", "   ; remark"],
  ])("%j", (source, content) => {
    expect(formatIl(source, "main.src")).toMatchObject({ ok: true, content, changed: content !== source });
  });

  it.each([
    ["cp1252", ""],
    ["utf-8", ""],
    ["utf-8", "\uFEFF"],
    ["utf-16le", "\uFEFF"],
  ])("keeps %s, its byte-order mark, each line end and a final Ctrl-Z", (encoding, mark) => {
    const { content } = formatIl(encodeString(`${mark};für\r\nnop\nnop\r\x1a`, encoding), "main.src");
    expect(content).toEqual(encodeString(`${mark};für\r\n            NOP\n            NOP\r\x1a`, encoding));
  });

  it("keeps the bytes of a code page that it was not told about", () => {
    const bytes = encodeString(";вода\n", 866);
    expect(formatIl(bytes, "main.src")).toMatchObject({ content: bytes, changed: false });
  });

  it("refuses what is not text", () => {
    expect(formatIl("nop\0", "main.src")).toMatchObject({
      ok: false,
      diagnostics: [{ code: "core/damaged-text", column: 4 }],
    });
  });
});

describe("readIl", () => {
  it("keeps all of the text, and parses declarations and directives", () => {
    const { lines } = readIl(SAMPLE, "main.src").tree;
    expect(lines.map(({ text, lineEnd }) => text + lineEnd).join("")).toBe(SAMPLE);
    expect(lines.slice(0, 3)).toMatchObject([
      { kind: "empty", comment: " Lüftung" },
      { kind: "directive", directive: { name: "GROUP", argument: "Halle" } },
      {
        kind: "declaration",
        line: 3,
        comment: "Kontakt",
        declaration: { name: "Tür", type: "I", value: { value: 3 } },
      },
    ]);
  });
});
