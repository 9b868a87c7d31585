import { defineFBox } from "../define.ts";
import type { FBoxCode, FBoxContext } from "../definition.ts";
import { bound, compare, type Tools, when } from "../snippets.ts";

const REAL = { family: "sfupinte", evidence: "compared" } as const;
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

function sum(box: Tools, [first, ...others]: readonly string[], out: string): FBoxCode {
  const partial = others.length > 1 ? box.register() : "";
  return others.map(
    (input, n) => `ADD ${n === 0 ? first : partial}, ${input}, ${n === others.length - 1 ? out : partial}`,
  );
}

/** A division by 0 writes no result, so the results are kept in memory of the box where that can happen. */
export function keepingResults(
  box: Pick<FBoxContext, "memory">,
  divide: string,
  outputs: readonly string[],
  isSafe = false,
): FBoxCode {
  if (isSafe) return [divide, ...outputs].join(", ");
  const results = outputs.map(() => box.memory("R"));
  return [[divide, ...results].join(", "), outputs.map((out, n) => `COPY ${results[n]}, ${out}`)];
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
    generate: (box) => sum(box, box.inputs.in, box.outputs.out),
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
      "`a` divided by `b`, rounded towards 0, and the remainder. A divisor of 0 sets the Error flag, and both keep their last values.",
    inputs: { a: "A_I", b: "B_I" },
    outputs: { quotient: "A/B_I", remainder: "A%B_I" },
    generate: ({ inputs: { a, b }, outputs: { quotient, remainder }, ...box }) =>
      keepingResults(box, `DIV ${a}, ${b}`, [quotient, remainder], (box.constantAt(b) ?? 0) > 0),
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
    behaviour: "The mean, rounded towards 0. An overflow of the sum sets the Error flag.",
    generate({ inputs, outputs, ...box }) {
      const total = box.register();
      return [sum(box, inputs.in, total), `DIV ${total}, K ${inputs.in.length}, ${outputs.out}, ${box.register()}`];
    },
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
    behaviour:
      "The input, held within `min` and `max`. Where the two cross, an input below `min` gives `min`, and any other `max`.",
    inputs: { min: "Min_I", in: "In_I", max: "Max_I" },
    outputs: { out: "_I" },
    generate: ({ inputs, outputs: { out }, ...box }) =>
      when(
        box,
        compare(inputs.in, "<", inputs.min),
        `COPY ${inputs.min}, ${out}`,
        extreme(box, [inputs.in, inputs.max], ">", out),
      ),
  }),
};
