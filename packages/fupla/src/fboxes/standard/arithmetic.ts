import { defineFBox } from "../define.ts";
import type { FBoxCode } from "../definition.ts";
import { bound, clamp, compare, type Tools, when } from "../snippets.ts";

const REAL = { family: "sfupinte", evidence: "interface" } as const;
const UNARY = { width: 4, inputs: { in: "_I" }, outputs: { out: "_I" } } as const;
const BINARY = { ...REAL, width: 2, inputs: { a: "_I", b: "_I" }, outputs: { out: "_I" } } as const;
const ROW = { ...REAL, width: 4, stretch: { min: 2, max: 8 }, inputs: { in: "_NI" }, outputs: { out: "_I" } } as const;
const OVERFLOW = "An overflow sets the Error flag.";

/** The lowest or highest of the inputs, for integers and floats. */
export function extreme(
  box: Tools,
  inputs: readonly string[],
  side: "<" | ">",
  out: string,
  mnemonic = "CMP",
): FBoxCode {
  const [first, ...others] = inputs;
  return [`COPY ${first}, ${out}`, others.map((input) => bound(box, out, side, input, mnemonic))];
}

/** Divides first and adds the remainders apart, so that no sum overflows. */
function average(box: Tools, inputs: readonly string[], out: string): FBoxCode {
  const [quotient, remainder, rests] = [box.register(), box.register(), box.register()];
  const count = `K ${inputs.length}`;
  const divide = (value: string): FBoxCode => [
    `DIV ${value}, ${count}, ${quotient}, ${remainder}`,
    `ADD ${out}, ${quotient}, ${out}`,
  ];
  return [
    [`LD ${out}, 0`, `LD ${rests}, 0`],
    inputs.map((input) => [divide(input), `ADD ${rests}, ${remainder}, ${rests}`]),
    divide(rests),
    when(box, when(box, compare(out, ">", "K 0"), compare(remainder, "<", "K 0")), `DEC ${out}`),
    when(box, when(box, compare(out, "<", "K 0"), compare(remainder, ">", "K 0")), `INC ${out}`),
  ];
}

export const ARITHMETIC = {
  add: defineFBox({
    ...ROW,
    macro: "_IADD2",
    aliases: ["_IADD"],
    title: "Add",
    face: "+",
    width: 2,
    behaviour: `The sum, added from the top. ${OVERFLOW}`,
    generate({ inputs, outputs, register }) {
      const [first, ...others] = inputs.in;
      const sum = others.length > 1 ? register() : "";
      return others.map(
        (input, n) => `ADD ${n === 0 ? first : sum}, ${input}, ${n === others.length - 1 ? outputs.out : sum}`,
      );
    },
  }),
  subtract: defineFBox({
    ...BINARY,
    macro: "_ISUB",
    title: "Subtract",
    face: "-",
    behaviour: `\`a\` minus \`b\`. ${OVERFLOW}`,
    generate: ({ inputs, outputs }) => `SUB ${inputs.a}, ${inputs.b}, ${outputs.out}`,
  }),
  multiply: defineFBox({
    ...BINARY,
    macro: "_IMUL",
    title: "Multiply",
    face: "x",
    behaviour: `The product. ${OVERFLOW}`,
    generate: ({ inputs, outputs }) => `MUL ${inputs.a}, ${inputs.b}, ${outputs.out}`,
  }),
  divide: defineFBox({
    ...REAL,
    macro: "_IDIV",
    title: "Divide",
    face: "Div",
    width: 6,
    behaviour:
      "`a` divided by `b`, rounded towards 0, and the remainder. A divisor of 0 gives 0 for both and sets the Error flag.",
    inputs: { a: "A_I", b: "B_I" },
    outputs: { quotient: "A/B_I", remainder: "A%B_I" },
    generate: ({ inputs: { a, b }, outputs: { quotient, remainder }, ...box }) => [
      `DIV ${a}, ${b}, ${quotient}, ${remainder}`,
      when(box, compare(b, "=", "K 0"), [`LD ${quotient}, 0`, `LD ${remainder}, 0`]),
    ],
  }),
  absolute: defineFBox({
    ...REAL,
    ...UNARY,
    macro: "_IABS",
    title: "Absolute value",
    face: "Abs",
    behaviour: `The input without its sign. ${OVERFLOW}`,
    generate: ({ inputs, outputs: { out }, ...box }) =>
      when(box, compare(inputs.in, "<", "K 0"), `SUB K 0, ${inputs.in}, ${out}`, `COPY ${inputs.in}, ${out}`),
  }),
  negate: defineFBox({
    ...UNARY,
    family: "sfupinte",
    macro: "_SDK_INEG",
    title: "Negate",
    face: "Neg",
    behaviour: `The input with the other sign. ${OVERFLOW}`,
    generate: ({ inputs, outputs }) => `SUB K 0, ${inputs.in}, ${outputs.out}`,
  }),
  squareRoot: defineFBox({
    ...UNARY,
    family: "sfupinte",
    evidence: "inferred",
    macro: "_ISQR",
    title: "Square root",
    face: "Sqr",
    behaviour: "The whole part of the root. A negative input gives 0 and sets the Error flag.",
    generate: ({ inputs, outputs: { out }, ...box }) => [
      `SQR ${inputs.in}, ${out}`,
      when(box, compare(inputs.in, "<", "K 0"), `LD ${out}, 0`),
    ],
  }),
  average: defineFBox({
    ...ROW,
    macro: "_IAVERAGE",
    title: "Average",
    face: "Average",
    width: 8,
    behaviour: "The mean, rounded towards 0. It cannot overflow.",
    generate: (box) => average(box, box.inputs.in, box.outputs.out),
  }),
  minimum: defineFBox({
    ...ROW,
    macro: "_IMIN2",
    aliases: ["_IMIN"],
    title: "Minimum",
    face: "Min",
    behaviour: "The lowest input.",
    generate: (box) => extreme(box, box.inputs.in, ">", box.outputs.out),
  }),
  maximum: defineFBox({
    ...ROW,
    macro: "_IMAX2",
    aliases: ["_IMAX"],
    title: "Maximum",
    face: "Max",
    behaviour: "The highest input.",
    generate: (box) => extreme(box, box.inputs.in, "<", box.outputs.out),
  }),
  limit: defineFBox({
    ...REAL,
    macro: "_ILIMIT",
    title: "Limit",
    face: "Limit",
    width: 6,
    behaviour: "The input, held within `min` and `max`. Where the two cross, `max` wins.",
    inputs: { min: "Min_I", in: "In_I", max: "Max_I" },
    outputs: { out: "_I" },
    generate: ({ inputs, outputs: { out }, ...box }) => [
      `COPY ${inputs.in}, ${out}`,
      clamp(box, out, inputs.min, inputs.max),
    ],
  }),
};
