import { defineFBox } from "../define.ts";
import type { FBoxCode } from "../definition.ts";
import { copyBit, risingEdge, setBit, unknownOption } from "../snippets.ts";
import { BIT, firstOf, flagBadSelection, isEnabled, isSelected, spread } from "./selection.ts";

const REAL = { family: "sfupbina", evidence: "compared" } as const;
const INFERRED = { family: "sfupbina", evidence: "inferred" } as const;
const OWN = { family: "sfupbina" } as const;
const GATE = { stretch: { min: 2, max: 10 }, inputs: { in: "_NB" }, outputs: { out: "_B" } } as const;
const CHANNELS = { width: 7, stretch: { min: 2, max: 8 } } as const;

function chain(mnemonic: string, inputs: readonly string[]): FBoxCode {
  return inputs.map((input, n) => `${n === 0 ? "STH" : mnemonic} ${input}`);
}

export const BINARY = {
  and: defineFBox({
    ...REAL,
    ...GATE,
    macro: "_BAND",
    title: "And",
    face: "&&",
    width: 2,
    behaviour: "High when all inputs are high.",
    generate: ({ inputs, outputs }) => [chain("ANH", inputs.in), `OUT ${outputs.out}`],
  }),
  or: defineFBox({
    ...REAL,
    ...GATE,
    macro: "_BOR",
    title: "Or",
    face: ">=1",
    width: 3,
    behaviour: "High when any input is high.",
    generate: ({ inputs, outputs }) => [chain("ORH", inputs.in), `OUT ${outputs.out}`],
  }),
  xor: defineFBox({
    ...INFERRED,
    ...GATE,
    macro: "_BXOR",
    title: "Xor",
    face: "=1",
    width: 3,
    behaviour:
      "High when exactly one input is high. More than two inputs give a warning, as PG5 may mean an odd number.",
    generate({ inputs, outputs, warn }) {
      if (inputs.in.length === 2) return [chain("XOR", inputs.in), `OUT ${outputs.out}`];
      warn("with more than two inputs, Xor is read as: exactly one is high");
      const branches = inputs.in.map((high, n) => [
        `${n === 0 ? "STH" : "ORH"} ${high}`,
        inputs.in.filter((other) => other !== high).map((other) => `ANL ${other}`),
      ]);
      return [branches, `OUT ${outputs.out}`];
    },
  }),
  odd: defineFBox({
    ...OWN,
    ...GATE,
    macro: "_SDK_ODD",
    title: "Odd",
    face: "Odd",
    width: 4,
    behaviour: "High when an odd number of inputs is high.",
    generate: ({ inputs, outputs }) => [chain("XOR", inputs.in), `OUT ${outputs.out}`],
  }),
  even: defineFBox({
    ...OWN,
    ...GATE,
    macro: "_SDK_EVEN",
    title: "Even",
    face: "Even",
    width: 5,
    behaviour: "High when an even number of inputs is high, or none.",
    generate: ({ inputs, outputs }) => [chain("XOR", inputs.in), "ACC C", `OUT ${outputs.out}`],
  }),
  not: defineFBox({
    ...OWN,
    macro: "_SDK_NOT",
    title: "Not",
    face: "Not",
    width: 4,
    behaviour: "The inverse of the input.",
    inputs: { in: "_B" },
    outputs: { out: "_B" },
    generate: ({ inputs, outputs }) => [`STL ${inputs.in}`, `OUT ${outputs.out}`],
  }),
  moveBinary: defineFBox({
    ...REAL,
    macro: "_BMOVE2",
    aliases: ["_BMOVE"],
    title: "Move binary",
    width: 2,
    behaviour: "Each output follows the input beside it.",
    stretch: { min: 1, max: 32 },
    inputs: { in: "_NB" },
    outputs: { out: "_NB" },
    generate: ({ inputs, outputs }) => outputs.out.map((out, n) => copyBit(`${inputs.in[n]}`, out)),
  }),
  risingEdge: defineFBox({
    ...REAL,
    macro: "_BDYN2",
    aliases: ["_BDYN"],
    title: "Rising edge",
    face: "Dyn",
    width: 4,
    cyclic: true,
    behaviour:
      "High for one cycle when the input rises. An input that stays high through a power cycle is no new edge.",
    inputs: { in: "_EB" },
    outputs: { out: "_B" },
    statics: { Edg: "F" },
    adjust: {
      option: { ...unknownOption("opt", 0, 0, 2), summary: "Whether a start makes an edge. With 0 it does not" },
    },
    generate: ({ inputs, outputs, statics }) => [risingEdge(inputs.in, statics.Edg), `OUT ${outputs.out}`],
  }),
  fallingEdge: defineFBox({
    ...OWN,
    macro: "_SDK_FALL",
    title: "Falling edge",
    face: "Fall",
    width: 4,
    cyclic: true,
    behaviour: "High for one cycle when the input falls. An input that is low from the start is no edge.",
    inputs: { in: "_B" },
    outputs: { out: "_B" },
    statics: { Last: "F" },
    generate: ({ inputs, outputs, statics }) => [
      `STL ${inputs.in}`,
      `ANH ${statics.Last}`,
      `OUT ${outputs.out}`,
      copyBit(inputs.in, statics.Last),
    ],
  }),
  high: defineFBox({
    ...REAL,
    macro: "_BHIGH",
    title: "High",
    face: "H",
    width: 2,
    behaviour: "Always high.",
    outputs: { out: "_B" },
    generate: ({ outputs }) => setBit(outputs.out, true),
  }),
  low: defineFBox({
    ...REAL,
    macro: "_BLOW",
    title: "Low",
    face: "L",
    width: 2,
    behaviour: "Always low.",
    outputs: { out: "_B" },
    generate: ({ outputs }) => setBit(outputs.out, false),
  }),
  multiplexBinary: defineFBox({
    ...REAL,
    ...CHANNELS,
    macro: "_BMUX",
    title: "Binary multiplexer by enable",
    face: "Mux",
    behaviour: "Follows the topmost input whose enable is high. Low when none is.",
    inputs: { in: "I_NB", enable: "E_NB" },
    outputs: { out: "Out_B" },
    generate: (box) => firstOf(box, BIT, box.inputs.in, isEnabled(box.inputs.enable), box.outputs.out),
  }),
  selectBinary: defineFBox({
    ...REAL,
    ...CHANNELS,
    macro: "_BMUX2",
    title: "Binary multiplexer by number",
    face: "Mux",
    behaviour: "Follows input number `select`, counted from 0. Without such an input it is low and `error` is high.",
    inputs: { in: "I_NB", select: "Slc_I" },
    outputs: { out: "Out_B", error: "Err_B" },
    generate: ({ inputs, outputs, ...box }) => [
      firstOf(box, BIT, inputs.in, isSelected(inputs.select), outputs.out),
      flagBadSelection(box, inputs.select, inputs.in.length, outputs.error),
    ],
  }),
  demultiplexBinary: defineFBox({
    ...INFERRED,
    ...CHANNELS,
    macro: "_BDEMUX",
    title: "Binary demultiplexer by enable",
    face: "Demux",
    behaviour: "Each output follows the input while its enable is high, and is low otherwise.",
    inputs: { enable: "E_NB", in: "In_B" },
    outputs: { out: "Q_NB" },
    generate: ({ inputs, outputs }) =>
      outputs.out.map((out, n) => [`STH ${inputs.enable[n]}`, `ANH ${inputs.in}`, `OUT ${out}`]),
  }),
  routeBinary: defineFBox({
    ...OWN,
    ...CHANNELS,
    macro: "_SDK_BROUTE",
    title: "Binary demultiplexer by number",
    face: "Demux",
    behaviour:
      "Output number `select` follows the input and the others are low. Without such an output `error` is high.",
    inputs: { in: "In_B", select: "Slc_I" },
    outputs: { out: "Q_NB", error: "Err_B" },
    generate: ({ inputs, outputs, ...box }) => [
      spread(box, BIT, inputs.in, isSelected(inputs.select), outputs.out),
      flagBadSelection(box, inputs.select, outputs.out.length, outputs.error),
    ],
  }),
};
