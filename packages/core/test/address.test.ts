import { describe, expect, expectTypeOf, it } from "vitest";
import { thrown } from "../../../test/support/thrown.ts";
import { F, formatAddress, parseAddress, R, requireRange, type Tag, type Value, type ValueOf } from "../src/index.ts";

describe("addresses", () => {
  it.each(["R 100", "r100", " R\t0100 "])("reads %j", (text) => {
    expect(parseAddress(text)).toEqual({ type: "R", address: 100 });
  });

  it.each(["Light", "R", "R1x", "K 5", ""])("leaves %j to the symbols", (text) => {
    expect(parseAddress(text)).toBeUndefined();
  });

  it.each(["R 16384", "F -1", "T 1600", "I 8192"])("refuses %s", (text) => {
    expect(thrown(() => parseAddress(text))).toMatchObject({ code: "core/invalid-address" });
  });

  it("checks the end of a range", () => {
    requireRange(R(16380), 4);
    expect(thrown(() => requireRange(R(16380), 5))).toMatchObject({
      code: "core/invalid-address",
      message: "R 16380..16384 is outside R 0..16383",
    });
  });

  it("has typed forms", () => {
    expect(formatAddress(F(7))).toBe("F 7");
    expect(thrown(() => R(1.5))).toMatchObject({ code: "core/invalid-address" });
    expectTypeOf<ValueOf<"f7">>().toEqualTypeOf<boolean>();
    expectTypeOf<ValueOf<"R 100">>().toEqualTypeOf<number>();
    expectTypeOf<ValueOf<ReturnType<typeof R>>>().toEqualTypeOf<number>();
    expectTypeOf<ValueOf<{ type: "R"; address: 1; bit: 3 }>>().toEqualTypeOf<boolean>();
    expectTypeOf<ValueOf<"Ready" | Tag>>().toEqualTypeOf<Value>();
  });
});
