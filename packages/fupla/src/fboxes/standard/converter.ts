import { FFP_MAX } from "@pcd-sdk/core";
import { defineFBox } from "../define.ts";
import type { FBoxCode, FBoxDefinition, FBoxEvidence } from "../definition.ts";
import { compare, copyBit, INT_MAX, isWithin, setBit, type Tools, toFloat, when } from "../snippets.ts";

const REAL = { family: "sfupconv", evidence: "compared", width: 8 } as const;
const OWN = { family: "sfupconv", width: 8 } as const;
const BIT = { bit: { name: "BIT", default: 0, min: 0, max: 31, summary: "The number of the bit" } } as const;
const EXPONENT = {
  exponent: { name: "fac", default: 0, min: -20, max: 18, summary: "The power of ten. Only 0 was compared" },
} as const;
const BCD_DIGITS = 8;

/** Converts only what fits, so that a bad value shows at `error` and does not call XOB 13. */
function checked(
  box: Tools,
  fits: FBoxCode,
  convert: FBoxCode,
  { out, error }: { out: string; error: string },
): FBoxCode {
  return when(box, fits, [convert, setBit(error, false)], [`LD ${out}, 0`, setBit(error, true)]);
}

function extractBit(box: Tools, value: string, bit: number, out: string): FBoxCode {
  const bits = box.register();
  return [`COPY ${value}, ${bits}`, `ROTR ${bits}, ${bit + 1}`, `OUT ${out}`];
}

function isBcd(box: Tools, value: string): FBoxCode {
  const [digit, done] = [box.register(), box.label()];
  const digits = Array.from({ length: BCD_DIGITS }, (_, n) => [
    `MOV ${value}, N ${n}, ${digit}, N 0`,
    compare(digit, "<=", "K 9"),
    `JR L ${done}`,
  ]);
  return [`LD ${digit}, 0`, digits, `${done}:`];
}

function packer(
  macro: string,
  title: string,
  max: number,
  evidence: FBoxEvidence,
): FBoxDefinition<{ readonly in: "I_NB" }, { readonly out: "Out_I" }, never, never, never> {
  return defineFBox({
    ...REAL,
    macro,
    title,
    evidence,
    face: "BinInt",
    behaviour: "The inputs as the bits of an integer, the topmost as bit 0.",
    stretch: { min: 1, max },
    inputs: { in: "I_NB" },
    outputs: { out: "Out_I" },
    generate: ({ inputs, outputs: { out } }) => [
      `LD ${out}, 0`,
      inputs.in.toReversed().map((bit) => [`STH ${bit}`, `SHIL ${out}, 1`]),
    ],
  });
}

export const CONVERTERS = {
  binaryToInteger: defineFBox({
    ...REAL,
    macro: "_CONBIMOVE",
    title: "Binary to integer",
    width: 2,
    behaviour: "1 while the input is high, and 0 otherwise.",
    inputs: { in: "_B" },
    outputs: { out: "_I" },
    generate: ({ inputs, outputs: { out }, ...box }) => when(box, `STH ${inputs.in}`, `LD ${out}, 1`, `LD ${out}, 0`),
  }),
  integerToBinary: defineFBox({
    ...REAL,
    macro: "_CONIBMOVE",
    title: "Integer to binary",
    width: 2,
    behaviour: "Bit 0 of the input: high when that is odd.",
    inputs: { in: "_I" },
    outputs: { out: "_B" },
    generate: ({ inputs, outputs, ...box }) => extractBit(box, inputs.in, 0, outputs.out),
  }),
  binaryToBit: defineFBox({
    ...REAL,
    macro: "_CONBINTOI",
    title: "Binary to one bit",
    face: "BinToInt",
    behaviour: "An integer in which the chosen bit is the input and all others are 0.",
    inputs: { in: "_B" },
    outputs: { out: "_I" },
    adjust: BIT,
    generate: ({ inputs, outputs: { out }, adjust, ...box }) =>
      when(box, `STH ${inputs.in}`, `LD ${out}, 0${(2 ** adjust.bit).toString(16)}H`, `LD ${out}, 0`),
  }),
  bitToBinary: defineFBox({
    ...REAL,
    macro: "_CONITOBIN",
    title: "One bit to binary",
    face: "IntToBin",
    behaviour: "The chosen bit of the input.",
    inputs: { in: "_I" },
    outputs: { out: "_B" },
    adjust: BIT,
    generate: ({ inputs, outputs, adjust, ...box }) => extractBit(box, inputs.in, adjust.bit, outputs.out),
  }),
  packBits: packer("_CONBITIM", "Binaries to integer", 24, "compared"),
  packByte: packer("_CONBITI", "Up to 8 binaries to integer", 8, "interface"),
  unpackBits: defineFBox({
    ...REAL,
    macro: "_CONBITOM",
    title: "Integer to binaries",
    face: "IntBin",
    behaviour: "The low bits of the input, bit 0 at the top.",
    stretch: { min: 1, max: 24 },
    inputs: { in: "In_I" },
    outputs: { out: "O_NB" },
    generate({ inputs, outputs, flag }) {
      const bits = flag(outputs.out.length);
      return [
        `BITO ${outputs.out.length}, ${inputs.in}, ${bits}`,
        outputs.out.map((out, n) => copyBit(`${bits}+${n}`, out)),
      ];
    },
  }),
  countHigh: defineFBox({
    ...REAL,
    macro: "_CONCOUNT",
    title: "Count high inputs",
    face: "Count",
    behaviour: "The number of inputs that are high.",
    stretch: { min: 1, max: 8 },
    inputs: { in: "I_NB" },
    outputs: { out: "Out_I" },
    generate: ({ inputs, outputs: { out }, ...box }) => [
      `LD ${out}, 0`,
      inputs.in.map((bit) => when(box, `STH ${bit}`, `INC ${out}`)),
    ],
  }),
  integerToFloat: defineFBox({
    ...REAL,
    macro: "_CONIFP2",
    title: "Integer to float",
    width: 6,
    behaviour: "The input times a power of ten. If that is too large for a float, it is 0 and `error` is high.",
    inputs: { in: "Int_I" },
    outputs: { out: "Fp_F", error: "Err_B" },
    adjust: EXPONENT,
    generate({ inputs, outputs, adjust: { exponent }, ...box }) {
      const limit = Math.floor(FFP_MAX / 10 ** exponent);
      const convert = toFloat(inputs.in, outputs.out, exponent);
      if (limit > INT_MAX) return [convert, setBit(outputs.error, false)];
      return checked(box, isWithin(box, inputs.in, box.number(-limit), box.number(limit)), convert, outputs);
    },
  }),
  floatToInteger: defineFBox({
    ...REAL,
    macro: "_CONFPI2",
    title: "Float to integer",
    width: 6,
    behaviour:
      "The input times a power of ten, rounded towards 0. If that does not fit, `error` is high, the Error flag is set and the output holds the bits of the float.",
    inputs: { in: "Fp_F" },
    outputs: { out: "Int_I", error: "Err_B" },
    adjust: EXPONENT,
    generate: ({ inputs, outputs: { out, error }, adjust }) => [
      [`COPY ${inputs.in}, ${out}`, `FPI ${out}, ${adjust.exponent}`],
      ["ACC E", `OUT ${error}`],
    ],
  }),
  integerToBcd: defineFBox({
    ...OWN,
    macro: "_SDK_TOBCD",
    title: "Integer to BCD",
    face: "IntBCD",
    behaviour: "The input as eight digits of four bits. Outside 0 to 99999999 it is 0 and `error` is high.",
    inputs: { in: "Int_I" },
    outputs: { out: "BCD_I", error: "Err_B" },
    generate({ inputs, outputs, ...box }) {
      const bits = box.flag(32);
      const convert = [`DIGO ${BCD_DIGITS}, ${inputs.in}, ${bits}`, `BITI 32, ${bits}, ${outputs.out}`];
      return checked(box, isWithin(box, inputs.in, "K 0", box.number(10 ** BCD_DIGITS - 1)), convert, outputs);
    },
  }),
  bcdToInteger: defineFBox({
    ...OWN,
    macro: "_SDK_FROMBCD",
    title: "BCD to integer",
    face: "BCDInt",
    behaviour: "The number in eight digits of four bits. With a digit above 9 it is 0 and `error` is high.",
    inputs: { in: "BCD_I" },
    outputs: { out: "Int_I", error: "Err_B" },
    generate({ inputs, outputs, ...box }) {
      const bits = box.flag(32);
      return checked(
        box,
        isBcd(box, inputs.in),
        [`BITO 32, ${inputs.in}, ${bits}`, `DIGI ${BCD_DIGITS}, ${bits}, ${outputs.out}`],
        outputs,
      );
    },
  }),
  floatToIeee: defineFBox({
    ...OWN,
    macro: "_SDK_TOIEEE",
    title: "Float to IEEE",
    face: "FpIEEE",
    behaviour: "The bits of the input as an IEEE 754 single, for other devices.",
    inputs: { in: "Fp_F" },
    outputs: { out: "IEEE_I" },
    generate: ({ inputs, outputs: { out } }) => [`COPY ${inputs.in}, ${out}`, `SYSWR K 7000, ${out}`],
  }),
  ieeeToFloat: defineFBox({
    ...OWN,
    macro: "_SDK_FROMIEEE",
    title: "IEEE to float",
    face: "IEEEFp",
    behaviour: "The value of the bits of an IEEE 754 single. One that is too large for a float sets the Error flag.",
    inputs: { in: "IEEE_I" },
    outputs: { out: "Fp_F" },
    generate: ({ inputs, outputs: { out } }) => [`COPY ${inputs.in}, ${out}`, `SYSWR K 7001, ${out}`],
  }),
};
