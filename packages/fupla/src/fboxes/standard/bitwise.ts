import { defineFBox } from "../define.ts";
import type { FBoxDefinition, FBoxDescription } from "../definition.ts";

const UNARY = { family: "sfupinte", width: 4, inputs: { in: "_I" }, outputs: { out: "_I" } } as const;

type Naming = Pick<FBoxDescription, "macro" | "title" | "face" | "behaviour" | "evidence" | "aliases">;

function logic(
  mnemonic: string,
  naming: Naming,
): FBoxDefinition<{ readonly a: "_I"; readonly b: "_I" }, { readonly out: "_I" }, never, never, never> {
  return defineFBox({
    ...UNARY,
    ...naming,
    inputs: { a: "_I", b: "_I" },
    generate: ({ inputs, outputs }) => `${mnemonic} ${inputs.a}, ${inputs.b}, ${outputs.out}`,
  });
}

function shift(
  mnemonic: string,
  naming: Naming,
): FBoxDefinition<{ readonly in: "_I" }, { readonly out: "_I" }, never, "bits", never> {
  return defineFBox({
    ...UNARY,
    ...naming,
    adjust: { bits: { name: "bits", default: 1, min: 1, max: 32, summary: "The number of places" } },
    // A shift fills the vacated bits from the ACCU.
    generate: ({ inputs, outputs: { out }, adjust }) => [
      `COPY ${inputs.in}, ${out}`,
      "ACC L",
      `${mnemonic} ${out}, ${adjust.bits}`,
    ],
  });
}

export const BITWISE = {
  bitAnd: logic("AND", {
    macro: "_IAND",
    evidence: "compared",
    title: "Bitwise and",
    face: "And",
    behaviour: "The bits that are set in both inputs.",
  }),
  bitOr: logic("OR", {
    macro: "_IOR",
    evidence: "inferred",
    title: "Bitwise or",
    face: "Or",
    behaviour: "The bits that are set in either input.",
  }),
  bitXor: logic("EXOR", {
    macro: "_IEXOR",
    aliases: ["_IXOR"],
    evidence: "inferred",
    title: "Bitwise exclusive or",
    face: "Xor",
    behaviour: "The bits in which the inputs differ.",
  }),
  bitNot: defineFBox({
    ...UNARY,
    macro: "_INOT",
    evidence: "inferred",
    title: "Bitwise not",
    face: "Not",
    behaviour: "The input with all 32 bits inverted.",
    generate: ({ inputs, outputs }) => `NOT ${inputs.in}, ${outputs.out}`,
  }),
  shiftLeft: shift("SHIL", {
    macro: "_SDK_SHIL",
    title: "Shift left",
    face: "<<",
    behaviour: "Moves the bits up and fills with 0.",
  }),
  shiftRight: shift("SHIR", {
    macro: "_SDK_SHIR",
    title: "Shift right",
    face: ">>",
    behaviour: "Moves the bits down and fills with 0, whatever the sign.",
  }),
  rotateLeft: shift("ROTL", {
    macro: "_SDK_ROTL",
    title: "Rotate left",
    face: "RotL",
    behaviour: "Moves the bits up. Those that leave come in at the bottom.",
  }),
  rotateRight: shift("ROTR", {
    macro: "_SDK_ROTR",
    title: "Rotate right",
    face: "RotR",
    behaviour: "Moves the bits down. Those that leave come in at the top.",
  }),
};
