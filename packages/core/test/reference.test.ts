import { describe, expect, it } from "vitest";
import { thrown } from "../../../test/support/thrown.ts";
import {
  createSymbolLookup,
  decodeValue,
  encodeValue,
  F,
  formatTag,
  listElements,
  R,
  resolveReference,
  resolveSelection,
  resolveTag,
} from "../src/index.ts";

const symbols = createSymbolLookup([
  { name: "Hall.Status", type: "R", address: 10, format: "ffp" },
  { name: "Table", type: "R", address: 20, count: 4, format: "double" },
  { name: "Recipes", type: "DB", address: 4000, count: 2 },
  { name: "Message", type: "TEXT", address: 7 },
  { name: "R5.L", type: "F", address: 1 },
]);
const places = (reference) => listElements(resolveSelection(reference, symbols)).map(formatTag);

describe("the written form", () => {
  it.each([
    ["r5.3", ["R 5.3"]],
    ["R 6.l", ["R 6.L"]],
    ["R 5.UH", ["R 5.UH"]],
    ["R5.L", ["F 1"]],
    ["F 6..8", ["F 6", "F 7", "F 8"]],
    ["r1-R2", ["R 1", "R 2"]],
    ["R 5.30..31", ["R 5.30", "R 5.31"]],
    ["db4000.2", ["DB 4000.2"]],
    ["DB 4000.2..3", ["DB 4000.2", "DB 4000.3"]],
    ["DB 4000.2.7", ["DB 4000.2.7"]],
    ["TEXT 7.0..19", ["TEXT 7.0..19"]],
    ["hall.status.3", ["R 10.3"]],
    ["Table[1..2]", ["R 22", "R 24"]],
    ["Recipes[1].5.H", ["DB 4001.5.H"]],
    ["Message.2..3", ["TEXT 7.2..3"]],
    [{ reference: "R 0..3", format: "double" }, ["R 0", "R 2"]],
  ])("reads %j", (reference, expected) => {
    expect(places(reference)).toEqual(expected);
  });

  it("names each value of a symbol, and drops the format of the whole word from a part", () => {
    expect(resolveSelection("hall.status.1..2", symbols)).toEqual([
      { name: "Hall.Status.1", ...R(10), bit: 1 },
      { name: "Hall.Status.2", ...R(10), bit: 2 },
    ]);
    expect(listElements(resolveTag("Table", symbols), 2).map((tag) => tag.name)).toEqual(["Table[0]", "Table[1]"]);
    expect(resolveReference("F 3..5")).toEqual({ ...F(3), count: 3 });
  });

  it.each([
    ["R 5..4", "core/invalid-address", "ends before it starts"],
    ["R 16380..16384", "core/invalid-address", "outside R 0..16383"],
    ["R 0..99999999999", "core/invalid-address", "outside R 0..16383"],
    ["R 5.32", "core/invalid-argument", "from 0 to 31"],
    ["R 5.30..32", "core/invalid-argument", "from 0 to 31"],
    ["F 5.1", "core/invalid-address", "only a whole register"],
    ["R 5.1.2", "core/invalid-address", "only a whole register"],
    ["R 1..2.3", "core/invalid-address", "after a range"],
    ["R 1..F 2", "core/unknown-symbol", "neither an address nor a symbol"],
    ["Table.3", "core/invalid-address", "Table[0]"],
    ["Table[2..4]", "core/invalid-address", "4 element"],
    ["DB 4000", "core/not-a-medium", "DB 4000.0"],
    ["Message", "core/not-a-medium", "Message.0..19"],
    ["DB 8192.0", "core/invalid-address", "outside DB 0..8191"],
    ["TEXT 1.65535..65536", "core/invalid-address", "position"],
  ])("refuses %s", (text, code, words) => {
    expect(thrown(() => places(text))).toMatchObject({ code, message: expect.stringContaining(words) });
  });
});

describe("the keys of a tag", () => {
  it.each([
    [{ ...R(5), scael: 2 }, "Did you mean scale?"],
    [{ ...R(5), factor: 2 }, "no key factor"],
    [{ ...R(5), element: 2 }, "no key element"],
    [{ reference: "R 5", fromat: "ffp" }, "Did you mean format?"],
    [{ reference: "R 5", address: 6 }, "the reference alone gives the address"],
    [{ reference: "TEXT 1.0..3", scale: 2 }, "no key scale"],
    [{ ...R(5), half: "low", format: "ffp" }, "int32 or uint32"],
    [{ ...R(5), half: "low", bit: 1 }, "not both"],
    [{ ...R(5), min: 2, max: 1 }, "min not above max"],
    [{ ...F(5), max: 1 }, "no limits"],
    [{ ...R(5), access: "readonly" }, "one of read, read-write"],
  ])("%j is refused", (tag, words) => {
    expect(thrown(() => resolveTag(tag))).toMatchObject({
      code: "core/invalid-argument",
      message: expect.stringContaining(words),
    });
  });

  it("may be those of a symbol", () => {
    const symbol = { name: "A", ...R(5), comment: "", scope: "public", file: "a.src", line: 1, usedBy: [1] };
    expect(resolveReference(symbol)).toBe(symbol);
  });

  it("come along from a look-up, which may have keys of its own but no misspelt one", () => {
    const tag = { ...R(1), half: "high", unit: "V", min: 0, max: 9, access: "read", meta: 1 };
    const lookup = new Map([
      ["U", { ...tag, description: "Voltage" }],
      ["I", { ...R(2), scael: 0.1 }],
    ]);
    expect(resolveReference("U", lookup)).toEqual({ name: "U", ...tag });
    expect(thrown(() => resolveReference("I", lookup))).toMatchObject({ code: "core/invalid-argument" });
  });
});

describe("values", () => {
  it("of halves are signed unless the format is uint32", () => {
    const read = (half) => decodeValue(resolveReference(`R 0.${half}`), [0xfffe8001 | 0]);
    expect(["L", "UL", "H", "UH"].map(read)).toEqual([-32_767, 0x8001, -2, 0xfffe]);
    expect(encodeValue({ ...R(0), half: "high", scale: 0.1 }, -0.2)).toEqual([0xfffe]);
  });

  it.each([
    [{ half: "low" }, 32_768, "-32768 to 32767"],
    [{ half: "low", format: "uint32" }, -1, "0 to 65535"],
    [{ min: 5, max: 30, unit: "°C", scale: 0.1 }, 30.1, "takes 5 to 30 °C, not 30.1"],
    [{ min: 0, format: "ffp" }, -0.5, "at least 0"],
  ])("for %j cannot be %d", (how, value, words) => {
    expect(thrown(() => encodeValue({ ...R(0), ...how }, value))).toMatchObject({
      code: "core/invalid-value",
      message: expect.stringContaining(words),
    });
  });

  it("may lie on a limit, and are read beyond it", () => {
    const tag = { ...R(0), min: 5, max: 30 };
    expect([encodeValue(tag, 5), encodeValue(tag, 30), decodeValue(tag, [31])]).toEqual([[5], [30], 31]);
  });
});

it("a part of a word that has limits is read-only, since a write to it could pass them", () => {
  const symbols = new Map([
    ["Level", { type: "R", address: 1, max: 5 }],
    ["Flags", { type: "R", address: 2 }],
  ]);
  const accessOf = (text) => resolveTag(text, symbols).access;
  expect(["Level.L", "Level.3", "Level", "Flags.3"].map(accessOf)).toEqual(["read", "read", undefined, undefined]);
});
