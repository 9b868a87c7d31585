import { describe, expect, it } from "vitest";
import { thrown } from "../../../test/support/thrown.ts";
import { createSymbolLookup, resolveReference, suggest } from "../src/index.ts";

const symbols = createSymbolLookup([
  { name: "Hall.Level", type: "R", address: 10, format: "ffp", scope: "public", file: "a.src" },
  { name: "Hall.Level", type: "R", address: 11, scope: "local", file: "b.src" },
  { name: "Count", type: "R", address: 1, scope: "local", file: "a.src" },
  { name: "Count", type: "R", address: 2, scope: "local", file: "b.src" },
  { name: "Table", type: "F", address: 100, count: 4 },
  { name: "Limit", value: 5 },
  { name: "Later", type: "R", dynamic: true },
]);

describe("references", () => {
  it("finds a public symbol in any letter case, with its format", () => {
    expect(resolveReference("HALL.level", symbols)).toEqual({
      name: "Hall.Level",
      type: "R",
      address: 10,
      format: "ffp",
    });
  });

  it("reaches array elements and the locals of one file", () => {
    const addresses = ["Table[3]", "Table+1", "b.src:Count"].map((name) => resolveReference(name, symbols).address);
    expect(addresses).toEqual([103, 101, 2]);
  });

  it.each([
    ["Count", "core/ambiguous-symbol", "a.src:Count, b.src:Count"],
    ["Table[4]", "core/invalid-address", "4 element"],
    ["Limit", "core/not-a-medium", "constant"],
    ["Later", "core/not-a-medium", "no address yet"],
    ["Hall.Levle", "core/unknown-symbol", "Did you mean Hall.Level?"],
  ])("refuses %s", (name, code, words) => {
    expect(thrown(() => resolveReference(name, symbols))).toMatchObject({
      code,
      message: expect.stringContaining(words),
    });
  });

  it("suggests the nearest name only", () => {
    expect(suggest("STHH", ["STL", "STH", "SET"])).toBe("STH");
    expect(suggest("Pumpe1", ["Pumps22", "Pump1"])).toBe("Pump1");
    expect(suggest("Valve", ["Pump"])).toBeUndefined();
  });
});
