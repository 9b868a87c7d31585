import {
  evaluateExpression,
  formatTextField,
  parseDeclaration,
  parseDirective,
  parseExpression,
  splitComment,
} from "@pcd-sdk/symbols/syntax";
import { describe, expect, it } from "vitest";

describe("the syntax of declarations", () => {
  it.each([
    ['a "x;y" ;one;two', { code: 'a "x;y" ', comment: "one;two" }],
    ['a \';\' "<">;"', { code: 'a \';\' "<">;"' }],
    ["it's ;said", { code: "it's ", comment: "said" }],
  ])("finds the comment of %s", (line, expected) => {
    expect(splitComment(line)).toEqual(expected);
  });

  it.each([
    [
      "Level\tPEQU\tR FLOAT 10 [4] := 1.5",
      { keyword: "PEQU", type: "R", format: "ffp", valueText: "10", count: { value: 4 } },
    ],
    ["Note equ x ram", { name: "Note", type: "TEXT", ram: true, value: undefined }],
    ["Part EQU Table+2 [3]", { valueText: "Table+2", count: { value: 3 } }],
    ["One EQU Table[2]", { value: { kind: "element" }, count: undefined }],
    [
      "  extn a.b RAM DB, Other",
      { kind: "external", names: [{ name: "a.b", column: 8, type: "DB" }, { name: "Other" }] },
    ],
  ])("parses %s", (line, value) => {
    expect(parseDeclaration(line)).toMatchObject({ ok: true, value });
  });

  it("says where a declaration is wrong, and passes over other lines", () => {
    expect(parseDeclaration("Level EQU R [4")).toMatchObject({ ok: false, problem: { column: 15 } });
    expect(parseDeclaration("COPY Equal")).toBeUndefined();
    expect(parseDirective(" $group Hall ;why")).toEqual({
      name: "GROUP",
      column: 2,
      argument: "Hall",
      argumentColumn: 9,
    });
  });

  it.each(["R 5", "K\t12", "007", "Hall.Pump+3", "Name"])("reads the plain %j as the grammar does", (text) => {
    expect(parseExpression(text, 9)).toEqual(parseExpression(`${text} `, 9));
  });

  it.each([
    ["Table[2]+1", { type: "R", value: 13 }],
    ["Table+4-Table", { value: 4 }],
    ["-1.5", { value: -1.5, format: "ffp" }],
    ["K 'A'*2", { type: "K", value: 130 }],
    ["Unknown+1", undefined],
    ["1/0", undefined],
  ])("evaluates %s", (text, expected) => {
    const lookup = (name) => (name === "Table" ? { type: "R", value: 10 } : undefined);
    expect(evaluateExpression(parseExpression(text).value, lookup)).toEqual(expected);
  });

  it("writes symbols into texts", () => {
    expect([
      formatTextField("04T", "R", 12),
      formatTextField("04T", "R", 12345),
      formatTextField("05T", "TEXT", 3114),
    ]).toEqual(["R0012", "R12345", "TEXT03114"]);
  });
});
