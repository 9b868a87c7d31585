import { defineFBox } from "../define.ts";
import type { FBoxCode } from "../definition.ts";
import { bound, compare, copyBit, INT_MAX, risingEdge, type Tools, when } from "../snippets.ts";
import { PRESET_OPTION, presetAtStart } from "./preset.ts";

const OWN = { family: "sfupcoun", width: 8, cyclic: true } as const;
const LIMITS = "The count stops at 0 and at 2147483647, and survives a power cycle.";

function increment(box: Tools, count: string): FBoxCode {
  return when(box, compare(count, "<", box.number(INT_MAX)), `INC ${count}`);
}

function decrement(box: Tools, count: string): FBoxCode {
  return when(box, compare(count, ">", "K 0"), `DEC ${count}`);
}

function preset(box: Tools, count: string, value: string): FBoxCode {
  return [`COPY ${value}, ${count}`, bound(box, count, "<", "K 0")];
}

export const COUNTERS = {
  countUp: defineFBox({
    ...OWN,
    macro: "_SDK_CTU",
    title: "Up counter",
    face: "Up",
    behaviour: `Counts the rising edges of \`up\`, and is 0 while \`clear\` is high. \`q\` is high from \`preset\` on. ${LIMITS}`,
    inputs: { up: "Up_EB", clear: "Clr_B", preset: "PV_I" },
    outputs: { q: "Q_B", count: "Cnt_I" },
    statics: { Cnt: "R", Edg: "F" },
    generate: ({ inputs, outputs, statics: { Cnt, Edg }, ...box }) => [
      when(box, risingEdge(inputs.up, Edg), increment(box, Cnt)),
      when(box, `STH ${inputs.clear}`, `LD ${Cnt}, 0`),
      [compare(Cnt, ">=", inputs.preset), `OUT ${outputs.q}`],
      `COPY ${Cnt}, ${outputs.count}`,
    ],
  }),
  countEdges: defineFBox({
    ...OWN,
    macro: "_UPCL3",
    evidence: "interface",
    title: "Up counter with clear",
    face: "_/-",
    behaviour:
      "Counts the rising edges of `up`, and goes to 0 when `clear` rises, which wins. `q` is high unless the count is 0, and `error` once it has stopped at 2147483647.",
    inputs: { clear: "Clr_EB", up: "Up_EB" },
    outputs: { q: "Q_B", count: "Cnt_I", error: "Err_B" },
    statics: { Cnt: "C", Edges: "2F" },
    adjust: {
      option: { ...PRESET_OPTION, summary: `${PRESET_OPTION.summary}. Our reading, from \`_IMOVES2\`` },
      preset: { name: "Cnt", index: 0, default: 0, min: 0, summary: "The preset of the count" },
    },
    generate({ inputs, outputs, statics: { Cnt, Edges }, adjust, ...box }) {
      const [count, full] = [box.register(), box.number(INT_MAX)];
      box.onStart(presetAtStart(box, Cnt, adjust.option, adjust.preset));
      return [
        `COPY ${Cnt}, ${count}`,
        when(box, risingEdge(inputs.up, Edges), increment(box, count)),
        when(box, risingEdge(inputs.clear, `${Edges}+1`), `LD ${count}, 0`),
        [`COPY ${count}, ${Cnt}`, copyBit(Cnt, outputs.q)],
        [compare(count, "=", full), `OUT ${outputs.error}`],
        `COPY ${count}, ${outputs.count}`,
      ];
    },
  }),
  countDown: defineFBox({
    ...OWN,
    macro: "_SDK_CTD",
    title: "Down counter",
    face: "Down",
    behaviour: `Is \`preset\` while \`load\` is high, and loses 1 when \`down\` rises. \`q\` is high at 0. ${LIMITS}`,
    inputs: { down: "Dn_EB", load: "Ld_B", preset: "PV_I" },
    outputs: { q: "Q_B", count: "Cnt_I" },
    statics: { Cnt: "R", Edg: "F" },
    generate: ({ inputs, outputs, statics: { Cnt, Edg }, ...box }) => [
      when(box, risingEdge(inputs.down, Edg), decrement(box, Cnt)),
      when(box, `STH ${inputs.load}`, preset(box, Cnt, inputs.preset)),
      [compare(Cnt, "=", "K 0"), `OUT ${outputs.q}`],
      `COPY ${Cnt}, ${outputs.count}`,
    ],
  }),
  countUpDown: defineFBox({
    ...OWN,
    macro: "_SDK_CTUD",
    title: "Up and down counter",
    face: "Up/Down",
    width: 9,
    behaviour: `Counts rising edges both ways; two in one cycle cancel. \`clear\` wins over \`load\`. \`full\` is high from \`preset\` on, \`empty\` at 0. ${LIMITS}`,
    inputs: { up: "Up_EB", down: "Dn_EB", clear: "Clr_B", load: "Ld_B", preset: "PV_I" },
    outputs: { full: "QU_B", empty: "QD_B", count: "Cnt_I" },
    statics: { Cnt: "R", Edg: "2F" },
    generate({ inputs, outputs, statics: { Cnt, Edg }, ...box }) {
      const [up, down] = [box.flag(), box.flag()];
      return [
        [risingEdge(inputs.up, Edg), `OUT ${up}`],
        [risingEdge(inputs.down, `${Edg}+1`), `OUT ${down}`],
        when(box, [`STH ${up}`, `ANL ${down}`], increment(box, Cnt)),
        when(box, [`STH ${down}`, `ANL ${up}`], decrement(box, Cnt)),
        when(box, `STH ${inputs.load}`, preset(box, Cnt, inputs.preset)),
        when(box, `STH ${inputs.clear}`, `LD ${Cnt}, 0`),
        [compare(Cnt, ">=", inputs.preset), `OUT ${outputs.full}`],
        [compare(Cnt, "=", "K 0"), `OUT ${outputs.empty}`],
        `COPY ${Cnt}, ${outputs.count}`,
      ];
    },
  }),
};
