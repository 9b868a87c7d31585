import { defineFBox } from "../define.ts";
import type { FBoxCode, FBoxDefinition, FBoxDescription } from "../definition.ts";
import { clamp, compare, type Relation, type Tools, when } from "../snippets.ts";
import { extreme, keepingResults } from "./arithmetic.ts";

const FAMILY = { family: "sfupfloa", width: 4, outputs: { out: "_F" } } as const;
const ROW = { ...FAMILY, stretch: { min: 2, max: 8 }, inputs: { in: "_NF" } } as const;
const OVERFLOW = "An overflow sets the Error flag.";

type Naming = Pick<FBoxDescription, "macro" | "title" | "face" | "behaviour" | "evidence" | "width">;

/** What an instruction leaves after a fault is not documented, so the box gives 0 when `value relation 0`. */
function zeroWhen(box: Tools, value: string, relation: Relation | undefined, out: string): FBoxCode {
  if (relation === undefined) return false;
  const zero = box.register();
  return [`LD ${zero}, 0.0`, when(box, compare(value, relation, zero, "FCMP"), `LD ${out}, 0.0`)];
}

function operator(
  mnemonic: string,
  naming: Naming,
): FBoxDefinition<{ readonly a: "_F"; readonly b: "_F" }, { readonly out: "_F" }, never, never, never> {
  return defineFBox({
    ...FAMILY,
    width: 2,
    evidence: "compared",
    ...naming,
    inputs: { a: "_F", b: "_F" },
    generate: ({ inputs: { a, b }, outputs: { out }, ...box }) =>
      keepingResults(box, `${mnemonic} ${a}, ${b}`, [out], mnemonic !== "FDIV"),
  });
}

function mathFunction(
  mnemonic: string,
  naming: Omit<Naming, "macro">,
  faultyWhen?: Relation,
): FBoxDefinition<{ readonly in: "_F" }, { readonly out: "_F" }, never, never, never> {
  return defineFBox({
    ...FAMILY,
    ...naming,
    macro: `_${mnemonic}`,
    evidence: "inferred",
    inputs: { in: "_F" },
    generate: ({ inputs, outputs: { out }, ...box }) => [
      `${mnemonic} ${inputs.in}, ${out}`,
      zeroWhen(box, inputs.in, faultyWhen, out),
    ],
  });
}

export const FLOATS = {
  floatAdd: operator("FADD", {
    macro: "_FADD",
    evidence: "inferred",
    title: "Float add",
    face: "+",
    behaviour: `The sum. ${OVERFLOW}`,
  }),
  floatSubtract: operator("FSUB", {
    macro: "_FSUB",
    title: "Float subtract",
    face: "-",
    behaviour: `\`a\` minus \`b\`. ${OVERFLOW}`,
  }),
  floatMultiply: operator("FMUL", {
    macro: "_FMUL",
    title: "Float multiply",
    face: "x",
    behaviour: `The product. ${OVERFLOW}`,
  }),
  floatDivide: operator("FDIV", {
    macro: "_FDIV",
    title: "Float divide",
    face: "Div",
    width: 3,
    behaviour: `\`a\` divided by \`b\`. A divisor of 0 sets the Error flag, and the output keeps its last value. ${OVERFLOW}`,
  }),
  floatSquareRoot: mathFunction(
    "FSQR",
    {
      title: "Float square root",
      face: "Sqr",
      behaviour: "The root. A negative input gives 0 and sets the Error flag.",
    },
    "<",
  ),
  floatAbsolute: mathFunction("FABS", {
    title: "Float absolute value",
    face: "Abs",
    behaviour: "The input without its sign.",
  }),
  sine: mathFunction("FSIN", { title: "Sine", face: "Sin", behaviour: "The sine of an angle in radians." }),
  cosine: mathFunction("FCOS", { title: "Cosine", face: "Cos", behaviour: "The cosine of an angle in radians." }),
  arcTangent: mathFunction("FATAN", {
    title: "Arc tangent",
    face: "Atan",
    behaviour: "The angle with this tangent, in radians.",
  }),
  exponential: mathFunction("FEXP", {
    title: "Exponential",
    face: "Exp",
    behaviour: `e to the power of the input. ${OVERFLOW}`,
  }),
  logarithm: mathFunction(
    "FLN",
    {
      title: "Natural logarithm",
      face: "Ln",
      behaviour: "The logarithm to base e. An input of 0 or less gives 0 and sets the Error flag.",
    },
    "<=",
  ),
  floatMinimum: defineFBox({
    ...ROW,
    macro: "_SDK_FMIN",
    title: "Float minimum",
    face: "Min",
    behaviour: "The lowest input.",
    generate: (box) => extreme(box, box.inputs.in, ">", box.outputs.out, "FCMP"),
  }),
  floatMaximum: defineFBox({
    ...ROW,
    macro: "_SDK_FMAX",
    title: "Float maximum",
    face: "Max",
    behaviour: "The highest input.",
    generate: (box) => extreme(box, box.inputs.in, "<", box.outputs.out, "FCMP"),
  }),
  floatLimit: defineFBox({
    ...FAMILY,
    macro: "_SDK_FLIMIT",
    title: "Float limit",
    face: "Limit",
    width: 6,
    behaviour: "The input, held within `min` and `max`. Where the two cross, `max` wins.",
    inputs: { min: "Min_F", in: "In_F", max: "Max_F" },
    generate: ({ inputs, outputs: { out }, ...box }) => [
      `COPY ${inputs.in}, ${out}`,
      clamp(box, out, inputs.min, inputs.max, "FCMP"),
    ],
  }),
  floatMove: defineFBox({
    family: "sfupfloa",
    evidence: "inferred",
    macro: "_FMOVE2",
    aliases: ["_FMOVE"],
    title: "Move float",
    width: 2,
    behaviour: "Each output follows the input beside it.",
    stretch: { min: 1, max: 32 },
    inputs: { in: "_NF" },
    outputs: { out: "_NF" },
    generate: ({ inputs, outputs }) => outputs.out.map((out, n) => `COPY ${inputs.in[n]}, ${out}`),
  }),
  floatSwitch: defineFBox({
    ...FAMILY,
    macro: "_SDK_FSWITCH",
    title: "Float switch",
    face: "Switch",
    width: 6,
    behaviour: "`on` while enabled, and `off` otherwise.",
    inputs: { enable: "En_B", off: "V0_F", on: "V1_F" },
    generate: ({ inputs, outputs: { out }, ...box }) =>
      when(box, `STH ${inputs.enable}`, `COPY ${inputs.on}, ${out}`, `COPY ${inputs.off}, ${out}`),
  }),
};
