import { defineFBox } from "../define.ts";
import { copyBit, risingEdge } from "../snippets.ts";

const RUNG = { family: "sfupkopl", width: 5, inputs: { in: "_B" }, outputs: { out: "_B" } } as const;
const CONTACT = { ...RUNG, constants: { bit: { notation: "_Biof", accepts: ["I", "O", "F", "T", "C"] } } } as const;
const COIL = { ...RUNG, constants: { bit: { notation: "_Bof", accepts: ["O", "F"] } } } as const;
const PASSES = "The output repeats the input.";

export const LADDER = {
  contact: defineFBox({
    ...CONTACT,
    macro: "_SDK_CONTACT",
    title: "Contact",
    face: "| |",
    behaviour: "Passes the input while the bit is high.",
    generate: ({ inputs, outputs, constants }) => [
      `STH ${inputs.in}`,
      `ANH ${constants.bit.operand}`,
      `OUT ${outputs.out}`,
    ],
  }),
  closedContact: defineFBox({
    ...CONTACT,
    macro: "_SDK_CONTACTNC",
    title: "Closed contact",
    face: "|/|",
    behaviour: "Passes the input while the bit is low.",
    generate: ({ inputs, outputs, constants }) => [
      `STH ${inputs.in}`,
      `ANL ${constants.bit.operand}`,
      `OUT ${outputs.out}`,
    ],
  }),
  risingContact: defineFBox({
    ...CONTACT,
    macro: "_SDK_CONTACTP",
    title: "Rising contact",
    face: "|P|",
    cyclic: true,
    behaviour: "Passes the input for the one cycle in which the bit rises.",
    statics: { Edg: "F" },
    generate: ({ inputs, outputs, constants, statics }) => [
      risingEdge(constants.bit.operand, statics.Edg),
      `ANH ${inputs.in}`,
      `OUT ${outputs.out}`,
    ],
  }),
  fallingContact: defineFBox({
    ...CONTACT,
    macro: "_SDK_CONTACTN",
    title: "Falling contact",
    face: "|N|",
    cyclic: true,
    behaviour: "Passes the input for the one cycle in which the bit falls.",
    statics: { Last: "F" },
    generate: ({ inputs, outputs, constants: { bit }, statics: { Last } }) => [
      [`STH ${inputs.in}`, `ANL ${bit.operand}`, `ANH ${Last}`, `OUT ${outputs.out}`],
      copyBit(bit.operand, Last),
    ],
  }),
  coil: defineFBox({
    ...COIL,
    macro: "_SDK_COIL",
    title: "Coil",
    face: "( )",
    behaviour: `The bit follows the input. ${PASSES}`,
    generate: ({ inputs, outputs, constants }) => [copyBit(inputs.in, constants.bit.operand), `OUT ${outputs.out}`],
  }),
  negatedCoil: defineFBox({
    ...COIL,
    macro: "_SDK_COILNEG",
    title: "Negated coil",
    face: "(/)",
    behaviour: `The bit is the inverse of the input. ${PASSES}`,
    generate: ({ inputs, outputs, constants }) => [
      copyBit(inputs.in, outputs.out),
      "ACC C",
      `OUT ${constants.bit.operand}`,
    ],
  }),
  setCoil: defineFBox({
    ...COIL,
    macro: "_COILSET",
    evidence: "interface",
    title: "Set coil",
    face: "(S",
    behaviour: `Sets the bit while the input is high. ${PASSES}`,
    generate: ({ inputs, outputs, constants }) => [copyBit(inputs.in, outputs.out), `SET ${constants.bit.operand}`],
  }),
  resetCoil: defineFBox({
    ...COIL,
    macro: "_COILRESET",
    aliases: ["_COILRES"],
    evidence: "interface",
    title: "Reset coil",
    face: "(R",
    behaviour: `Resets the bit while the input is high. ${PASSES}`,
    generate: ({ inputs, outputs, constants }) => [copyBit(inputs.in, outputs.out), `RES ${constants.bit.operand}`],
  }),
};
