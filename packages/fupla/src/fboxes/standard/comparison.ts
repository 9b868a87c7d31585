import { defineFBox } from "../define.ts";
import type { FBoxDefinition, FBoxEvidence } from "../definition.ts";
import { compare, isWithin, type Relation } from "../snippets.ts";

const REAL = { family: "sfupinte", evidence: "compared" } as const;
const WORDS: Readonly<Record<Relation, string>> = {
  "=": "equal to",
  "<>": "not equal to",
  "<": "less than",
  "<=": "less than or equal to",
  ">": "greater than",
  ">=": "greater than or equal to",
};

function comparator<const Pin extends "_I" | "_F">(
  pin: Pin,
  relation: Relation,
  macro: string,
  evidence: FBoxEvidence,
): FBoxDefinition<{ readonly a: Pin; readonly b: Pin }, { readonly out: `${Relation}_B` }, never, never, never> {
  const isFloat = pin === "_F";
  return defineFBox({
    macro,
    evidence,
    family: isFloat ? "sfupfloa" : "sfupinte",
    title: `${isFloat ? "Float is" : "Is"} ${WORDS[relation]}`,
    face: "Cmp",
    width: 4,
    behaviour: `High when \`a\` is ${WORDS[relation]} \`b\`.`,
    inputs: { a: pin, b: pin },
    outputs: { out: `${relation}_B` },
    generate: ({ inputs, outputs }) => [
      compare(`${inputs.a}`, relation, `${inputs.b}`, isFloat ? "FCMP" : "CMP"),
      `OUT ${outputs.out}`,
    ],
  });
}

export const COMPARISONS = {
  equal: comparator("_I", "=", "_ICMPEQ", "compared"),
  notEqual: comparator("_I", "<>", "_SDK_ICMPNE", "own"),
  greater: comparator("_I", ">", "_ICMPGT", "compared"),
  greaterOrEqual: comparator("_I", ">=", "_ICMPGE", "compared"),
  less: comparator("_I", "<", "_ICMPST", "compared"),
  lessOrEqual: comparator("_I", "<=", "_ICMPSE", "compared"),
  isZero: defineFBox({
    ...REAL,
    macro: "_IISZERO",
    title: "Is zero",
    face: "=0",
    width: 3,
    behaviour: "High when the input is 0.",
    inputs: { in: "_I" },
    outputs: { out: "_B" },
    generate: ({ inputs, outputs }) => [compare(inputs.in, "=", "K 0"), `OUT ${outputs.out}`],
  }),
  inRange: defineFBox({
    ...REAL,
    macro: "_ICMPRAN",
    title: "Is in range",
    face: "Range",
    width: 6,
    behaviour: "High when the input is from `min` to `max`, both included.",
    inputs: { min: "Min_I", in: "In_I", max: "Max_I" },
    outputs: { out: "_B" },
    generate: ({ inputs, outputs, ...box }) => [isWithin(box, inputs.in, inputs.min, inputs.max), `OUT ${outputs.out}`],
  }),
  floatEqual: comparator("_F", "=", "_FCMPEQ", "inferred"),
  floatGreater: comparator("_F", ">", "_FCMPGT", "compared"),
  floatGreaterOrEqual: comparator("_F", ">=", "_FCMPGE", "inferred"),
  floatLess: comparator("_F", "<", "_FCMPST", "compared"),
  floatLessOrEqual: comparator("_F", "<=", "_FCMPSE", "inferred"),
};
