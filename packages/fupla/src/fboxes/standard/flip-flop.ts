import { defineFBox } from "../define.ts";
import type { FBoxContext } from "../definition.ts";
import { copyBit, risingEdge, setBit, when } from "../snippets.ts";

const START = { kept: 0, set: 1, reset: 2 } as const;
const REAL = {
  family: "sfupflip",
  evidence: "compared",
  width: 4,
  adjust: {
    option: {
      name: "opt",
      default: START.kept,
      formerDefault: START.reset,
      min: 0,
      max: 2,
      format: "%s",
      summary:
        "At each start, 2 (PG5's default) resets the state and 1 sets it; an edge input that is high then counts as an edge. 0 keeps the state, which is our reading",
    },
  },
} as const;
const OWN = { family: "sfupflip", width: 4, cyclic: true } as const;
const RETAINED = "The state survives a power cycle.";

function initialise(box: Pick<FBoxContext, "onStart">, option: number, state: string, ...edges: string[]): void {
  if (option === START.kept) return;
  box.onStart([setBit(state, option === START.set), edges.map((edge) => setBit(edge, false))]);
}

export const FLIP_FLOPS = {
  setReset: defineFBox({
    ...REAL,
    macro: "_FLISRNDY2",
    aliases: ["_FLISRNDY"],
    title: "SR flip-flop",
    behaviour: "Set while `set` is high, reset while `reset` is. Set wins.",
    inputs: { set: "S_B", reset: "R_B" },
    outputs: { q: "Q_B" },
    statics: { Sta: "F" },
    generate({ inputs, outputs, statics: { Sta }, adjust, ...box }) {
      initialise(box, adjust.option, Sta);
      return [`STH ${Sta}`, `ANL ${inputs.reset}`, `ORH ${inputs.set}`, `OUT ${Sta}`, `OUT ${outputs.q}`];
    },
  }),
  resetSet: defineFBox({
    ...REAL,
    macro: "_FLIRSNDY2",
    aliases: ["_FLIRSNDY"],
    title: "RS flip-flop",
    behaviour: "Set while `set` is high, reset while `reset` is. Reset wins.",
    inputs: { reset: "R_B", set: "S_B" },
    outputs: { q: "Q_B" },
    statics: { Sta: "F" },
    generate({ inputs, outputs, statics: { Sta }, adjust, ...box }) {
      initialise(box, adjust.option, Sta);
      return [
        [`STH ${Sta}`, `ANL ${inputs.reset}`, `ORH ${inputs.set}`, `ANL ${inputs.reset}`],
        [`OUT ${Sta}`, `OUT ${outputs.q}`],
      ];
    },
  }),
  setResetOnEdge: defineFBox({
    ...REAL,
    macro: "_FLISR2",
    aliases: ["_FLISR"],
    title: "SR flip-flop on edges",
    cyclic: true,
    behaviour: "Set when `set` rises, reset when `reset` rises. Set wins in the same cycle.",
    inputs: { set: "S_EB", reset: "R_EB" },
    outputs: { q: "Q_B" },
    statics: { Sta: "F", RTr: "F", STr: "F" },
    generate({ inputs, outputs, statics: { Sta, RTr, STr }, adjust, ...box }) {
      initialise(box, adjust.option, Sta, RTr, STr);
      return [
        [risingEdge(inputs.reset, RTr), `RES ${Sta}`],
        [risingEdge(inputs.set, STr), `SET ${Sta}`],
        copyBit(Sta, outputs.q),
      ];
    },
  }),
  resetSetOnEdge: defineFBox({
    ...REAL,
    macro: "_FLIRS2",
    aliases: ["_FLIRS"],
    evidence: "interface",
    title: "RS flip-flop on edges",
    cyclic: true,
    behaviour: "Set when `set` rises, reset when `reset` rises. Reset wins in the same cycle.",
    inputs: { reset: "R_EB", set: "S_EB" },
    outputs: { q: "Q_B" },
    statics: { Sta: "F", STr: "F", RTr: "F" },
    generate({ inputs, outputs, statics: { Sta, RTr, STr }, adjust, ...box }) {
      initialise(box, adjust.option, Sta, RTr, STr);
      return [
        [risingEdge(inputs.set, STr), `SET ${Sta}`],
        [risingEdge(inputs.reset, RTr), `RES ${Sta}`],
        copyBit(Sta, outputs.q),
      ];
    },
  }),
  toggle: defineFBox({
    ...REAL,
    macro: "_FLITOG2",
    aliases: ["_FLITOG"],
    title: "Toggle",
    face: "Toggle",
    width: 7,
    cyclic: true,
    behaviour: "Changes state each time the input rises.",
    inputs: { in: "_EB" },
    outputs: { q: "_B" },
    statics: { Sta: "F", Edg: "F" },
    generate({ inputs, outputs, statics: { Sta, Edg }, adjust, ...box }) {
      initialise(box, adjust.option, Sta, Edg);
      return [risingEdge(inputs.in, Edg), `COM ${Sta}`, copyBit(Sta, outputs.q)];
    },
  }),
  toggleWithReset: defineFBox({
    ...REAL,
    macro: "_FLITOGR",
    evidence: "interface",
    title: "Toggle with reset",
    face: "Toggle",
    width: 7,
    cyclic: true,
    behaviour: "Changes state when `toggle` rises, and is reset when `reset` rises. Reset wins in the same cycle.",
    inputs: { toggle: "T_EB", reset: "R_EB" },
    outputs: { q: "Q_B" },
    statics: { Sta: "F", Edges: "2F" },
    generate({ inputs, outputs, statics: { Sta, Edges }, adjust, ...box }) {
      initialise(box, adjust.option, Sta, Edges, `${Edges}+1`);
      return [
        [risingEdge(inputs.toggle, Edges), `COM ${Sta}`],
        [risingEdge(inputs.reset, `${Edges}+1`), `RES ${Sta}`],
        copyBit(Sta, outputs.q),
      ];
    },
  }),
  dFlipFlop: defineFBox({
    ...OWN,
    macro: "_SDK_FLID",
    title: "D flip-flop",
    width: 5,
    behaviour: `Takes over \`data\` when \`clock\` rises. ${RETAINED}`,
    inputs: { data: "D_B", clock: "Clk_EB" },
    outputs: { q: "Q_B" },
    statics: { Sta: "F", Edg: "F" },
    generate: ({ inputs, outputs, statics: { Sta, Edg }, ...box }) => [
      when(box, risingEdge(inputs.clock, Edg), copyBit(inputs.data, Sta)),
      copyBit(Sta, outputs.q),
    ],
  }),
  jkFlipFlop: defineFBox({
    ...OWN,
    macro: "_SDK_FLIJK",
    title: "JK flip-flop",
    width: 5,
    behaviour: `When \`clock\` rises, \`j\` alone sets, \`k\` alone resets and both together toggle. ${RETAINED}`,
    inputs: { j: "J_B", clock: "Clk_EB", k: "K_B" },
    outputs: { q: "Q_B" },
    statics: { Sta: "F", Edg: "F" },
    generate: ({ inputs, outputs, statics: { Sta, Edg }, ...box }) => [
      when(box, risingEdge(inputs.clock, Edg), [
        `STH ${inputs.j}`,
        `ANL ${Sta}`,
        `ORL ${inputs.k}`,
        `ANH ${Sta}`,
        `OUT ${Sta}`,
      ]),
      copyBit(Sta, outputs.q),
    ],
  }),
};
