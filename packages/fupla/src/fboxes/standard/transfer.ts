import { defineFBox } from "../define.ts";
import { loadTimer, risingEdge, setBit, when } from "../snippets.ts";
import { PRESET_OPTION, presetAtStart } from "./preset.ts";
import { firstOf, flagBadSelection, isEnabled, isSelected, spread, WORD } from "./selection.ts";

const REAL = { family: "sfupinte", evidence: "compared" } as const;
const CHANNELS = { width: 7, stretch: { min: 2, max: 8 } } as const;

export const TRANSFERS = {
  constant: defineFBox({
    family: "sfupinte",
    macro: "_SDK_ICONST",
    title: "Constant",
    width: 8,
    behaviour: "The number in the field.",
    outputs: { out: "_I" },
    constants: { value: { notation: "_Ik", accepts: ["K"] } },
    generate: ({ outputs, constants }) => `LD ${outputs.out}, ${constants.value.operand}`,
  }),
  move: defineFBox({
    ...REAL,
    macro: "_IMOVE2",
    aliases: ["_IMOVE"],
    title: "Move integer",
    width: 2,
    behaviour: "Each output follows the input beside it.",
    stretch: { min: 1, max: 32 },
    inputs: { in: "_NI" },
    outputs: { out: "_NI" },
    generate: ({ inputs, outputs }) => outputs.out.map((out, n) => `COPY ${inputs.in[n]}, ${out}`),
  }),
  moveWhenEnabled: defineFBox({
    ...REAL,
    macro: "_IMOVEE",
    title: "Move when enabled",
    width: 7,
    behaviour: "The input while enabled, and 0 otherwise.",
    inputs: { enable: "En_B", in: "In_I" },
    outputs: { out: "Out_I" },
    generate: ({ inputs, outputs: { out }, ...box }) =>
      when(box, `STH ${inputs.enable}`, `COPY ${inputs.in}, ${out}`, `LD ${out}, 0`),
  }),
  moveAndStore: defineFBox({
    ...REAL,
    macro: "_IMOVES2",
    aliases: ["_IMOVES"],
    title: "Move and store",
    width: 8,
    cyclic: true,
    behaviour: "Takes over the input when `store` rises, or is high at a start, and keeps it.",
    inputs: { store: "Sto_EB", in: "In_I" },
    outputs: { out: "Out_I" },
    statics: { Edg: "F", Old: "R" },
    adjust: {
      option: { ...PRESET_OPTION, formerDefault: 0 },
      stored: { name: "Old", index: 0, default: 0, summary: "The preset of the stored value" },
    },
    generate({ inputs, outputs, statics: { Edg, Old }, adjust, ...box }) {
      box.onStart([setBit(Edg, false), presetAtStart(box, Old, adjust.option, adjust.stored)]);
      return [when(box, risingEdge(inputs.store, Edg), `COPY ${inputs.in}, ${Old}`), `COPY ${Old}, ${outputs.out}`];
    },
  }),
  loadWhenEnabled: defineFBox({
    ...REAL,
    macro: "_ILOADE",
    title: "Load when enabled",
    width: 11,
    behaviour:
      "While enabled, copies the input to the field's register, timer or counter. The output is what that holds.",
    inputs: { enable: "En_B", in: "In_I" },
    outputs: { out: "Out_I" },
    constants: { target: { notation: "_Irtc", accepts: ["R", "T", "C"] } },
    generate({ inputs, outputs, constants, ...box }) {
      const { operand, type } = constants.target;
      const load = type === "T" || type === "C" ? loadTimer(box, operand, inputs.in) : `COPY ${inputs.in}, ${operand}`;
      return [when(box, `STH ${inputs.enable}`, load), `COPY ${operand}, ${outputs.out}`];
    },
  }),
  multiplex: defineFBox({
    ...REAL,
    ...CHANNELS,
    macro: "_IMUX",
    title: "Multiplexer by enable",
    face: "Mux",
    behaviour: "The topmost input whose enable is high, or 0 when none is.",
    inputs: { in: "I_NI", enable: "E_NB" },
    outputs: { out: "Out_I" },
    generate: (box) => firstOf(box, WORD, box.inputs.in, isEnabled(box.inputs.enable), box.outputs.out),
  }),
  select: defineFBox({
    ...REAL,
    ...CHANNELS,
    macro: "_IMUX2",
    title: "Multiplexer by number",
    face: "Mux",
    behaviour: "Input number `select`, counted from 0. Without such an input it is 0 and `error` is high.",
    inputs: { in: "I_NI", select: "Slc_I" },
    outputs: { out: "Out_I", error: "Err_B" },
    generate: ({ inputs, outputs, ...box }) => [
      firstOf(box, WORD, inputs.in, isSelected(inputs.select), outputs.out),
      flagBadSelection(box, inputs.select, inputs.in.length, outputs.error),
    ],
  }),
  demultiplex: defineFBox({
    ...REAL,
    ...CHANNELS,
    macro: "_IDEMUX",
    evidence: "interface",
    title: "Demultiplexer by enable",
    face: "Demux",
    width: 6,
    behaviour: "Each output follows the input while its enable is high, and is 0 otherwise.",
    inputs: { enable: "E_NB", in: "In_I" },
    outputs: { out: "Q_NI" },
    generate: (box) => spread(box, WORD, box.inputs.in, isEnabled(box.inputs.enable), box.outputs.out),
  }),
  route: defineFBox({
    ...CHANNELS,
    family: "sfupinte",
    macro: "_SDK_IROUTE",
    title: "Demultiplexer by number",
    face: "Demux",
    behaviour: "Output number `select` follows the input and the others are 0. Without such an output `error` is high.",
    inputs: { in: "In_I", select: "Slc_I" },
    outputs: { out: "Q_NI", error: "Err_B" },
    generate: ({ inputs, outputs, ...box }) => [
      spread(box, WORD, inputs.in, isSelected(inputs.select), outputs.out),
      flagBadSelection(box, inputs.select, outputs.out.length, outputs.error),
    ],
  }),
};
