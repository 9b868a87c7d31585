import { defineFBox } from "../define.ts";
import type { ConstantOperand, FBoxAdjust, FBoxContext, FBoxDefinition, FBoxDescription } from "../definition.ts";
import { unknownOption } from "../snippets.ts";

/** A kind of field that MOV knows. */
interface Field {
  readonly name: string;
  readonly letter: string;
  readonly perRegister: number;
}

type Naming = Pick<FBoxDescription, "macro" | "face" | "evidence">;

const BIT: Field = { name: "bit", letter: "Q", perRegister: 32 };
const NIBBLE: Field = { name: "nibble", letter: "N", perRegister: 8 };
const BYTE: Field = { name: "byte", letter: "B", perRegister: 4 };
const WORD: Field = { name: "word", letter: "W", perRegister: 2 };
const DIGIT: Field = { name: "decimal digit", letter: "D", perRegister: 10 };

const FAMILY = { family: "sfupmove", width: 13, constants: { offset: { notation: "Of_Ik", accepts: ["K"] } } } as const;

/** The MOV operand of each of `count` fields from the offset on. None if they do not fit. */
function positions(field: Field, count: number, { value }: ConstantOperand, reject: FBoxContext["reject"]): string[] {
  const last = field.perRegister - count;
  if (value !== undefined && value >= 0 && value <= last) {
    return Array.from({ length: count }, (_, n) => `${field.letter} ${value + n}`);
  }
  reject(`the offset must be a number from 0 to ${last} that is known before linking`);
  return [];
}

function extractor<AdjustKey extends string = never>(
  field: Field,
  naming: Naming,
  adjust?: Record<AdjustKey, FBoxAdjust>,
): FBoxDefinition<
  { readonly in: "In_I" },
  { readonly out: "Out_I"; readonly part: "B_NI" },
  "offset",
  AdjustKey,
  never
> {
  return defineFBox({
    ...FAMILY,
    ...naming,
    ...(adjust && { adjust }),
    title: `Extract ${field.name}s`,
    behaviour: `Each \`part\` is one ${field.name} of the input, without sign, from number \`offset\` up; 0 is the lowest. \`out\` repeats the input.`,
    stretch: { min: 1, max: field.perRegister },
    inputs: { in: "In_I" },
    outputs: { out: "Out_I", part: "B_NI" },
    generate: ({ inputs, outputs: { out, part }, constants, reject }) => [
      positions(field, part.length, constants.offset, reject).map((from, n) => [
        `LD ${part[n]}, 0`,
        `MOV ${inputs.in}, ${from}, ${part[n]}, ${field.letter} 0`,
      ]),
      `COPY ${inputs.in}, ${out}`,
    ],
  });
}

function inserter(
  field: Field,
  naming: Naming,
): FBoxDefinition<{ readonly in: "In_I"; readonly part: "B_NI" }, { readonly out: "Out_I" }, "offset", never, never> {
  return defineFBox({
    ...FAMILY,
    ...naming,
    title: `Insert ${field.name}s`,
    behaviour: `The input, with its ${field.name}s from number \`offset\` up replaced by the lowest ${field.name} of each \`part\`.`,
    stretch: { min: 1, max: field.perRegister },
    inputs: { in: "In_I", part: "B_NI" },
    outputs: { out: "Out_I" },
    generate: ({ inputs, outputs: { out }, constants, reject }) => [
      `COPY ${inputs.in}, ${out}`,
      positions(field, inputs.part.length, constants.offset, reject).map(
        (to, n) => `MOV ${inputs.part[n]}, ${field.letter} 0, ${out}, ${to}`,
      ),
    ],
  });
}

function byteFormat(byte: number): FBoxAdjust {
  return { ...unknownOption(`ADJ${byte}`, 1, 1, 2), summary: `The format of byte ${byte}. 1 is without sign` };
}

export const FIELDS = {
  extractBits: extractor(BIT, { macro: "_SDK_BITOUT", face: "MovBit" }),
  insertBits: inserter(BIT, { macro: "_SDK_BITIN", face: "MovBit" }),
  extractNibbles: extractor(NIBBLE, { macro: "_SDK_NIBOUT", face: "MovNibble" }),
  insertNibbles: inserter(NIBBLE, { macro: "_SDK_NIBIN", face: "MovNibble" }),
  extractBytes: extractor(
    BYTE,
    { macro: "_MOVEBYT1", face: "MovByte", evidence: "compared" },
    {
      option0: byteFormat(0),
      option1: byteFormat(1),
      option2: byteFormat(2),
      option3: byteFormat(3),
    },
  ),
  insertBytes: inserter(BYTE, { macro: "_MOVEBYTI", face: "MovByte", evidence: "compared" }),
  extractWords: extractor(WORD, { macro: "_SDK_WORDOUT", face: "MovWord" }),
  insertWords: inserter(WORD, { macro: "_SDK_WORDIN", face: "MovWord" }),
  extractDigits: extractor(DIGIT, { macro: "_SDK_DIGOUT", face: "MovDigit" }),
  insertDigits: inserter(DIGIT, { macro: "_SDK_DIGIN", face: "MovDigit" }),
};
