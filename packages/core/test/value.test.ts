import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { thrown } from "../../../test/support/thrown.ts";
import { C, decodeFfp, decodeValue, encodeFfp, encodeValue, F, R, resolveReference, type Tag } from "../src/index.ts";

describe("FFP", () => {
  it.each([
    [0, 0],
    [1, 0x80000041],
    [-1, 0x800000c1],
    [0.1, 0xcccccd3d],
    [21.5, 0xac000045],
    [Math.PI, 0xc90fdb42],
    [-273.15, 0x889333c9],
    [2 ** -64, 0x80000001],
    [2 ** 63 - 2 ** 39, 0xffffff7f],
  ])("encodes %d", (value, word) => {
    expect(encodeFfp(value) >>> 0).toBe(word);
    expect(decodeFfp(word)).toBe(Math.fround(value));
  });

  it("gives every normalised word back", () => {
    const roundTrip = fc.property(fc.integer(), (bits) => {
      const word = bits | 0x80000000;
      expect(encodeFfp(decodeFfp(word))).toBe(word);
    });
    fc.assert(roundTrip, { seed: 1, numRuns: 2000 });
  });

  it("underflows to zero and refuses overflow", () => {
    expect([encodeFfp(1e-25), encodeFfp(-0)]).toEqual([0, 0]);
    for (const value of [2 ** 63, -1e30, Number.NaN]) {
      expect(thrown(() => encodeFfp(value))).toMatchObject({ code: "core/invalid-value" });
    }
  });
});

describe("tag values", () => {
  it.each<[Tag, number | boolean, number[]]>([
    [F(0), true, [1]],
    [R(0), -5, [-5]],
    [{ ...R(0), format: "uint32" }, 4294967295, [-1]],
    [{ ...R(0), format: "ieee" }, 1.5, [0x3fc00000]],
    [{ ...R(0), format: "double" }, 1.5, [0x3ff80000, 0]],
    [{ ...R(0), scale: 0.1 }, 0.3, [3]],
    [{ ...R(0), scale: 2, offset: -50 }, 10, [30]],
  ])("converts %j", (tag, value, raw) => {
    expect(encodeValue(tag, value)).toEqual(raw);
    expect(decodeValue(tag, raw)).toBe(value);
  });

  it("reads one bit of a register", () => {
    expect([0, 1, 31].map((bit) => decodeValue({ ...R(0), bit }, [0x80000001 | 0]))).toEqual([true, false, true]);
  });

  it.each<[Tag, number | boolean]>([
    [R(0), 1.5],
    [R(0), 2 ** 31],
    [R(0), true],
    [R(0), Number.NaN],
    [C(40), -1],
    [F(0), 2],
    [{ ...R(0), format: "ieee" }, 1e39],
  ])("refuses to bend a value for %j: %s", (tag, value) => {
    expect(thrown(() => encodeValue(tag, value))).toMatchObject({ code: "core/invalid-value" });
  });

  it.each<Tag>([
    { ...F(0), format: "ffp" },
    { ...R(0), bit: 32 },
    { ...R(0), scale: 0 },
    { ...R(0), bit: 1, scale: 2 },
  ])("refuses the tag %j", (tag) => {
    expect(thrown(() => resolveReference(tag))).toMatchObject({ code: "core/invalid-argument" });
  });
});
