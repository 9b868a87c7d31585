import { describe, expect, it } from "vitest";
import { thrown } from "../../../test/support/thrown.ts";
import {
  createDiagnostic,
  decodeString,
  decodeText,
  encodeString,
  escapeMarkup,
  renderDiagnostics,
  symbolKey,
} from "../src/index.ts";

const TEXT = "Tür EQU I 0 ;5 €\r\n";
const utf16 = (text: string) => Buffer.from(text, "utf16le");

describe("text decoding", () => {
  it.each([
    ["Windows-1252", Buffer.from("T\xfcr EQU I 0 ;5 \x80\r\n", "latin1")],
    ["Windows-1252 with Ctrl-Z", Buffer.from("T\xfcr EQU I 0 ;5 \x80\r\n\x1a", "latin1")],
    ["UTF-8", Buffer.from(TEXT)],
    ["UTF-8 with a mark", Buffer.from(`\uFEFF${TEXT}`)],
    ["UTF-16LE", utf16(TEXT)],
    ["UTF-16LE with a mark", utf16(`\uFEFF${TEXT}`)],
    ["UTF-16BE", utf16(TEXT).swap16()],
    ["UTF-16BE with a mark", utf16(`\uFEFF${TEXT}`).swap16()],
  ])("reads %s", (_, bytes) => {
    expect(decodeText(bytes, "a.src")).toMatchObject({ text: TEXT, diagnostics: [] });
  });

  it("takes another code page", () => {
    expect(decodeText(Uint8Array.of(0xc4, 0xe0), "a.src", { encoding: 1251 }).text).toBe("Да");
  });

  it.each([
    ["a binary file", Buffer.from("first line\nab\0"), 2, 3],
    ["broken UTF-8 after a mark", Uint8Array.of(0xef, 0xbb, 0xbf, 0x61, 0xfc), 1, 2],
    ["half a UTF-16 character", Uint8Array.of(0xff, 0xfe, 0x61, 0, 0x62), 1, 2],
  ])("names %s", (_, bytes, line, column) => {
    expect(decodeText(bytes, "a.src").diagnostics).toMatchObject([{ code: "core/damaged-text", line, column }]);
  });

  it("warns of UTF-8 with a stray byte of a code page", () => {
    const bytes = Buffer.concat([Buffer.from(`\n${TEXT}`), Uint8Array.of(0xb0)]);
    const { diagnostics } = decodeText(bytes, "a.src");
    expect(diagnostics).toMatchObject([{ code: "core/mixed-encoding", severity: "warning", line: 2, column: 2 }]);
  });

  it("takes a composed and a decomposed umlaut for one name", () => {
    expect(symbolKey("TU\u0308R")).toBe("t\u00DCr");
  });

  it("names an unknown encoding", () => {
    const { diagnostics } = decodeText(Uint8Array.of(65), "a.src", { encoding: 9999 });
    expect(diagnostics).toMatchObject([{ code: "core/unknown-encoding", line: 1, column: 1 }]);
  });

  it("keeps every byte of a code page, and refuses a character that it lacks", () => {
    const everyByte = Uint8Array.from({ length: 256 }, (_, byte) => byte);
    expect(encodeString(decodeString(everyByte))).toEqual(everyByte);
    expect(thrown(() => encodeString("aЖ"))).toMatchObject({ code: "core/unencodable-text", details: { index: 1 } });
  });

  it("escapes markup", () => {
    expect(escapeMarkup(`<a b="c">&\x01`)).toBe("&lt;a b=&quot;c&quot;&gt;&amp;\uFFFD");
  });
});

describe("diagnostics", () => {
  it("shows the source line with a caret, related places and advice", () => {
    const diagnostic = createDiagnostic(
      "core/damaged-text",
      "Something is wrong",
      { file: "a.src", line: 2, column: 6, length: 4 },
      { advice: "Mend it", related: [{ file: "b.src", line: 7, column: 1, message: "included here" }] },
    );
    expect(renderDiagnostics([diagnostic], { readSource: () => "COB 0\n\tSTH Lamp ;\x1b[2J" }).split("\n")).toEqual([
      "a.src:2:6: error core/damaged-text: Something is wrong",
      "  2 | \tSTH Lamp ;\uFFFD[2J",
      "    | \t    ^^^^",
      "  b.src:7:1: included here",
      "  help: Mend it",
    ]);
  });
});
