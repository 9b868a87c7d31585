import { checkInstruction, decodeInstruction, encodeInstruction, INSTRUCTIONS, patchOperand } from "@pcd-sdk/isa";
import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { thrown } from "../../../test/support/thrown.ts";
import { ANY_WORD, anyUseOf } from "./support/arbitraries.ts";
import { instruction, operand, words } from "./support/programs.ts";

const hex = (code: number[]) => code.map((word) => word.toString(16).toUpperCase().padStart(8, "0")).join(" ");
const parse = (text: string) => text.split(", ") as [string, ...string[]];

describe("words as PG5 writes them", () => {
  test.each([
    ["OUT, F 16055", "03413EB7"],
    ["GETX, R 0, R 1", "1E920000 1F420001"],
    ["SET, O 56", "04402038"],
    ["DEC, C 1010", "060063F2"],
    ["CMP, R 1, K 10", "0A020001 1F40C00A"],
    ["PUT, R 502, DB 8000", "1E4201F6 1F403F40"],
    ["STH, F 2000 short", "018047D0"],
    ["FADD, R 2922 short, R 4096 short, R 16383 short", "1900ADA8 1F408001 1F40BFFF"],
    ["BITO, 32, R 1, O 32", "07800020 1F420001 1F402020"],
    ["ACC Z", "04008000"],
    ["ACC C", "0400C000"],
    ["JR L, 3", "14402003"],
    ["JR, -7", "1440FFF9"],
    ["CFB, FB 25", "0D40E019"],
    ["TEST, 400", "1AC0E190"],
    ["MOV, R 1, B 0, R 2, B 3", "09420001 1F406000 1F420002 1F406003"],
    ["MOV, R 1, Q 31, R 2, Q 0", "09420001 1F40401F 1F420002 1F404000"],
    ["MOV, R 1, N 4, R 2, N 0", "09420001 1F400004 1F420002 1F400000"],
    ["MOV, R 1, D 6, R 2, D 0", "09420001 1F40E006 1F420002 1F40E000"],
    ["NOP", "01600000"],
    ["XOB, XOB 16", "0EE00010"],
    ["COB, COB 1, 100", "0EC00001 1F400000 1F400064"],
    ["LD, R 500, -2", "058201F4 1F40FFFF 1F40FFFE"],
    ["IFP, R 1, -3", "1A420001 1F40FFFD"],
    ["STH, = 1", "01A00001"],
    ["STHX, = 12", "01B0000C"],
    ["LDL, = 1, = 3", "10600001 1FF00003"],
    ["SEI, = 15", "0690000F"],
    ["TFR, TEXT 5096, K 0, R 1", "1F0013E8 1F40C000 1F420001"],
    ["TFRI, R 10, DB 11, R 12", "1D0D000A 1F45000B 1F4D000C"],
    ["CSF, 10, 1, R 7, K 2, 3, -1, TEXT 3000", "0D50E00A 1FA00001 1F520007 1F50C002 1FA00003 1F70FFFF 1FB00BB8"],
    ["CFB H, FB 1, DB 6621, T 10, = 2", "0D400001 1FB039DD 1F50600A 1FF00002"],
  ])("%s is %s", (text, expected) => {
    const given = instruction(...parse(text));
    const code = encodeInstruction(given);
    expect(hex(code)).toBe(expected);
    expect(decodeInstruction(code, 0)).toEqual({ ...given, length: code.length });
  });
});

test.each([
  ["SET, I 56", "SET, O 56"],
  ["CPB, 3", "CPB, PB 3"],
  ["SYSWR, 4014, 1000", "SYSWR, K 4014, K 1000"],
  ["LD, R 1, K 5", "LD, R 1, 5"],
  ["LD, R 1, 4294967295", "LD, R 1, -1"],
  ["LDL, R 1, F 77", "LDL, R 1, 77"],
  ["CFB, 1, W 500", "CFB, 1, 500"],
  ["STH, F 8192 short", "STH, F 8192"],
])("%s stands for %s", (alias, plain) => {
  expect(words(...parse(alias))).toEqual(words(...parse(plain)));
});

test.each([
  ["MOV, R 1, W 1, R 2, W 0", 1],
  ["TFRI, T 1, DB 2, R 3", 0],
  ["STXM, 0, 1, DB 2, R 3", 2],
  ["CFB, 1, B 2", 1],
])("an operand whose real encoding is unknown sets bit 31: %s", (text, index) => {
  expect(words(...parse(text))[index]).toBeGreaterThanOrEqual(0x8000_0000);
});

test.each([
  ["OUT, R 5", "isa/operand-type", 0, "The operand of OUT must be O or F, not R"],
  ["COPY, 5, R 2", "isa/operand-type", 0, "must be R, T or C, not a bare number"],
  ["LD, R 1, = 1", "isa/operand-type", 1, "not an FB parameter"],
  ["MOV, R 1, B 0, R 2, N 0", "isa/operand-type", 3, "not B and N"],
  ["TFR, R 1, K 0, R 2", "isa/operand-type", 1, "a DB or text"],
  ["TFR, DB 1, K 0, K 2", "isa/operand-type", 2, "a DB or text"],
  ["STH, F 16384", "isa/operand-range", 0, "outside F 0..16383"],
  ["ADD, R 1, K 16384, R 2", "isa/operand-range", 1, "with LD"],
  ["STH, = 0", "isa/operand-range", 0, "outside = 1..255"],
  ["JR, 4096", "isa/operand-range", 0, "-4096..4095"],
  ["LDL, R 1, 1.5", "isa/operand-range", 1, "1.5"],
  ["ADD, R 1, R 2", "isa/operand-count", undefined, "takes 3 operand(s)"],
  ["NOP, 1", "isa/operand-count", 0, "takes no operand"],
  [`CFB, 1${", K 1".repeat(256)}`, "isa/operand-count", 256, "at most 256"],
  ["ACC", "isa/invalid-condition", undefined, "needs one of"],
  ["JR C, 1", "isa/invalid-condition", undefined, "not C"],
  ["STH H, F 1", "isa/invalid-condition", undefined, "no condition code"],
])("case %# is refused with the cause", (text, code, index, cause) => {
  const given = instruction(...parse(text));
  expect(checkInstruction(given)).toEqual({ code, index, message: expect.stringContaining(cause) });
  expect(thrown(() => encodeInstruction(given))).toMatchObject({ code });
});

test("patchOperand refuses an operand that does not fit, and a line where no instruction starts", () => {
  const code = words("COPY", "R 1", "R 2");
  expect(patchOperand(code, 0, 1, operand("F 1"))).toMatchObject({ code: "isa/operand-type", index: 1 });
  expect(thrown(() => patchOperand(code, 1, 0, operand("R 1")))).toMatchObject({ code: "core/invalid-argument" });
  expect(hex(code)).toBe("1EC20001 1F420002");
});

test("every instruction decodes to its own numbers, and can be patched together operand by operand", () => {
  for (const info of INSTRUCTIONS) {
    for (const given of fc.sample(anyUseOf(info), { seed: 1, numRuns: 20 })) {
      const code = encodeInstruction(given);
      const decoded = decodeInstruction([0, ...code, 0x0160_0000], 1);
      expect([decoded?.info.mnemonic, decoded?.condition]).toEqual([info.mnemonic, given.condition]);
      expect(decoded?.operands.map(({ value }) => value)).toEqual(given.operands.map(({ value }) => value));

      const patched = encodeInstruction({ ...given, operands: given.operands.map(() => undefined) });
      for (const [index, late] of given.operands.entries()) patchOperand(patched, 0, index, late);
      expect(patched).toEqual(code);
    }
  }
});

test("random words decode to nothing, or to an instruction that gives them back", () => {
  const code = fc.sample(ANY_WORD, { seed: 2, numRuns: 30_000 });
  const found = code.flatMap((_, line) => {
    const decoded = decodeInstruction(code, line);
    return decoded ? [[encodeInstruction(decoded), code.slice(line, line + decoded.length)]] : [];
  });
  expect(found.length).toBeGreaterThan(100);
  expect(found.map(([again]) => again)).toEqual(found.map(([, original]) => original));
});

test("an instruction that the end of the code cuts off is invalid", () => {
  const code = words("LD", "R 1", "0");
  expect([decodeInstruction(code.slice(0, 2), 0), decodeInstruction(code, 3)]).toEqual([undefined, undefined]);
});
