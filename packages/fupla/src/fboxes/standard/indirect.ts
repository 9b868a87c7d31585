import { MEDIUM_SIZES, type Medium } from "@pcd-sdk/core";
import { defineFBox } from "../define.ts";
import type { FBoxCode } from "../definition.ts";
import { bound, compare, isWithin, type Tools, when } from "../snippets.ts";
import { BIT, WORD } from "./selection.ts";

// The index register is only sure to reach 8191, so higher addresses count from a second base.
const INDEX_RANGE = 8192;

const OWN = { family: "sfupindi", width: 6, stretch: { min: 1, max: 8 } } as const;
const REAL = { ...OWN, evidence: "compared" } as const;
const DATA_BLOCK = {
  family: "sfupindi",
  width: 12,
  constants: { block: { notation: "DB_Dxd", accepts: ["DB"] } },
} as const;

const reads = (what: string): string => `Reads ${what} from \`address\` up. If one does not exist, all outputs are 0.`;
const UNLIKE_PG5 = "PG5's build differs there: it raises a fault, or stops halfway.";
const writes = (what: string): string => `Writes ${what} from \`address\` up. If one does not exist, none is written.`;

/** The code for one pin. `cell` is the operand to which the index register is added. */
type Access = (pin: string, cell: string) => FBoxCode;

/** Runs `access` for each pin with the address in the index register, which a calling block gets back unchanged. */
function indexed(
  box: Tools,
  medium: Medium,
  address: string,
  pins: readonly string[],
  access: Access,
  clear?: (pin: string) => FBoxCode,
): FBoxCode {
  const [saved, index] = [box.register(), box.register()];
  const from = (first: number): FBoxCode => [
    first === 0 ? `SEI ${address}` : [`SUB ${address}, K ${first}, ${index}`, `SEI ${index}`],
    pins.map((pin, n) => access(pin, `${medium} ${first + n}`)),
  ];
  const last = MEDIUM_SIZES[medium] - pins.length;
  const staysLow = (box.constantAt(address) ?? last) < INDEX_RANGE;
  const code = staysLow ? from(0) : when(box, compare(address, "<", `K ${INDEX_RANGE}`), from(0), from(INDEX_RANGE));
  return when(
    box,
    isWithin(box, address, "K 0", `K ${last}`),
    [`STI ${saved}`, code, `RSI ${saved}`],
    clear && pins.map(clear),
  );
}

function readBits(box: Tools, medium: Medium, address: string, outputs: readonly string[]): FBoxCode {
  return indexed(box, medium, address, outputs, (out, cell) => [`STHX ${cell}`, `OUT ${out}`], BIT.clear);
}

function writeBits(box: Tools, medium: Medium, address: string, inputs: readonly string[]): FBoxCode {
  return indexed(box, medium, address, inputs, (input, cell) => [`STH ${input}`, `OUTX ${cell}`]);
}

function readWords(box: Tools, medium: Medium, address: string, outputs: readonly string[]): FBoxCode {
  return indexed(box, medium, address, outputs, (out, cell) => `GETX ${cell}, ${out}`, WORD.clear);
}

function writeRegisters(box: Tools, address: string, inputs: readonly string[]): FBoxCode {
  return indexed(box, "R", address, inputs, (input, cell) => `PUTX ${input}, ${cell}`);
}

export const INDIRECT = {
  readInputs: defineFBox({
    ...REAL,
    macro: "_INDIOI",
    title: "Read inputs indirectly",
    behaviour: `${reads("inputs or outputs")} ${UNLIKE_PG5}`,
    inputs: { address: "#_I" },
    outputs: { out: "I_NB" },
    generate: (box) => readBits(box, "I", box.inputs.address, box.outputs.out),
  }),
  writeOutputs: defineFBox({
    ...REAL,
    macro: "_INDIOO",
    title: "Write outputs indirectly",
    behaviour: `${writes("outputs")} ${UNLIKE_PG5}`,
    inputs: { address: "#_I", in: "O_NB" },
    generate: (box) => writeBits(box, "O", box.inputs.address, box.inputs.in),
  }),
  readFlags: defineFBox({
    ...OWN,
    macro: "_SDK_INDFI",
    title: "Read flags indirectly",
    behaviour: reads("flags"),
    inputs: { address: "#_I" },
    outputs: { out: "F_NB" },
    generate: (box) => readBits(box, "F", box.inputs.address, box.outputs.out),
  }),
  writeFlags: defineFBox({
    ...OWN,
    macro: "_SDK_INDFO",
    title: "Write flags indirectly",
    behaviour: writes("flags"),
    inputs: { address: "#_I", in: "F_NB" },
    generate: (box) => writeBits(box, "F", box.inputs.address, box.inputs.in),
  }),
  readRegisters: defineFBox({
    ...REAL,
    macro: "_INDREGI",
    title: "Read registers indirectly",
    behaviour: `${reads("registers")} ${UNLIKE_PG5}`,
    inputs: { address: "#_I" },
    outputs: { out: "R_NI" },
    generate: (box) => readWords(box, "R", box.inputs.address, box.outputs.out),
  }),
  writeRegisters: defineFBox({
    ...REAL,
    macro: "_INDREGO",
    title: "Write registers indirectly",
    behaviour: `${writes("registers")} ${UNLIKE_PG5}`,
    inputs: { address: "#_I", in: "R_NI" },
    generate: (box) => writeRegisters(box, box.inputs.address, box.inputs.in),
  }),
  readFloats: defineFBox({
    ...OWN,
    macro: "_INDFPI",
    evidence: "interface",
    title: "Read floats indirectly",
    behaviour: reads("floats in registers"),
    inputs: { address: "#_I" },
    outputs: { out: "R_NF" },
    generate: (box) => readWords(box, "R", box.inputs.address, box.outputs.out),
  }),
  writeFloats: defineFBox({
    ...OWN,
    macro: "_INDFPO",
    evidence: "interface",
    title: "Write floats indirectly",
    behaviour: writes("floats in registers"),
    inputs: { address: "#_I", in: "R_NF" },
    generate: (box) => writeRegisters(box, box.inputs.address, box.inputs.in),
  }),
  readCounters: defineFBox({
    ...OWN,
    macro: "_SDK_INDCI",
    title: "Read timers and counters indirectly",
    behaviour: reads("timers or counters"),
    inputs: { address: "#_I" },
    outputs: { out: "TC_NI" },
    generate: (box) => readWords(box, "T", box.inputs.address, box.outputs.out),
  }),
  writeCounters: defineFBox({
    ...OWN,
    macro: "_SDK_INDCO",
    title: "Write timers and counters indirectly",
    behaviour: `${writes("timers or counters")} A negative value counts as 0.`,
    inputs: { address: "#_I", in: "TC_NI" },
    generate({ inputs, ...box }) {
      const value = box.register();
      return indexed(box, "T", inputs.address, inputs.in, (input, cell) => [
        `COPY ${input}, ${value}`,
        bound(box, value, "<", "K 0"),
        `PUTX ${value}, ${cell}`,
      ]);
    },
  }),
  readDataBlock: defineFBox({
    ...DATA_BLOCK,
    macro: "_SDK_DBREAD",
    title: "Read DB element",
    face: "Read DB",
    behaviour: "Element `index` of the DB, counted from 0. Outside the DB it is 0 and the Error flag is set.",
    inputs: { index: "#_I" },
    outputs: { out: "Out_I" },
    generate: ({ inputs, outputs: { out }, constants }) => [
      `LD ${out}, 0`,
      `TFR ${constants.block.operand}, ${inputs.index}, ${out}`,
    ],
  }),
  writeDataBlock: defineFBox({
    ...DATA_BLOCK,
    macro: "_SDK_DBWRITE",
    title: "Write DB element",
    face: "Write DB",
    behaviour: "While enabled, writes element `index` of the DB. Outside the DB the Error flag is set.",
    inputs: { enable: "En_B", index: "#_I", in: "In_I" },
    generate: ({ inputs, constants, ...box }) =>
      when(box, `STH ${inputs.enable}`, `TFR ${inputs.in}, ${constants.block.operand}, ${inputs.index}`),
  }),
};
