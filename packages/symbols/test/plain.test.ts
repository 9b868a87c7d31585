import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { parseDeclaration, parseExpression } from "../src/syntax/parse.ts";
import { readPlainExpression, readPlainSymbolValue } from "../src/syntax/plain.ts";

const WORDS = ["R", "k", "X", "B", "PB", "FLOAT", "Pump", "Hall.Fan", ".Root", "7", "0FFH", "1E5", "1.5", "4294967296"];
const SIGNS = [" ", "\t", " + ", "-", "*", "/", " & ", "|", "=", "[2]"];
const texts = fc
  .array(fc.constantFrom(...WORDS, ...SIGNS), { minLength: 1, maxLength: 7 })
  .map((parts) => parts.join(""));
const RUNS = { seed: 11, numRuns: 5000 };

// A form feed at the end means nothing, but only the grammar reads it.
describe("the short cuts past the grammar", () => {
  it.each(["Pump", "R 5", "= 1", "Table[2]", "K Base + 0FFH * 2", "x 4 - 1"])("take %s", (text) => {
    expect(parseExpression(`${text}\f`, 3)).toEqual({ ok: true, value: readPlainExpression(text, 3) });
  });

  it("give an expression the tree that the grammar gives it", () => {
    const property = fc.property(texts, (text) => {
      const value = readPlainExpression(text, 3);
      if (value) expect(parseExpression(`${text}\f`, 3)).toEqual({ ok: true, value });
    });
    fc.assert(property, RUNS);
  });

  it("read a type and its address", () => {
    expect(readPlainSymbolValue("pb", 1)).toEqual({ type: "PB" });
    expect(readPlainSymbolValue("X  40", 9)).toEqual({
      type: "TEXT",
      value: { kind: "integer", value: 40, column: 12 },
      valueText: "40",
    });
    expect(readPlainSymbolValue("Pump", 1)).toBeUndefined();
  });

  it.each(["EXTN Hall.Fan", " publ  Pump"])("read %s as the grammar does", (line) => {
    expect(parseDeclaration(line)).toEqual(parseDeclaration(`${line}\f`));
  });
});
