import { R } from "@pcd-sdk/core";
import { assembleAll } from "@pcd-sdk/il-assembler";
import { describe, expect, it } from "vitest";
import { compileFupla, createFupla, defineSymbol, fbox } from "../../src/index.ts";
import { runPages } from "../support/run-pages.ts";
import { editSymbol, onePage } from "./edit.ts";

const doubling = onePage((page) => {
  const product = page.add(fbox.floatMultiply, { a: defineSymbol("Given", "R FLOAT"), b: 2 });
  page.write(defineSymbol("Result", "R FLOAT"), product.out);
});
const copying = createFupla(onePage((page) => page.write(defineSymbol("Result", "R"), defineSymbol("Given", "R"))))
  .declare(defineSymbol("Table", R(10), { count: 2 }))
  .declare(defineSymbol("Last", R(15)))
  .build();

function resultOf(document, given: object, il = "") {
  const [{ publicSymbols }] = assembleAll([{ fileName: "other.src", content: il }]);
  const findPublic = (name: string) => publicSymbols.find((symbol) => symbol.name === name);
  const { plc } = runPages(editSymbol(document, "Given", given), { findPublic, il });
  plc.writeRange("R 10", [40, 41]);
  plc.scan();
  return plc.read("Result");
}

describe("constants and expressions on connectors", () => {
  it.each([
    ["K 3", 3],
    ["100000", 100_000],
    ["T#2S", 20],
    ["1.5", 1.5],
  ])("take %s of another file at its value on a float wire", (definition, value) => {
    for (const type of ["", "K"]) {
      expect(resultOf(doubling, { type, scope: "external" }, `Given PEQU ${definition}`)).toBe(2 * value);
    }
    const unseen = editSymbol(doubling, "Given", { type: "K", scope: "external" });
    const { plc } = runPages(unseen, { il: `Given PEQU ${definition}` });
    plc.scan();
    expect(plc.read("Result")).toBe(2 * value);
  });

  it("take a time of another file as a constant, also where the page gives no type", () => {
    expect(resultOf(copying, { type: "", scope: "external" }, "Given PEQU T#2S")).toBe(20);
  });

  it.each([
    ["T#2S", 20],
    ["@POW(2,3)", 8],
    ["@IFP(15,-1)", 1.5],
    ["-1.5", -1.5],
  ])("take %s at its value on a float wire", (expression, value) => {
    expect(resultOf(doubling, { type: "", expression })).toBe(2 * value);
  });

  it.each([
    ["Table+1", 41],
    ["1+Table", 41],
    ["Last-Table", 5],
  ])("read %s as IL does", (expression, value) => {
    expect(resultOf(copying, { type: "", expression })).toBe(value);
  });

  it("leave a sum of any length to the assembler", () => {
    const expression = `Table${"+0".repeat(30_000)}`;
    expect(compileFupla(editSymbol(copying, "Given", { type: "", expression })).il).toContain(expression);
  });
});
