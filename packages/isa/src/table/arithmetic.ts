import { DOCUMENTED, familiesOf, type Traits } from "./family.ts";
import { element, IN_PLACE, indexed, number, RESULT, SOURCE } from "./operands.ts";
import type { InstructionInfo } from "./types.ts";

const index = familiesOf("index");
const integer = familiesOf("integer");
const VALUE = element("value", ["R", "K"]);
const QUOTIENT = { ...RESULT, name: "quotient" };
const REMAINDER = { ...RESULT, name: "remainder" };
const ZPNE: Traits = { flags: "ZPNE" };
const SIGNED: Traits = { ...DOCUMENTED, ...ZPNE };

export const INTEGER_INSTRUCTIONS: readonly InstructionInfo[] = [
  ...index([VALUE], DOCUMENTED, { SEI: "Sets the index register." }),
  ...index(
    [{ ...VALUE, name: "limit" }],
    { accu: "writes" },
    {
      INI: "Adds 1 to the index register if it is below the limit. The ACCU tells whether it was.",
      DEI: "Takes 1 from the index register if it is above the limit. The ACCU tells whether it was.",
    },
  ),
  ...index([RESULT], DOCUMENTED, { STI: "Saves the index register in a register." }),
  ...index([SOURCE], DOCUMENTED, { RSI: "Restores the index register from a register." }),

  ...integer([VALUE, VALUE, RESULT], SIGNED, {
    ADD: "Adds two signed integers.",
    SUB: "Subtracts the second signed integer from the first.",
    MUL: "Multiplies two signed integers.",
  }),
  ...integer([VALUE, VALUE, QUOTIENT, REMAINDER], SIGNED, { DIV: "Divides the first signed integer by the second." }),
  ...integer([VALUE, RESULT], ZPNE, { SQR: "Takes the whole part of the square root." }),
  ...integer([indexed(VALUE), VALUE], SIGNED, { CMP: "Sets the status flags from the first value minus the second." }),
  ...integer([VALUE, VALUE, RESULT], ZPNE, {
    UADD: "Adds two unsigned integers.",
    USUB: "Subtracts the second unsigned integer from the first.",
    UMUL: "Multiplies two unsigned integers.",
  }),
  ...integer([VALUE, VALUE, QUOTIENT, REMAINDER], ZPNE, { UDIV: "Divides the first unsigned integer by the second." }),
  ...integer([indexed(VALUE), VALUE], ZPNE, { UCMP: "As CMP, for unsigned integers." }),
  ...integer([IN_PLACE], ZPNE, {
    EXTB: "Extends the sign of the low 8 bits to the whole register.",
    EXTW: "Extends the sign of the low 16 bits to the whole register.",
  }),
];

/** The same fourteen operations exist for each float format, told apart by a prefix. */
function floatInstructions(group: InstructionInfo["group"], prefix: "" | "E" | "D", format: string): InstructionInfo[] {
  const family = familiesOf(group);
  const named = (summaries: Record<string, string>): Record<string, string> =>
    Object.fromEntries(Object.entries(summaries).map(([name, text]) => [prefix + name, `${text} (${format}).`]));
  return [
    ...family(
      [indexed(IN_PLACE), number("power of ten", -20, 18)],
      ZPNE,
      named({
        IFP: "Turns an integer, times a power of ten, into a float",
        FPI: "Turns a float, times a power of ten, into an integer",
      }),
    ),
    ...family(
      [SOURCE, SOURCE, RESULT],
      ZPNE,
      named({
        FADD: "Adds two floats",
        FSUB: "Subtracts the second float from the first",
        FMUL: "Multiplies two floats",
        FDIV: "Divides the first float by the second",
      }),
    ),
    ...family([SOURCE, RESULT], ZPNE, named({ FSQR: "Takes the square root" })),
    ...family([indexed(SOURCE), SOURCE], ZPNE, named({ FCMP: "Compares two floats as CMP does" })),
    ...family(
      [indexed(SOURCE), indexed(RESULT)],
      ZPNE,
      named({
        FSIN: "Takes the sine of an angle in radians",
        FCOS: "Takes the cosine of an angle in radians",
        FATAN: "Takes the arc tangent, in radians",
        FEXP: "Raises e to the given power",
        FLN: "Takes the natural logarithm",
        FABS: "Drops the sign",
      }),
    ),
  ];
}

export const FLOAT_INSTRUCTIONS: readonly InstructionInfo[] = [
  ...floatInstructions("float", "", "FFP"),
  ...floatInstructions("ieee", "E", "IEEE single"),
  ...floatInstructions("double", "D", "IEEE double, two registers"),
  ...familiesOf("double")([SOURCE, RESULT], ZPNE, {
    EFPD: "Widens an IEEE single to a double.",
    DFPE: "Narrows an IEEE double to a single.",
  }),
];
